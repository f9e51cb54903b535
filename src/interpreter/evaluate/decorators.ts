import type { ClassMemberSyntax, DecoratorSyntax, Expression } from "../../facts/syntax.js";
import type { Site } from "../../base/site.js";
import { misused } from "../load/early-read.js";
import { initializedImport } from "../load/read-import.js";
import { constructorOf, functionOf } from "../values/classes.js";
import {
  is,
  isCompound,
  objectOf,
  unknown,
  type ClassValue,
  type Entry,
  type ExternalValue,
  type Value,
} from "../values/value.js";
import { call, callWith } from "./calls.js";
import { prototypeOf } from "./classes.js";
import { evaluate, evaluateList } from "./expressions.js";
import { emitMetadata, isSafeToEmit } from "./metadata.js";
import type { InterpreterState } from "./state.js";
import type { Scope } from "./scope.js";

/** What a decorator is put on. */
export interface Decorated {
  owner: ClassValue;
  member?: string;
  parameter?: number;
}

interface EvaluatedDecorator extends Decorated {
  value: Value;
  site: Site;
}

/** Follows the compiled order: for each member and then the class, evaluate the decorators, emit the types, apply last to first. */
export function decorateClass(state: InterpreterState, owner: ClassValue): void {
  const { members, decorators } = owner.syntax;
  const matters = routineMatters(state, owner);
  for (const member of matters ? members : members.filter(({ isRoutine }) => !isRoutine)) {
    if (member.role !== "constructor")
      decorateMember(state, { owner, member: member.name }, member.decorators ?? [], member);
  }
  decorateMember(state, { owner }, decorators, constructorOf(owner));
}

/** Most decorators on members are an ORM's or an API's, with constant options. They can neither fail nor wire anything. */
function routineMatters(state: InterpreterState, { syntax: { routineReads }, scope }: ClassValue): boolean {
  if (!routineReads) return false;
  const isIgnored = (name: string): boolean => {
    const value = (scope.find(name) ?? initializedImport(state, name, scope.file))?.value;
    // `const Authed = UseGuards(Guard)` has been given more than constants already.
    const isPlain =
      is(value, "external") && (value.args ?? []).every((arg) => !isCompound(arg.value) || is(arg.value, "function"));
    return isPlain && state.ignoresOnMember?.(value) === true;
  };
  return (
    !routineReads.decorators.every(isIgnored) || !routineReads.types.every((name) => isSafeToEmit(state, name, scope))
  );
}

function decorateMember(
  state: InterpreterState,
  target: Decorated,
  own: DecoratorSyntax[],
  syntax: ClassMemberSyntax | undefined,
): void {
  const parameters = syntax?.role === "field" ? [] : (functionOf(syntax)?.parameters ?? []);
  if (own.length === 0 && !parameters.some(({ decorators }) => decorators)) return;
  const evaluated = own.map((decorator) => evaluateDecorator(state, decorator, target));
  parameters.forEach(({ decorators }, parameter) => {
    for (const each of decorators ?? [])
      evaluated.push(evaluateDecorator(state, each, { owner: target.owner, member: target.member, parameter }));
  });
  if (syntax) emitMetadata(state, target.owner, syntax);
  const outerSite = state.decoratorSite;
  for (const decorator of evaluated.reverse()) {
    state.decoratorSite = decorator.site;
    applyDecorator(state, decorator.value, decorator, decorator.site);
  }
  state.decoratorSite = outerSite;
}

function evaluateDecorator(
  state: InterpreterState,
  { expression, at }: DecoratorSyntax,
  target: Decorated,
): EvaluatedDecorator {
  const { owner, member, parameter } = target;
  const { scope } = owner;
  const site = scope.site(at);
  const isCall = expression.kind === "call";
  const calleeSyntax = isCall ? expression.callee : expression;
  const callee = evaluate(state, calleeSyntax, scope);
  const args = isCall ? evaluateList(state, expression.args, scope, expression) : [];
  if (!is(callee, "external")) {
    owner.annotations.push({
      name: ownName(calleeSyntax, scope),
      args,
      member,
      parameter,
      site,
      assumption: state.assumption,
    });
  }
  const self =
    calleeSyntax.kind === "member" && is(callee, "function") ? evaluate(state, calleeSyntax.object, scope) : undefined;
  return { owner, member, parameter, value: isCall ? call(state, callee, args, site, self) : callee, site };
}

/** The name that a decorator of the user's own has where it is exported. */
function ownName(callee: Expression, scope: Scope): string {
  if (callee.kind === "member" && typeof callee.key === "string") return callee.key;
  if (callee.kind !== "name") return "";
  const imported = scope.file.source.imported.get(callee.name)?.imported;
  return imported && imported !== "default" ? imported : callee.name;
}

/** Applies a decorator's value. One from a package is recorded; one of the user's own is followed to those it applies. */
export function applyDecorator(state: InterpreterState, decorator: Value, target: Decorated, site: Site): void {
  const { owner, member, parameter } = target;
  if (is(decorator, "either")) {
    for (const option of decorator.options)
      state.assuming(decorator.assumption, () => applyDecorator(state, option, target, site));
  } else if (is(decorator, "external")) {
    annotate(state, decorator, target, site);
  } else if (is(decorator, "unloaded")) {
    misused(state, decorator, "call");
  } else if (is(decorator, "function") || is(decorator, "native")) {
    const descriptor = objectOf({ value: unknown("it is a decorated method") }, site);
    const rest = member === undefined && parameter === undefined ? [] : [member, parameter ?? descriptor];
    callWith(state, decorator, [member === undefined ? owner : prototypeOf(owner), ...rest], site);
  } else if (is(decorator, "unknown")) {
    owner.opaqueDecorators.push({ value: decorator, site, member, parameter });
  }
}

/** What a decorator is put on, read from the arguments that it is called with. */
export function decoratedBy([holder, key, index]: Value[]): Decorated | undefined {
  const owner = is(holder, "class") ? holder : is(holder, "object") ? holder.prototypeOf : undefined;
  return (
    owner && {
      owner,
      member: typeof key === "string" ? key : undefined,
      parameter: typeof index === "number" ? index : undefined,
    }
  );
}

/** Recognises `SomeDecorator(options)(target, key, index)`, which is how wrappers apply a package's decorators. */
export function annotateIfDecorating(
  state: InterpreterState,
  callee: ExternalValue,
  args: Entry[],
  site: Site,
): boolean {
  const target = callee.args && decoratedBy(args.map(({ value }) => value));
  if (!target) return false;
  emitIfSkipped(state, target);
  annotate(state, callee, target, site);
  return true;
}

/** A decorator that is applied by hand finds the types that a routine member's own decorators had emitted. */
function emitIfSkipped(state: InterpreterState, { owner, member }: Decorated): void {
  const syntax = owner.syntax.members.find(({ name, isRoutine }) => isRoutine && name === member);
  if (syntax?.decorators && !owner.emittedTypes.has(syntax.name)) emitMetadata(state, owner, syntax);
}

function annotate(
  state: InterpreterState,
  decorator: ExternalValue,
  { owner, member, parameter }: Decorated,
  site: Site,
): void {
  owner.annotations.push({
    name: decorator.args && decorator.parent ? decorator.parent.name : decorator.name,
    package: decorator.package,
    args: decorator.args ?? [],
    member,
    parameter,
    site: state.decoratorSite ?? site,
    assumption: state.assumption === owner.madeUnder ? undefined : state.assumption,
  });
}

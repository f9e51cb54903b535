import type { Site } from "../../base/site.js";
import type { ClassMemberSyntax, DecoratorSyntax } from "../../facts/syntax.js";
import { misused } from "../load/early-read.js";
import { constructorOf, decoratedBy, functionOf, prototypeOf, type Decorated } from "../values/classes.js";
import { is, objectOf, unknown, type ClassValue, type Entry, type ExternalValue, type Value } from "../values/value.js";
import { evaluateList } from "./lists.js";
import { emitMetadata } from "./metadata.js";
import type { InterpreterState } from "./state.js";

interface EvaluatedDecorator extends Decorated {
  value: Value;
  site: Site;
}

/** Follows the compiled order: for each member and then the class, evaluate the decorators, emit the types, apply last to first. */
export function decorateClass(state: InterpreterState, owner: ClassValue): void {
  for (const member of owner.syntax.members) {
    if (member.role !== "constructor") decorateMember(state, owner, member.name, member.decorators, member);
  }
  decorateMember(state, owner, undefined, owner.syntax.decorators, constructorOf(owner));
}

function decorateMember(
  state: InterpreterState,
  owner: ClassValue,
  member: string | undefined,
  own: DecoratorSyntax[] | undefined,
  syntax: ClassMemberSyntax | undefined,
): void {
  const evaluated: EvaluatedDecorator[] = [];
  if (own) for (const each of own) evaluated.push(evaluateDecorator(state, each, owner, member));
  const parameters = syntax?.role === "field" ? undefined : functionOf(syntax)?.parameters;
  for (let index = 0; parameters && index < parameters.length; index++) {
    const { decorators } = parameters[index]!;
    if (decorators) for (const each of decorators) evaluated.push(evaluateDecorator(state, each, owner, member, index));
  }
  if (evaluated.length === 0) return;
  if (syntax) emitMetadata(state, owner, syntax);
  const outerSite = state.decoratorSite;
  for (let decorator = evaluated.pop(); decorator; decorator = evaluated.pop()) {
    state.decoratorSite = decorator.site;
    applyDecorator(state, decorator.value, decorator, decorator.site);
  }
  state.decoratorSite = outerSite;
}

function evaluateDecorator(
  state: InterpreterState,
  { expression, at }: DecoratorSyntax,
  owner: ClassValue,
  member: string | undefined,
  parameter?: number,
): EvaluatedDecorator {
  const { scope } = owner;
  const site = scope.site(at);
  const isCall = expression.kind === "call";
  const calleeSyntax = isCall ? expression.callee : expression;
  const callee = state.evaluate(calleeSyntax, scope);
  const args = isCall ? evaluateList(state, expression.args, scope, expression) : [];
  if (!is(callee, "external")) {
    owner.annotations.push({
      name: scope.file.source.originalName(calleeSyntax) ?? "",
      package: undefined,
      args,
      member,
      parameter,
      site,
      assumption: state.assumption,
    });
  }
  const self =
    calleeSyntax.kind === "member" && is(callee, "function") ? state.evaluate(calleeSyntax.object, scope) : undefined;
  return { owner, member, parameter, value: isCall ? state.call(callee, args, site, self) : callee, site };
}

/** Applies a decorator's value. One from a package is recorded; one of the user's own is followed to those it applies. */
export function applyDecorator(state: InterpreterState, decorator: Value, target: Decorated, site: Site): void {
  const { owner, member, parameter } = target;
  if (is(decorator, "external")) {
    annotate(state, decorator, target, site);
  } else if (is(decorator, "either")) {
    for (const option of decorator.options)
      state.assuming(decorator.assumption, () => applyDecorator(state, option, target, site));
  } else if (is(decorator, "unloaded")) {
    misused(state, decorator, "call");
  } else if (is(decorator, "function") || is(decorator, "native")) {
    const descriptor = objectOf({ value: unknown("it is a decorated method") }, site);
    const rest = member === undefined && parameter === undefined ? [] : [member, parameter ?? descriptor];
    state.callWith(decorator, [member === undefined ? owner : prototypeOf(owner), ...rest], site);
  } else if (is(decorator, "unknown")) {
    owner.opaqueDecorators.push({ value: decorator, site, member, parameter });
  }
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

  annotate(state, callee, target, site);
  return true;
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

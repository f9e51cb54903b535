import { assume } from "../../base/assumptions.js";
import type { Site } from "../../base/site.js";
import type { ClassMemberSyntax, DecoratorSyntax } from "../../facts/syntax.js";
import { misused } from "../load/early-read.js";
import { either, mapOptions, optionsOf, propertyEntry } from "../values/choices.js";
import {
  constructorOf,
  decoratedBy,
  functionOf,
  membersNamed,
  prototypeOf,
  type Decorated,
} from "../values/classes.js";
import { isUnreadable } from "../values/identity.js";
import { findProperty } from "../values/properties.js";
import {
  entryWith,
  is,
  isCompound,
  unknown,
  valuesOf,
  type ClassValue,
  type Entry,
  type ExternalValue,
  type NativeFunction,
  type Value,
} from "../values/value.js";
import { changeEach } from "./assignment.js";
import { defineProperty, descriptorOf } from "./descriptors.js";
import { evaluateList } from "./lists.js";
import { emitMetadata } from "./metadata.js";
import { isPlainObject } from "./open-places.js";
import type { InterpreterState } from "./state.js";
import { REPLACED } from "./unread-decorators.js";

interface EvaluatedDecorator extends Decorated {
  value: Value;
  site: Site;
}

/**
 * Follows the compiled order: the members of instances, the static members, and then the class. For each it evaluates the
 * decorators, emits the types, and applies the decorators last to first. Gives the class, or the class that replaces it.
 */
export function decorateClass(state: InterpreterState, owner: ClassValue): ClassValue {
  for (const isStatic of [undefined, true])
    for (const member of owner.syntax.members)
      if (member.role !== "constructor" && member.static === isStatic)
        decorateMember(state, owner, member.name, member.decorators, member);
  return decorateMember(state, owner, undefined, owner.syntax.decorators, constructorOf(owner));
}

function decorateMember(
  state: InterpreterState,
  owner: ClassValue,
  member: string | undefined,
  own: DecoratorSyntax[] | undefined,
  syntax: ClassMemberSyntax | undefined,
): ClassValue {
  const evaluated: EvaluatedDecorator[] = [];
  if (own) for (const each of own) evaluated.push(evaluateDecorator(state, each, owner, member));
  const parameters = syntax?.role === "field" ? undefined : functionOf(syntax)?.parameters;
  for (let index = 0; parameters && index < parameters.length; index++) {
    const { decorators } = parameters[index]!;
    if (decorators) for (const each of decorators) evaluated.push(evaluateDecorator(state, each, owner, member, index));
  }
  if (evaluated.length === 0) return owner;
  if (syntax) emitMetadata(state, owner, syntax);
  const outerSite = state.decoratorSite;
  let current = owner;
  for (let decorator = evaluated.pop(); decorator; decorator = evaluated.pop()) {
    state.decoratorSite = decorator.site;
    decorator.owner = current;
    const result = applyDecorator(state, decorator.value, decorator, decorator.site);
    if (member === undefined && decorator.parameter === undefined)
      current = replacement(state, current, result, decorator.site);
  }
  state.decoratorSite = outerSite;
  return current;
}

/** A class decorator may return another class. Any other replacement is not followed, and so leaves a doubt on the class. */
function replacement(state: InterpreterState, owner: ClassValue, result: Value, site: Site): ClassValue {
  if (is(result, "class")) {
    // Users know a subclass that wraps their class by the name of their class.
    if (result.syntax.name || result === owner) return result;
    state.willChange(result);
    result.name = owner.name;
    return result;
  }
  const replaces = (each: Value): boolean =>
    is(each, "function") || (is(each, "class") && each !== owner) || (is(each, "unknown") && !!each.within);
  if (optionsOf(result).some(replaces)) {
    state.willChange(owner);
    owner.opaqueDecorators.push({ value: unknown("it replaces the class"), site });
    owner.overwrittenUnder = owner.mayBeReplaced = assume("replaced-by-decorator", site);
    for (const [key, entry] of owner.properties)
      if (!isCompound(entry.value))
        owner.properties.set(key, entryWith(entry, either([entry.value, REPLACED], owner.mayBeReplaced)));
  }
  return owner;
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

/** Applies a decorator's value, and gives its result. A package's decorator is recorded, and the user's own is followed. */
export function applyDecorator(state: InterpreterState, decorator: Value, target: Decorated, site: Site): Value {
  const { owner, member, parameter } = target;
  if (is(decorator, "either"))
    return state.assuming(decorator.assumption, () =>
      mapOptions(decorator, (each) => applyDecorator(state, each, target, site)),
    );
  if (is(decorator, "function") || is(decorator, "native")) return callDecorator(state, decorator, target, site);
  if (is(decorator, "external")) annotate(state, decorator, target, site);
  else if (is(decorator, "unloaded")) misused(state, decorator, "call");
  if (isUnreadable(decorator)) {
    state.willChange(owner);
    owner.opaqueDecorators.push({ value: decorator, site, member, parameter });
  }
  return undefined;
}

/** One decorator that applies each of `parts` in turn. */
export function composedDecorator(parts: Entry[]): NativeFunction {
  const call: NativeFunction["call"] = ({ args, site }, state) => {
    const target = decoratedBy(args);
    for (const { value, assumption } of parts)
      if (target) state.assuming(assumption, () => applyDecorator(state, value, target, site));
    return undefined;
  };
  return { kind: "native", call, holds: parts.map(({ value }) => value) };
}

function callDecorator(
  state: InterpreterState,
  decorator: Value,
  { owner, member, parameter }: Decorated,
  site: Site,
): Value {
  if (member === undefined)
    return state.callWith(decorator, parameter === undefined ? [owner] : [owner, member, parameter], site);
  const declared =
    membersNamed(owner.syntax, member).find(({ decorators }) => decorators) ?? membersNamed(owner.syntax, member)[0];
  const holder = declared?.static ? owner : prototypeOf(owner);
  if (parameter !== undefined) return state.callWith(decorator, [holder, member, parameter], site);
  const property = declared?.role === "field" ? undefined : findProperty(holder, member);
  const descriptor = property && { ...descriptorOf(property, site), madeUnder: state.assumption };
  const result = state.callWith(decorator, [holder, member, descriptor], site);
  // A package's decorator that the user's own hands on to gives back its target, which is no descriptor.
  const final = mapOptions(result, (each) => (isPlainObject(each) ? each : descriptor));
  const isChanged = (["value", "get", "set"] as const).some(
    (part, index) => propertyEntry(final, part)?.value !== [property?.value, property?.getter, property?.setter][index],
  );
  if (isChanged) changeEach(state, final, (each) => each && defineProperty(state, holder, member, each, site));
  return undefined;
}

/** Recognises `SomeDecorator(options)(target, key, index)`, which is how wrappers apply a package's decorators. */
export function annotateIfDecorating(
  state: InterpreterState,
  callee: ExternalValue,
  args: Entry[],
  site: Site,
): boolean {
  const target = callee.args && decoratedBy(valuesOf(args));
  if (!target || state.api.makesDecorators?.(callee)) return false;

  annotate(state, callee, target, site);
  return true;
}

function annotate(
  state: InterpreterState,
  decorator: ExternalValue,
  { owner, member, parameter }: Decorated,
  site: Site,
): void {
  state.willChange(owner);
  owner.annotations.push({
    name: decorator.args && decorator.parent ? decorator.parent.name : decorator.name,
    package: decorator.package,
    decorator,
    args: decorator.args ?? [],
    member,
    parameter,
    site: state.decoratorSite ?? site,
    assumption: state.assumption === owner.madeUnder ? undefined : state.assumption,
  });
}

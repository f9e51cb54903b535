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
  const { members, decorators } = owner.syntax;

  for (const member of members) {
    if (member.role !== "constructor")
      decorateMember(state, { owner, member: member.name }, member.decorators ?? [], member);
  }
  decorateMember(state, { owner }, decorators, constructorOf(owner));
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
  const callee = state.evaluate(calleeSyntax, scope);
  const args = isCall ? evaluateList(state, expression.args, scope, expression) : [];
  if (!is(callee, "external")) {
    owner.annotations.push({
      name: scope.file.source.originalName(calleeSyntax) ?? "",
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

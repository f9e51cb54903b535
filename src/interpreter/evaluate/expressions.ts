import { LIMITS } from "../../base/limits.js";
import type { Site } from "../../base/site.js";
import type { CallSyntax, Expression, FunctionSyntax, MemberSyntax, PropertySyntax } from "../../facts/syntax.js";
import { isRequire, loadComputed } from "../load/computed-load.js";
import { loadLate } from "../load/load-file.js";
import { readName } from "../load/read-import.js";
import { isNullish, isOpaque } from "../values/choices.js";
import { identityOf, isPlainCall, storedAs } from "../values/identity.js";
import { keyOf } from "../values/properties.js";
import type { Scope } from "../values/scope.js";
import {
  arrayOf,
  COMPUTED_KEY,
  is,
  pastLimit,
  unknown,
  unknownWithin,
  type Entry,
  type FunctionValue,
  type ObjectValue,
  type Value,
} from "../values/value.js";
import { assign, setMember } from "./assignment.js";
import { call } from "./calls.js";
import { defineClass } from "./classes.js";
import { construct } from "./construction.js";
import { evaluateList } from "./lists.js";
import { memberOf, superMember } from "./members.js";
import { copyProperties } from "./objects.js";
import { evaluateBinary, evaluateConditional, evaluateUnary, joinText } from "./operators.js";
import { evaluateAwait } from "./promises.js";
import type { InterpreterState } from "./state.js";
import { allowForConversion } from "./unfollowed.js";
import { made } from "./writes.js";

export function evaluate(state: InterpreterState, node: Expression, scope: Scope): Value {
  // The first test spares making a site for every expression.
  if (state.depth > LIMITS.expressionDepth.most && "at" in node) {
    if (state.limits.isOver("expressionDepth", state.depth, scope.site(node.at))) return pastLimit("expressionDepth");
  }
  state.steps++;
  state.depth++;
  const value = evaluateByKind(state, node, scope);
  state.depth--;
  // A package's code works on the real values of the packages that it names or is handed.
  return scope.file.source.isInstalled && is(value, "external") && value.name ? state.installed.actual(value) : value;
}

function evaluateByKind(state: InterpreterState, node: Expression, scope: Scope): Value {
  switch (node.kind) {
    case "literal":
      return node.value;
    case "this":
    case "super":
      return scope.frame.self;
    case "name":
      return readName(state, node.name, scope, node.at);
    case "member":
      return evaluateMember(state, node, evaluate(state, node.object, scope), scope);
    case "call":
      return evaluateCall(state, node, scope, state.awaited === node);
    case "new":
      return construct(
        state,
        evaluate(state, node.callee, scope),
        evaluateList(state, node.args, scope, node),
        scope.site(node.at),
      );
    case "array":
      return made(state, arrayOf(evaluateList(state, node.items, scope, node), state.assumption));
    case "object":
      return evaluateObject(state, node.properties, scope);
    case "template":
      return joinText(evaluateParts(state, node.parts, scope), scope.site(node.at));
    case "conditional":
      return evaluateConditional(state, node, scope);
    case "binary":
      return evaluateBinary(state, node, scope);
    case "unary":
      // A generator's body is evaluated only as that of a compiled async function.
      if (node.operator === "yield") return evaluateAwait(state, node.operand, scope, scope.site(node.at));
      return evaluateUnary(node.operator, evaluate(state, node.operand, scope));
    case "assign":
      return assign(state, node.target, evaluate(state, node.value, scope), scope, node.deletes);
    case "await":
      return evaluateAwait(state, node.value, scope, scope.site(node.at));
    case "import":
    case "require":
      return loadLate(state, node.kind, node.specifier, scope, scope.site(node.at));
    case "function":
      return makeFunction(state, node, scope);
    case "class":
      return defineClass(state, node, scope);
    case "opaque":
      if (node.limit) return pastLimit(node.limit);
      return unknown("it is an expression of a kind that is not evaluated");
    case "spread":
      return unknown("it is a spread outside a list");
  }
}

function evaluateParts(state: InterpreterState, nodes: Expression[], scope: Scope): Value[] {
  return nodes.map((node) => allowForConversion(state, evaluate(state, node, scope)));
}

function makeFunction(state: InterpreterState, syntax: FunctionSyntax, scope: Scope): FunctionValue {
  const value: FunctionValue = { kind: "function", syntax, scope };
  const mayRunCode = syntax.body.kind === "deferred" || syntax.body.kind === "call";
  // The list would keep every closure of a much-used helper alive, with its whole scope.
  if (mayRunCode && !state.called.has(syntax)) scope.file.functions.push(value);
  if (mayRunCode) state.recording?.noteFunction(value);
  state.onFunction?.(value);
  return value;
}

function evaluateObject(state: InterpreterState, properties: PropertySyntax[], scope: Scope): ObjectValue {
  const object: ObjectValue = {
    kind: "object",
    properties: made(state, new Map<string, Entry>()),
    madeUnder: state.assumption,
  };
  for (const property of properties) {
    const site = scope.site("at" in property.value ? property.value.at : property.at);
    const key = typeof property.key === "object" ? keyOf(evaluate(state, property.key, scope)) : property.key;
    const value = evaluate(state, property.value, scope);
    if (property.key === undefined) copyProperties(state, object, value, site);
    else if (property.key === "__proto__") object.rest ??= value ?? undefined;
    else if (key === undefined) setMember(state, object, key, value, site);
    else if (property.accessor === "getter") (object.getters ??= new Map()).set(key, value);
    else if (property.accessor === "setter") (object.setters ??= new Map()).set(key, value);
    else object.properties.set(key, { value: repeatsCall(object, value) ? storedAs(key, value) : value, site });
  }
  return object;
}

/** Whether the object already holds such a call, as a table of tokens does: `{ a: generate(), b: generate() }`. */
function repeatsCall({ properties }: ObjectValue, value: Value): boolean {
  if (!isPlainCall(value)) return false;
  for (const { value: other } of properties.values())
    if (other !== value && isPlainCall(other) && identityOf(other) === identityOf(value)) return true;
  return false;
}

/** `self` is the value of the node's object. */
function evaluateMember(state: InterpreterState, node: MemberSyntax, self: Value, scope: Scope): Value {
  if (node.optional && isNullish(self)) return is(self, "unloaded") ? unknown("it may be undefined") : undefined;
  const key = typeof node.key === "string" ? node.key : evaluate(state, node.key, scope);
  const site = scope.site(node.at);
  if (node.object.kind === "super") return superMember(state, scope.frame, keyOf(key) ?? "", site);
  return memberOf(state, self, key, { site, reader: scope.file, isOptional: node.optional });
}

function evaluateCall(state: InterpreterState, node: CallSyntax, scope: Scope, isAwaited: boolean): Value {
  const site: Site = scope.site(node.at);
  const isDiscarded = state.discarded === node;
  const isAwaitedLater = state.awaitedLater === node;
  if (isAwaitedLater) state.awaitedLater = undefined;
  if (node.callee.kind === "super") {
    scope.frame.constructBase?.(evaluateList(state, node.args, scope, node), site);
    return undefined;
  }
  const member = node.callee.kind === "member" ? node.callee : undefined;
  const self = member && evaluate(state, member.object, scope);
  const value = member ? evaluateMember(state, member, self, scope) : evaluate(state, node.callee, scope);
  if (node.optional && isNullish(value)) return undefined;
  const keepsPromises = is(value, "function") && !value.syntax.parameters.at(-1)?.rest;
  const args = evaluateList(state, node.args, scope, node, keepsPromises);
  // In `import(path)` with a computed path, the callee is opaque.
  if (node.callee.kind === "opaque" || isRequire(value))
    return loadComputed(
      state,
      node.callee.kind === "opaque" ? "import" : "require",
      { value: args[0]?.value, written: node.args[0] },
      scope,
      site,
    );
  // A list that is indexed by a key which is not known gives its items, but a call shows that a method was meant.
  if (is(self, "array") && is(value, "either") && !value.options.some(isCallable))
    return call(state, unknownWithin([self], COMPUTED_KEY), args, site, self);
  if (isAwaited) state.awaitedCall = site;
  state.writtenCall = { site, args: node.args, isDiscarded, isAwaitedLater, isOptional: node.optional };
  return call(state, value, args, site, self);
}

function isCallable(value: Value): boolean {
  return is(value, "function") || is(value, "native") || isOpaque(value);
}

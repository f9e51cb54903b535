import { assume } from "../../base/assumptions.js";
import type { Site } from "../../base/site.js";
import { statementsOf } from "../../facts/function-body.js";
import type { FunctionSyntax } from "../../facts/syntax.js";
import { misused } from "../load/early-read.js";
import { either, entriesFrom, isOpaque, itemAt, mapOptions } from "../values/choices.js";
import { newFrame, type Frame, type Scope } from "../values/scope.js";
import {
  arrayOf,
  is,
  isCompound,
  pastLimit,
  resultOfExternal,
  unknown,
  type EitherValue,
  type Entry,
  type ExternalValue,
  type FunctionValue,
  type UnloadedValue,
  type Value,
} from "../values/value.js";
import { bind, withFallback } from "./assignment.js";
import { globalFunction } from "./builtins.js";
import { annotateIfDecorating } from "./decorators.js";
import { escape, mayChange } from "./escape.js";
import { allowForOpaqueCall, isRequire } from "./opaque-calls.js";
import { mayReachContainer } from "./reach.js";
import type { ActiveCall, InterpreterState } from "./state.js";
import { executeAll } from "./statements.js";
import { recordUndefinedArguments } from "./undefined-arguments.js";

export function call(state: InterpreterState, callee: Value, args: Entry[], site: Site, self?: Value): Value {
  if (!isCompound(callee)) return unknown(`it is the result of calling ${String(callee)}`);
  switch (callee.kind) {
    case "function":
      return callFunction(state, callee, args, site, newFrame(self, callee.home));
    case "native":
      return callee.call({ args: args.map(({ value }) => value), entries: args, self, site });
    case "external":
      return callExternal(state, callee, args, site, self);
    case "either":
    case "unloaded":
      return callIndirectly(state, callee, args, site, self);
    case "unknown":
      if (callee.onCall) return callee.onCall(args, site);
      allowForOpaqueCall(state, { callee, args, self, site });
      return unknown(callee.reason);
    default:
      return unknown("it is the result of calling what is no function");
  }
}

function callIndirectly(
  state: InterpreterState,
  callee: EitherValue | UnloadedValue,
  args: Entry[],
  site: Site,
  self: Value,
): Value {
  const callOne = (meant: Value): Value => call(state, meant, args, site, self);
  if (callee.kind === "unloaded") return misused(state, callee, "call", callOne);
  return state.withinChoice(callee, () => mapOptions(callee, callOne));
}

function callExternal(state: InterpreterState, callee: ExternalValue, args: Entry[], site: Site, self: Value): Value {
  const modelled =
    callee.package === ""
      ? (state.api.globals?.(callee.name, args) ?? globalFunction(state, callee.name))
      : state.api.intrinsics?.(callee);
  if (modelled) return call(state, modelled, args, site, self);
  if (annotateIfDecorating(state, callee, args, site)) return args[0]?.value;
  const callback = args[0]?.value;
  if (callee.parent && is(callback, "function") && callee.name.endsWith(".then"))
    return state.callLater(callback, [callee.parent], site);
  recordUndefinedArguments(state, callee, args, site);
  allowForOpaqueCall(state, { callee, args, self: undefined, site });
  return isRequire(callee) ? unknown("it is loaded from a computed path") : resultOfExternal(callee, args);
}

/** `onBound` runs once the parameters are set, before the body. */
export function callFunction(
  state: InterpreterState,
  callee: FunctionValue,
  args: Entry[],
  site: Site,
  frame: Frame,
  onBound?: (scope: Scope) => void,
): Value {
  const { syntax } = callee;
  const roots = [callee, frame.self];
  for (const { value } of args) roots.push(value);
  const refusal = whyNotCalled(state, syntax, roots, site);
  if (refusal) return leftUnfinished(state, roots, site, unknown(refusal));
  if (syntax.body.kind === "opaque") {
    state.blindSpots.push(site);
    escape(state, roots, site);
  }
  const outer = callee.scope.frame;
  const scope = callee.scope.child(syntax.arrow ? newFrame(outer.self, outer.home, outer.constructBase) : frame);
  scope.frame.isAwaited = state.awaitedCall === site;
  state.called.add(syntax);
  const active: ActiveCall = { syntax, assumption: state.assumption, roots, idleSince: state.steps };
  state.calls.push(active);
  // Each of the outermost calls has its own budget, so that one costly call does not starve the rest.
  const outerBudget = state.calls.length <= 2 ? state.beginBudget() : undefined;
  runBody(state, callee, args, scope, onBound);
  if (outerBudget) state.endBudget(outerBudget);
  state.calls.pop();
  if (state.abandoned === active) {
    state.abandoned = undefined;
    state.costly.add(syntax);
    return leftUnfinished(state, roots, site, pastLimit(state.patience));
  }
  const { returns, branchCondition } = scope.frame;
  if (returns.length === 0) return unknown("it is the result of a function that always throws");
  return returns.length === 1 ? returns[0] : either(returns, branchCondition ?? assume("condition", site));
}

function runBody(
  state: InterpreterState,
  callee: FunctionValue,
  args: Entry[],
  scope: Scope,
  onBound?: (scope: Scope) => void,
): void {
  const { assumption, isErrorCaught, isAfterAwait } = state;
  const { syntax } = callee;
  bindParameters(state, callee, args, scope);
  onBound?.(scope);
  state.isErrorCaught ||= !!syntax.async && !scope.frame.isAwaited;
  const completion = executeAll(state, statementsOf(syntax, scope.file.source.path), scope);
  if (completion === "normal") scope.frame.returns.push(undefined);
  state.assumption = assumption;
  state.isErrorCaught = isErrorCaught;
  state.isAfterAwait = isAfterAwait;
}

/** A call that was not followed to its end may have changed its `this` and its arguments. */
function leftUnfinished(state: InterpreterState, [callee, self, ...args]: Value[], site: Site, result: Value): Value {
  if (!is(callee, "function") || !state.costly.has(callee.syntax)) state.blindSpots.push(site);
  state.fresh?.delete(self);
  if (state.writtenCall?.site === site && state.writtenCall.isDiscarded)
    for (const argument of args) mayChange(state, argument, [], site);
  return result;
}

function whyNotCalled(state: InterpreterState, syntax: FunctionSyntax, roots: Value[], site: Site): string | undefined {
  if (state.limits.isOver("callDepth", state.calls.length, site)) return pastLimit("callDepth").reason;
  if (isOpenEndedRecursion(state, syntax, roots)) return "it comes from a recursive function";
  if (state.costly.has(syntax) && !mayReachContainer(state, roots)) return pastLimit(state.patience).reason;
  return state.isOverBudget(site) ? "it takes too many steps to evaluate" : undefined;
}

/** Recursion over known data ends by itself. Under an unknown condition, or over unknown data, it would not. */
function isOpenEndedRecursion(
  { calls, assumption }: InterpreterState,
  syntax: FunctionSyntax,
  roots: Value[],
): boolean {
  let count = 0;
  let innermost: ActiveCall | undefined;
  for (const active of calls) {
    if (active.syntax !== syntax) continue;
    count++;
    innermost = active;
  }
  return count >= 2 && (innermost?.assumption !== assumption || roots.slice(2).some(isOpaque));
}

function bindParameters(state: InterpreterState, callee: FunctionValue, args: Entry[], scope: Scope): void {
  const { arrow, name, parameters } = callee.syntax;
  if (!arrow) bind(state, "arguments", arrayOf(args), scope);
  if (name && !callee.home && !callee.scope.find(name)) bind(state, name, callee, scope);
  for (let index = 0; index < parameters.length; index++) {
    const { target, fallback, rest } = parameters[index]!;
    const value = rest
      ? arrayOf(entriesFrom(args, index), state.assumption)
      : withFallback(state, itemAt(args, index), fallback, scope);
    bind(state, target, value, scope);
  }
}

import { assume } from "../../base/assumptions.js";
import type { Site } from "../../base/site.js";
import { statementsOf } from "../../facts/function-body.js";
import type { FunctionSyntax } from "../../facts/syntax.js";
import { misused } from "../load/early-read.js";
import { either, isOpaque, mapOptions } from "../values/choices.js";
import type { Frame, Scope } from "../values/scope.js";
import {
  arrayOf,
  is,
  isCompound,
  pastLimit,
  resultOfExternal,
  unknown,
  type Entry,
  type ExternalValue,
  type FunctionValue,
  type Value,
} from "../values/value.js";
import { bind, withFallback } from "./assignment.js";
import { globalFunction } from "./builtins.js";
import { annotateIfDecorating } from "./decorators.js";
import { escape, mayChange } from "./escape.js";
import { allowForOpaqueCall } from "./opaque-calls.js";
import { mayReachContainer } from "./reach.js";
import type { ActiveCall, InterpreterState } from "./state.js";
import { executeAll } from "./statements.js";
import { recordUndefinedArguments } from "./undefined-arguments.js";

export function call(state: InterpreterState, callee: Value, args: Entry[], site: Site, self?: Value): Value {
  if (!isCompound(callee)) return unknown(`it is the result of calling ${String(callee)}`);
  switch (callee.kind) {
    case "function":
      return callFunction(state, callee, args, site, { self, home: callee.home, returns: [] });
    case "native":
      return callee.call({ args: args.map(({ value }) => value), entries: args, self, site });
    case "external":
      return callExternal(state, callee, args, site, self);
    case "either":
      return state.assuming(callee.assumption, () =>
        mapOptions(callee, (option) => call(state, option, args, site, self)),
      );
    case "unloaded":
      return misused(state, callee, "call", (intended) => call(state, intended, args, site, self));
    case "unknown":
      if (callee.onCall) return callee.onCall(args, site);
      allowForOpaqueCall(state, { callee, args, self, site });
      return unknown(callee.reason);
    default:
      return unknown("it is the result of calling what is no function");
  }
}

function callExternal(state: InterpreterState, callee: ExternalValue, args: Entry[], site: Site, self: Value): Value {
  const modelled =
    callee.package === ""
      ? (state.api.globals?.(callee.name, args) ?? globalFunction(state, callee.name))
      : state.api.intrinsics?.(callee);
  if (modelled) return call(state, modelled, args, site, self);
  if (annotateIfDecorating(state, callee, args, site)) return args[0]?.value;
  const [callback] = args;
  if (callee.parent && /\.then$/.test(callee.name) && is(callback?.value, "function")) {
    return state.callLater(callback.value, [callee.parent], site);
  }
  recordUndefinedArguments(state, callee, args, site);
  allowForOpaqueCall(state, { callee, args, self: undefined, site });
  return resultOfExternal(callee, args);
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
  const roots = [callee, frame.self, ...args.map(({ value }) => value)];
  const refusal = whyNotCalled(state, syntax, roots, site);
  if (refusal) return leftUnfinished(state, roots, site, unknown(refusal));
  if (syntax.body.kind === "opaque") {
    state.blindSpots.push(site);
    escape(state, roots, site);
  }
  const { self, home, constructBase } = callee.scope.frame;
  const scope = callee.scope.child(syntax.arrow ? { self, home, returns: [], constructBase } : frame);
  const { assumption, isErrorCaught, isAfterAwait } = state;
  const isAwaited = (scope.frame.isAwaited = state.awaitedCall === site);
  state.called.add(syntax);
  const active: ActiveCall = { syntax, assumption, roots, idleSince: state.steps };
  state.calls.push(active);
  const runBody = (): void => {
    bindParameters(state, callee, args, scope);
    onBound?.(scope);
    state.isErrorCaught ||= !!syntax.async && !isAwaited;
    const completion = executeAll(state, statementsOf(syntax, scope.file.source.path), scope);
    if (completion === "normal") scope.frame.returns.push(undefined);
  };
  // Each of the outermost calls has its own budget, so that one costly call does not starve the rest.
  if (state.calls.length <= 2) state.withFreshBudget(runBody);
  else runBody();
  state.calls.pop();
  [state.assumption, state.isErrorCaught, state.isAfterAwait] = [assumption, isErrorCaught, isAfterAwait];
  if (state.abandoned === active) {
    state.abandoned = undefined;
    state.costly.add(syntax);
    return leftUnfinished(state, roots, site, pastLimit(state.patience));
  }
  const { returns, branchCondition } = scope.frame;
  if (returns.length === 0) return unknown("it is the result of a function that always throws");
  return either(returns, branchCondition ?? assume("condition", site));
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
  // Recursion over known data ends by itself. Under an unknown condition, or over unknown data, it would not.
  const active = state.calls.filter((each) => each.syntax === syntax);
  const isOpenEnded = (): boolean =>
    active.at(-1)?.assumption !== state.assumption || (roots.length > 2 && roots.slice(2).some(isOpaque));
  if (active.length >= 2 && isOpenEnded()) return "it comes from a recursive function";
  if (state.costly.has(syntax) && !mayReachContainer(state, roots)) return pastLimit(state.patience).reason;
  return state.isOverBudget(site) ? "it takes too many steps to evaluate" : undefined;
}

function bindParameters(state: InterpreterState, callee: FunctionValue, args: Entry[], scope: Scope): void {
  const { syntax } = callee;
  if (!syntax.arrow) bind(state, "arguments", arrayOf(args), scope);
  if (syntax.name && !callee.home && !callee.scope.find(syntax.name)) bind(state, syntax.name, callee, scope);
  syntax.parameters.forEach(({ target, fallback, rest }, index) => {
    const entry = args[index];
    const given = entry?.assumption ? either([entry.value, undefined], entry.assumption) : entry?.value;
    bind(
      state,
      target,
      rest ? arrayOf(args.slice(index), state.assumption) : withFallback(state, given, fallback, scope),
      scope,
    );
  });
}

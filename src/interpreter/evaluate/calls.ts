import { assume } from "../../base/assumptions.js";
import { LIMITS } from "../../base/limits.js";
import type { Site } from "../../base/site.js";
import { statementsOf } from "../../facts/function-body.js";
import { returnsValue } from "../../facts/returns-value.js";
import type { FunctionSyntax } from "../../facts/syntax.js";
import { isRequire, loadComputed } from "../load/computed-load.js";
import { misused } from "../load/early-read.js";
import { either, entriesFrom, isOpaque, itemAt, mapOptions } from "../values/choices.js";
import { newFrame, type Completion, type Frame, type Scope } from "../values/scope.js";
import {
  arrayOf,
  is,
  isCompound,
  pastLimit,
  resultOfExternal,
  unknown,
  unknownWithin,
  valuesOf,
  type EitherValue,
  type Entry,
  type ExternalValue,
  type FunctionValue,
  type UnknownValue,
  type UnloadedValue,
  type Value,
} from "../values/value.js";
import { bind, withFallback } from "./assignment.js";
import { builtinFunction } from "./builtins.js";
import { compilerHelper } from "./compiler-helpers.js";
import { annotateIfDecorating } from "./decorators.js";
import { escape } from "./escape.js";
import { libraryResult } from "./libraries.js";
import { modelOf } from "./modelled-calls.js";
import { allowForOpaqueCall } from "./opaque-calls.js";
import { promiseMethod } from "./promises.js";
import { mayReachContainer } from "./reach.js";
import type { ActiveCall, InterpreterState } from "./state.js";
import { executeAll } from "./statements.js";
import { recordUndefinedArguments } from "./undefined-arguments.js";
import { allowForCall, allowForTraps } from "./unfollowed.js";
import { REPLACED } from "./unread-decorators.js";
import { made } from "./writes.js";

export function call(state: InterpreterState, callee: Value, args: Entry[], site: Site, self?: Value): Value {
  if (!isCompound(callee)) return (state.mayThrow(), unknown(`it is the result of calling ${String(callee)}`));
  switch (callee.kind) {
    case "function":
      if (callee.mayBeReplaced) return callReplaceable(state, callee, args, site, self);
      return callFunction(state, callee, args, site, newFrame(self, callee.home));
    case "native":
      return state.nested(site, () => callee.call({ args: valuesOf(args), entries: args, self, site }, state));
    case "external":
      return callExternal(state, callee, args, site, self);
    case "either":
    case "unloaded":
      return callIndirectly(state, callee, args, site, self);
    case "unknown":
      state.mayThrow();
      if (callee.onCall) return callee.onCall(args, site, state.writtenCall?.isOptional);
      allowForTraps(state, callee, [], site);
      allowForOpaqueCall(state, { callee, args, self, site });
      return unknownWithin(callee.within ?? [], callee.reason);
    default:
      return unknown("it is the result of calling what is no function");
  }
}

function callReplaceable(
  state: InterpreterState,
  callee: FunctionValue,
  args: Entry[],
  site: Site,
  self: Value,
): Value {
  const { mayBeReplaced, ...method } = callee;
  const result = state.assuming(mayBeReplaced, () => call(state, method, args, site, self));
  return either([result, REPLACED], mayBeReplaced!);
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
  if (isRequire(callee))
    return loadComputed(
      state,
      "require",
      { value: args[0]?.value },
      state.fileOf(state.sources.file(site.file)).scope,
      site,
    );
  const modelled = modelOf(state, callee, args);
  const builtin = modelled ? undefined : (builtinFunction(state, callee) ?? compilerHelper(state, callee));
  if (builtin) return call(state, builtin, args, site, self);
  const computed = modelled ? undefined : libraryResult(state, callee, args, site);
  if (computed !== undefined) return computed;
  if (callee.package !== "" || !callee.name.startsWith("console.")) state.mayThrow();
  if (modelled) return call(state, modelled, args, site, self);
  if (annotateIfDecorating(state, callee, args, site)) return args[0]?.value;
  if (callee.parent && is(args[0]?.value, "function") && callee.name.endsWith(".then"))
    return call(state, promiseMethod(state, callee.parent, "then"), args, site);
  recordUndefinedArguments(state, callee, args, site);
  allowForOpaqueCall(state, { callee, args, self, site });
  const result = resultOfExternal(callee, args);
  if (is(self, "class")) result.self = self;
  return state.installed.noteCall(result);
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
  if (syntax.body.kind === "opaque" || syntax.generator) {
    state.unreadOwnCall = site;
    escape(state, roots, site);
  }
  // A generator's body runs bit by bit, as other code asks for its items.
  if (syntax.generator) {
    return unknownWithin([allowForCall(state, callee, roots.slice(2), site, frame.self)], "it comes from a generator");
  }
  const outer = callee.scope.frame;
  const scope = callee.scope.child(syntax.arrow ? newFrame(outer.self, outer.home, outer.constructBase) : frame);
  scope.frame.isAwaited = state.awaitedCall === site;
  state.called.add(syntax);
  state.recording?.noteCall(syntax);
  const invocation = { callee, roots, scope, site };
  const body = (): Completion => {
    bindParameters(state, callee, args, scope);
    onBound?.(scope);
    state.isErrorCaught ||= !!syntax.async && !scope.frame.isAwaited;
    return executeAll(state, statementsOf(syntax, scope.file.source.path), scope);
  };
  return syntax.async && !state.isAwaitedAtOnce(site)
    ? startTask(state, invocation, body)
    : run(state, invocation, body);
}

interface Invocation {
  callee: FunctionValue;
  /** The callee, its `this` and its arguments. */
  roots: Value[];
  scope: Scope;
  site: Site;
}

/** Calls an async function whose caller goes on without it. */
function startTask(state: InterpreterState, invocation: Invocation, body: () => Completion): Value {
  const { callee, scope, site } = invocation;
  const { frame } = scope;
  frame.suspension = { assumption: state.assumption, isDue: false, rest: () => "normal" };
  return state.tasks.start(site, (putOff) =>
    run(state, invocation, () => {
      const completion = body();
      const { suspension } = frame;
      frame.suspension = undefined;
      if (suspension && completion === "suspend")
        putOff(
          () => run(state, invocation, () => ((state.isErrorCaught ||= !frame.isAwaited), suspension.rest())),
          returnsValue(callee.syntax, scope.file.source.path),
        );
      return completion;
    }),
  );
}

/** Runs a function's body, or the part of it that is left, as a call on the stack. */
function run(state: InterpreterState, { callee, roots, scope, site }: Invocation, body: () => Completion): Value {
  const { syntax } = callee;
  const { assumption, isErrorCaught, isAfterAwait } = state;
  const active: ActiveCall = {
    syntax,
    assumption,
    roots,
    site,
    firstStep: state.steps,
    isNeeded: false,
    hasReturned: false,
  };
  state.calls.push(active);
  // Each of the outermost calls has its own budget, so that one costly call does not starve the rest.
  const outerBudget = state.calls.length <= 2 ? state.budget.begin() : undefined;
  if (body() === "normal") scope.frame.returns.push(undefined);
  state.assumption = assumption;
  state.isErrorCaught = isErrorCaught;
  state.isAfterAwait = isAfterAwait;
  if (outerBudget) state.budget.end(outerBudget);
  state.calls.pop();
  if (state.abandoned === active) {
    state.abandoned = undefined;
    state.markAs("abandonedFunctions", syntax);
    return leftUnfinished(state, roots, site, pastLimit(state.stepLimitName));
  }
  const { returns, branchCondition } = scope.frame;
  if (returns.length === 0) return unknown("it is the result of a function that always throws");
  return returns.length === 1 ? returns[0] : either(returns, branchCondition ?? assume("condition", site));
}

/** A call that was not followed to its end may have changed its `this`, its arguments and all that it names. */
function leftUnfinished(
  state: InterpreterState,
  [callee, self, ...args]: Value[],
  site: Site,
  result: UnknownValue,
): Value {
  state.unescapedInstances?.delete(self);
  state.mayThrow();
  // The call that is being abandoned is searched as a whole, once evaluation has unwound to it.
  return state.abandoned ? result : unknownWithin([allowForCall(state, callee, args, site, self)], result.reason);
}

function whyNotCalled(state: InterpreterState, syntax: FunctionSyntax, roots: Value[], site: Site): string | undefined {
  if (state.limits.isOver("callDepth", state.calls.length, site)) return pastLimit("callDepth").reason;
  if (isOpenEndedRecursion(state, syntax, roots)) return "it comes from a recursive function";
  if (state.isKnownAs("abandonedFunctions", syntax) && !mayReachContainer(state, roots))
    return pastLimit(state.stepLimitName).reason;
  if (state.assumption && state.classGuesses.isOverLimit) return "it comes from one of too many calls under conditions";
  return state.budget.isSpent(site) ? "it takes too many steps to evaluate" : undefined;
}

/** Recursion over known data ends by itself. Under an unknown condition, or over unknown data, it would not. */
function isOpenEndedRecursion(
  { calls, assumption }: InterpreterState,
  syntax: FunctionSyntax,
  roots: Value[],
): boolean {
  let count = 0;
  let returned = 0;
  let innermost: ActiveCall | undefined;
  for (const active of calls) {
    if (active.syntax !== syntax) continue;
    count++;
    if (active.hasReturned) returned++;
    innermost = active;
  }
  // A function that starts itself anew in the background, as polling does, may have no end.
  if (returned >= LIMITS.openRecursion.most) return true;
  // A walk through the folders of the source ends with them.
  if (count < LIMITS.openRecursion.most && assumption?.kind === "listed-folder") return false;
  return count >= 2 && (innermost?.assumption !== assumption || roots.slice(2).some(isOpaque));
}

function bindParameters(state: InterpreterState, callee: FunctionValue, args: Entry[], scope: Scope): void {
  const { readsArguments, name, parameters } = callee.syntax;
  if (readsArguments) bind(state, "arguments", arrayOf(args), scope);
  if (name && !callee.home && !callee.scope.find(name)) bind(state, name, callee, scope);
  for (let index = 0; index < parameters.length; index++) {
    const { target, fallback, rest } = parameters[index]!;
    const value = rest
      ? made(state, arrayOf(entriesFrom(args, index), state.assumption))
      : withFallback(state, itemAt(args, index), fallback, scope);
    bind(state, target, value, scope);
  }
}

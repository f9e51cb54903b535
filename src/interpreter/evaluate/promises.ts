import { assume } from "../../base/assumptions.js";
import type { Assumption } from "../../base/caveat.js";
import type { Site } from "../../base/site.js";
import { statementsOf } from "../../facts/function-body.js";
import { givesUp } from "../../facts/gives-up.js";
import type { Expression } from "../../facts/syntax.js";
import { either, mapOptions } from "../values/choices.js";
import { findProperty } from "../values/properties.js";
import type { Frame, Scope } from "../values/scope.js";
import {
  arrayOf,
  entryWith,
  is,
  isCompound,
  native,
  unknown,
  type NativeFunction,
  type Value,
} from "../values/value.js";
import type { InterpreterState } from "./state.js";

/** A promise may have been replaced by its value, so any value may be asked for these. */
export const PROMISE_METHODS = new Set(["then", "catch", "finally"]);

export function promiseMethod(state: InterpreterState, promise: Value, key: string): NativeFunction {
  return native(({ args: [first, second], site }) =>
    afterSettling(state, site, () => {
      const value = state.tasks.wait(promise, carriesOn(key === "catch" ? first : second));
      if (key === "catch") return recover(state, value, first, site);
      if (key === "finally") return (state.tasks.wait(state.callLater(first, [], site)), value);
      const guess = carriesOn(second) ? assume("catch-block", site) : undefined;
      const result = isCompound(first) ? state.assuming(guess, () => state.callLater(first, [value], site)) : value;
      return recover(state, result, second, site);
    }),
  );
}

/** `Promise.resolve(value)`. */
export function promiseOf(state: InterpreterState, value: Value, site: Site): Value {
  return state.tasks.start(site, () => value);
}

/** The value that a promise's executor, or the `then` method of an object, resolves with. */
export function resolvedBy(state: InterpreterState, executor: Value, site: Site, self?: Value): Value {
  const results: Value[] = [];
  let guess: Assumption | undefined;
  const resolve = native(({ args }) => {
    results.push(args[0]);
    guess ??= state.assumption;
    return undefined;
  });
  state.callWith(executor, [resolve, native(() => undefined)], site, self);
  if (results.length === 0) return unknown("it is the value of a promise");
  return guess ? either(results, guess) : results[0];
}

/** `Promise.all(list)`. */
export function allOf(state: InterpreterState, list: Value, site: Site): Value {
  return mapOptions(list, (each) => {
    if (!is(each, "array") || !each.entries.some(({ value }) => state.tasks.isPromise(value))) return each;
    const entries = [...each.entries];
    const results = (): Value =>
      arrayOf(
        entries.map((entry) =>
          entryWith(
            entry,
            state.assuming(entry.assumption, () => state.tasks.wait(entry.value)),
          ),
        ),
        state.assumption,
      );
    return state.tasks.start(site, (putOff) => void putOff(results));
  });
}

/** Runs a promise's callback: in line if the caller waits for it at once, and else later. */
function afterSettling(state: InterpreterState, site: Site, callback: () => Value): Value {
  if (state.isAwaitedAtOnce(site)) return (pause(state), callback());
  return state.tasks.start(site, (putOff) => void putOff(callback));
}

function carriesOn(handler: Value): boolean {
  return is(handler, "function") && !givesUp(statementsOf(handler.syntax, handler.scope.file.source.path));
}

/** The code that follows runs later than the code that has started the current task. */
function pause(state: InterpreterState): void {
  state.tasks.current?.journal.mayStopHere();
  state.mayThrow();
}

/** The handler is a branch, as a `catch` block is. */
function recover(state: InterpreterState, value: Value, handler: Value, site: Site): Value {
  if (!carriesOn(handler)) return value;
  const guess = assume("catch-block", site);
  const handled = state.assuming(guess, () =>
    state.callLater(handler, [unknown("it is an error that was caught")], site),
  );
  return either([value, handled], guess);
}

/** An `await` within an expression. The rest of its statement runs in line, and the function is suspended after that. */
export function evaluateAwait(state: InterpreterState, node: Expression, scope: Scope, site: Site): Value {
  const suspends = canSuspend(state, scope.frame);
  const promise = startAwait(state, node, scope, site);
  if (!suspends || state.tasks.isPromise(promise)) state.tasks.letOthersRun();
  return state.tasks.wait(promise);
}

/** Evaluates the operand of an `await`. The code after it runs later, except at the top level, where importers wait. */
export function startAwait(state: InterpreterState, node: Expression, scope: Scope, site: Site): Value {
  const { isErrorSwallowed } = state;
  const { suspension } = scope.frame;
  const holdsFileUp = scope.frame.isTopLevel === true && node.kind === "import";
  scope.file.isAwaitingImport ||= holdsFileUp;
  state.isErrorSwallowed ||= getsOverRejection(node, scope);
  state.awaited = node;
  const operand = state.evaluate(node, scope);
  const then = is(operand, "object") ? findProperty(operand, "then")?.value : undefined;
  const value = is(then, "function") ? resolvedBy(state, then, site, operand) : operand;
  state.isErrorSwallowed = isErrorSwallowed;
  if (holdsFileUp) scope.file.isAwaitingImport = false;
  if (!scope.frame.isTopLevel) state.isAfterAwait = true;
  pause(state);
  if (suspension && suspension.assumption === state.assumption) suspension.isDue = true;
  return value;
}

/** A function is suspended only on its one sure path: within no loop, and under no condition of its own. */
export function canSuspend({ assumption }: InterpreterState, { suspension, jumps }: Frame): boolean {
  return !!suspension && !jumps && suspension.assumption === assumption;
}

/** `promise.catch(handler)`, with a handler that may carry on. */
function getsOverRejection(node: Expression, scope: Scope): boolean {
  if (node.kind !== "call" || node.callee.kind !== "member" || node.callee.key !== "catch") return false;
  const [handler] = node.args;
  return handler?.kind !== "function" || !givesUp(statementsOf(handler, scope.file.source.path));
}

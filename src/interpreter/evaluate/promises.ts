import { assume } from "../../base/assumptions.js";
import type { Site } from "../../base/site.js";
import { statementsOf } from "../../facts/function-body.js";
import { givesUp } from "../../facts/gives-up.js";
import type { Expression } from "../../facts/syntax.js";
import { either, mapOptions } from "../values/choices.js";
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
      return recover(state, isCompound(first) ? state.callLater(first, [value], site) : value, second, site);
    }),
  );
}

/** `Promise.resolve(value)`. */
export function promiseOf(state: InterpreterState, value: Value, site: Site): Value {
  return state.tasks.start(site, () => value);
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
  if (state.tasks.current) state.tasks.current.journal.isRecording = true;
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

/** The code after an `await` runs later, except at the top level, where importers wait. */
export function evaluateAwait(state: InterpreterState, node: Expression, scope: Scope): Value {
  const { isErrorSwallowed } = state;
  const { suspension } = scope.frame;
  const suspends = canSuspend(state, scope.frame);
  // Where the value is dropped, the function is suspended before the work behind the promise has run.
  const waitsLater = suspends && state.discarded === node;
  if (waitsLater) state.awaitedLater = node;
  const holdsFileUp = scope.frame.isTopLevel === true && node.kind === "import";
  scope.file.isAwaitingImport ||= holdsFileUp;
  state.isErrorSwallowed ||= getsOverRejection(node, scope);
  state.awaited = node;
  const value = state.evaluate(node, scope);
  state.isErrorSwallowed = isErrorSwallowed;
  if (holdsFileUp) scope.file.isAwaitingImport = false;
  if (!scope.frame.isTopLevel) state.isAfterAwait = true;
  pause(state);
  if (suspension && suspension.assumption === state.assumption) suspension.isDue = true;
  if (waitsLater && canSuspend(state, scope.frame)) return void (suspension!.awaited = value);
  if (!suspends || state.tasks.isPromise(value)) state.tasks.letOthersRun();
  return state.tasks.wait(value);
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

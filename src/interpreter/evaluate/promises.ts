import { assume } from "../../base/assumptions.js";
import { statementsOf } from "../../facts/function-body.js";
import { givesUp } from "../../facts/gives-up.js";
import type { Expression } from "../../facts/syntax.js";
import { either } from "../values/choices.js";
import type { Scope } from "../values/scope.js";
import { is, native, unknown, type NativeCall, type NativeFunction, type Value } from "../values/value.js";
import type { InterpreterState } from "./state.js";

/** A promise is its value, so any value may be asked for these. */
export const PROMISE_METHODS = new Set(["then", "catch", "finally"]);

export function promiseMethod(state: InterpreterState, value: Value, key: string): NativeFunction {
  if (key === "then") return native(({ args, site }) => state.callLater(args[0], [value], site));
  if (key === "catch") return native((call) => recover(state, value, call));
  return native(({ args, site }) => (state.callLater(args[0], [], site), value));
}

/** The handler is a branch, as a `catch` block is. */
function recover(state: InterpreterState, value: Value, { args: [handler], site }: NativeCall): Value {
  if (!is(handler, "function") || givesUp(statementsOf(handler.syntax, handler.scope.file.source.path))) return value;
  const guess = assume("catch-block", site);
  const handled = state.assuming(guess, () =>
    state.callLater(handler, [unknown("it is an error that was caught")], site),
  );
  return either([value, handled], guess);
}

/** What follows an `await` runs later, except at the top level, where importers wait. */
export function evaluateAwait(state: InterpreterState, node: Expression, scope: Scope): Value {
  const { isErrorSwallowed } = state;
  const holdsFileUp = scope.frame.isTopLevel === true && node.kind === "import";
  scope.file.isAwaitingImport ||= holdsFileUp;
  state.isErrorSwallowed ||= getsOverRejection(node, scope);
  state.awaited = node;
  const value = state.evaluate(node, scope);
  state.isErrorSwallowed = isErrorSwallowed;
  if (holdsFileUp) scope.file.isAwaitingImport = false;
  if (!scope.frame.isTopLevel) state.isAfterAwait = true;
  return value;
}

/** `promise.catch(handler)`, with a handler that may carry on. */
function getsOverRejection(node: Expression, scope: Scope): boolean {
  if (node.kind !== "call" || node.callee.kind !== "member" || node.callee.key !== "catch") return false;
  const [handler] = node.args;
  return handler?.kind !== "function" || !givesUp(statementsOf(handler, scope.file.source.path));
}

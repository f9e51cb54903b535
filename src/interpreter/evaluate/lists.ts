import { LIMITS } from "../../base/limits.js";
import type { Position } from "../../base/site.js";
import type { Expression } from "../../facts/syntax.js";
import { misused } from "../load/early-read.js";
import { spreadEntries } from "../values/choices.js";
import type { Scope } from "../values/scope.js";
import { entriesAt, is, pastLimit, type Entry } from "../values/value.js";
import type { InterpreterState } from "./state.js";
import { iterateOver } from "./unfollowed.js";

/**
 * Evaluates the items of a list or the arguments of a call, with spreads opened. A function of the user's is handed a
 * promise as it is, with `keepsPromises`, and any other holder gets the promise's value.
 */
export function evaluateList(
  state: InterpreterState,
  nodes: Expression[],
  scope: Scope,
  holder: { at: Position },
  keepsPromises = false,
): Entry[] {
  if (nodes.length === 0) return [];
  const entryOf = (node: Expression): Entry => {
    const value = state.evaluate(node, scope);
    return {
      value: keepsPromises ? value : state.tasks.reveal(value),
      site: scope.site("at" in node ? node.at : holder.at),
    };
  };
  const entries = nodes.some(isSpread)
    ? nodes.flatMap((node) => (node.kind === "spread" ? evaluateSpread(state, node, scope) : entryOf(node)))
    : nodes.map(entryOf);
  if (entries.length <= LIMITS.listLength.most) return entries;
  return entriesAt(scope.site(holder.at), [pastLimit("listLength")]);
}

function isSpread({ kind }: Expression): boolean {
  return kind === "spread";
}

function evaluateSpread(state: InterpreterState, node: { value: Expression; at: Position }, scope: Scope): Entry[] {
  const value = state.evaluate(node.value, scope);
  const list = is(value, "unloaded") ? misused(state, value, "spread") : value;
  const entries = spreadEntries({ value: list, site: scope.site(node.at) });
  state.steps += entries.length;
  iterateOver(state, list, scope.site(node.at));
  return entries;
}

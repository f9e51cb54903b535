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
  const entries: Entry[] = [];
  for (const node of nodes) {
    if (node.kind === "spread") for (const entry of evaluateSpread(state, node, scope)) entries.push(entry);
    else {
      const value = state.evaluate(node, scope);
      const site = scope.site("at" in node ? node.at : holder.at);
      entries.push({ value: keepsPromises ? value : state.tasks.reveal(value), site });
    }
  }
  if (entries.length <= LIMITS.listLength.most) return entries;
  return entriesAt(scope.site(holder.at), [pastLimit("listLength")]);
}

function evaluateSpread(state: InterpreterState, node: { value: Expression; at: Position }, scope: Scope): Entry[] {
  const value = state.evaluate(node.value, scope);
  const list = is(value, "unloaded") ? misused(state, value, "spread") : value;
  const entries = spreadEntries({ value: list, site: scope.site(node.at) });
  state.steps += entries.length;
  iterateOver(state, list, scope.site(node.at));
  return entries;
}

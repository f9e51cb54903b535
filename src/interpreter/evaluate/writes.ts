// Every change to a variable, a property or a list goes through this file, so that the journals see it, and a
// change to a shared value can be undone.
import { assume } from "../../base/assumptions.js";
import type { Assumption } from "../../base/caveat.js";
import { LIMITS } from "../../base/limits.js";
import type { Site } from "../../base/site.js";
import { either, optionsOf } from "../values/choices.js";
import type { Variable } from "../values/scope.js";
import { entryUnder, is, pastLimit, unknown, type ArrayValue, type Entry, type Value } from "../values/value.js";
import type { InterpreterState } from "./state.js";

const TOO_MANY = pastLimit("alikeObjects");
export const CHANGED_BY_CALLBACK = unknown(
  "it may be changed by a callback that is handed to code which could not be read",
);

export function writeVariable(state: InterpreterState, variable: Variable, value: Value): void {
  state.willChange(variable);
  for (const journal of state.journals) journal.noteVariable(variable);
  variable.value = value;
}

/** Stores or deletes an entry of an object's properties, or of a `Map`'s items. */
export function writeEntry<Item extends Entry>(
  state: InterpreterState,
  table: Map<string, Item>,
  key: string,
  entry: Item | undefined,
): void {
  state.willChange(table);
  for (const journal of state.journals) journal.noteKey(table, key);
  if (entry) table.set(key, entry);
  else table.delete(key);
}

export function willChangeList(state: InterpreterState, list: ArrayValue, onlyAppends = false): void {
  state.willChange(list);
  for (const journal of state.journals) state.steps += journal.noteList(list, onlyAppends);
}

/** Tells the journals of a place that has just been made, and gives it back. */
export function made<Place extends Variable | Map<string, Entry> | ArrayValue>(
  state: InterpreterState,
  place: Place,
): Place {
  for (const journal of state.journals) journal.noteMade(place);
  state.watched?.effects?.noteMade(place);
  return place;
}

/** The value of a place after an assignment. Under a condition that it was not made under, the old value may survive. */
export function assigned(
  state: InterpreterState,
  madeUnder: Assumption | undefined,
  before: Pick<Variable, "value" | "changesUnseen"> | undefined,
  after: Value,
): Value {
  const { assumption } = state;
  if (!assumption || assumption === madeUnder)
    return before?.changesUnseen ? either([after, CHANGED_BY_CALLBACK], before.changesUnseen) : after;
  if (before?.value === TOO_MANY && isHelperObject(after)) return TOO_MANY;
  const value = either([before?.value, after], assumption);
  // Lazily made helpers would pile up, each write multiplying the work of the next.
  return optionsOf(value).filter(isHelperObject).length > LIMITS.alikeObjects.most ? TOO_MANY : value;
}

/** An object that serves the code around it and is no wiring, such as a list of listeners or a cache. */
function isHelperObject(value: Value): boolean {
  if (is(value, "function")) return true;
  return is(value, "object") && !value.onMissing && (!!value.items || value.instanceOf?.annotations.length === 0);
}

/** After a change that is not followed, each item may or may not be left. */
export function mayRemove(list: ArrayValue, site: Site, mayGo: (entry: Entry) => boolean = () => true): void {
  const assumption = assume("list-change", site);
  list.entries = list.entries.map((entry) => (mayGo(entry) ? entryUnder(entry, assumption) : entry));
}

/** An iterator that has been read may have no items left. */
export function consume(list: Value, site: Site): void {
  for (const each of optionsOf(list)) if (is(each, "array") && each.isIterator) mayRemove(each, site);
}

// A list, an object or a variable is closed only if all code that could write to it was followed to its end. The
// functions here leave open what other code may write to.
import { assume } from "../../base/assumptions.js";
import { LIMITS } from "../../base/limits.js";
import type { Site } from "../../base/site.js";
import type { Pattern, Statement } from "../../facts/syntax.js";
import type { SourceFile } from "../files/source-file.js";
import { either, optionsOf } from "../values/choices.js";
import { findProperty } from "../values/properties.js";
import type { Scope } from "../values/scope.js";
import { is, isCompound, unknown, type ObjectValue, type UnknownValue, type Value } from "../values/value.js";
import { partsOf, PossibleWrite } from "./open-places.js";
import { needsSearch } from "./search-values.js";
import type { InterpreterState } from "./state.js";
import { WriteSearch } from "./write-search.js";
import { CHANGED_BY_CALLBACK, consume } from "./writes.js";

const BY_LOOP = unknown("it may be changed by a loop whose number of turns is not known");
const BY_FILE = unknown("it may be changed by a file that is loaded by a computed path");
const BY_UNFINISHED = unknown("it may be changed by code that was not followed to its end");

type Item = { target: Pattern; value: Value };

function search(
  state: InterpreterState,
  value: UnknownValue,
  site: Site,
  start: (search: WriteSearch) => void,
  isLasting = value === CHANGED_BY_CALLBACK,
): PossibleWrite[] {
  const writes: PossibleWrite[] = [];
  if (state.budget.isInVain || state.classGuesses.isSearchCostly(site)) return writes;
  const writeAt = (at = site): PossibleWrite => {
    writes.push(new PossibleWrite(state, value, at, isLasting));
    return writes.at(-1)!;
  };
  // The wiring is complete before a constructor runs, so only flags and fields are at stake there.
  const isBrief = state.isCreating || state.classGuesses.isOverLimit || state.budget.areSearchesSpent(site);
  const writeSearch = new WriteSearch(state, writeAt, LIMITS[isBrief ? "briefWriteSearch" : "writeSearchSteps"].most);
  start(writeSearch);
  if (!isBrief) writeSearch.skippedCalls();
  state[isBrief ? "steps" : "writeSearchSteps"] += writeSearch.steps;
  if (writeSearch.steps > LIMITS.briefWriteSearch.most) state.classGuesses.noteCostlySearch(site);
  return writes;
}

/** Code that cannot be read may call the functions among these values at any time. */
export function allowForCallbacks(
  state: InterpreterState,
  handed: Value[],
  site: Site,
  { argument, self }: { argument?: Value; self?: Value } = {},
): void {
  state.steps += handed.length;
  if (handed.some(needsSearch))
    search(state, CHANGED_BY_CALLBACK, site, (writes) =>
      handed.forEach((value) => writes.callbacksIn(value, argument, self)),
    );
}

/** A `Proxy` is used, so its traps may run, with its target and with the values that it is given. */
export function allowForTraps(state: InterpreterState, proxy: UnknownValue, given: Value[], site: Site): void {
  if (!proxy.traps) return;
  const argument = either([...(proxy.within ?? []), ...given, BY_UNFINISHED], assume("unfollowed-write", site));
  allowForCallbacks(state, [proxy.traps], site, { argument });
}

const CONVERSIONS = ["[Symbol.toPrimitive]", "valueOf", "toString"];

/** An object that is used as a text or a number runs its own method. Gives the value back. */
export function allowForConversion(state: InterpreterState, value: Value): Value {
  for (const name of is(value, "object") ? CONVERSIONS : []) {
    const method = findProperty(value as ObjectValue, name)?.value;
    if (is(method, "function")) allowForCall(state, method, [], method.scope.site(method.syntax.at), value);
  }
  return value;
}

/** A call was not made, or not followed to its end. Gives the values that its result may be. */
export function allowForCall(state: InterpreterState, callee: Value, args: Value[], site: Site, self?: Value): Value {
  let result: Value;
  search(state, BY_UNFINISHED, site, (writes) => (result = writes.call(callee, args, self)));
  return result;
}

/** A value was spread or walked. An iterator may be used up by that, and an object of the user's runs its own method. */
export function iterateOver(state: InterpreterState, value: Value, site: Site): void {
  consume(value, site);
  if (!is(value, "array")) state.mayThrow();
  if (!is(value, "object") || value.items) return;
  const method = findProperty(value, "[Symbol.iterator]")?.value;
  for (const each of method ? [method] : partsOf(value.rest)) allowForCall(state, each, [], site, value);
}

/** A loop was left before its last turn. */
export function allowForTurns(state: InterpreterState, body: Statement[], scope: Scope, site: Site, item?: Item): void {
  search(state, BY_UNFINISHED, site, (writes) => writes.statements(body, scope, item));
}

/** Any of these files may load here. */
export function allowForFiles(state: InterpreterState, files: SourceFile[], site: Site): void {
  for (const file of files) search(state, BY_FILE, site, (writes) => writes.file(file));
}

/**
 * Runs one turn that stands for any number of them. All that the turn writes to is opened first, so that the turn takes
 * every branch which a later turn could take. `isLasting` says that further turns may come at any later time.
 */
export function asAnyTurn<Result>(
  state: InterpreterState,
  site: Site,
  describeTurn: (search: WriteSearch) => void,
  turn: () => Result,
  isLasting = false,
): Result {
  const lists = search(state, BY_LOOP, site, describeTurn, isLasting).flatMap(({ appendedTo }) => appendedTo);
  const lengths = lists.map(({ entries }) => entries.length);
  const result = turn();
  lists.forEach((list, index) => {
    // The turn has shown what it appends. To append the same class or object again changes no wiring.
    const [length, added] = [lengths[index]!, list.entries.slice(lengths[index])];
    const isShown = added.every(({ value }) => isWiring(optionsOf(value)));
    if (isShown && list.entries[length - 1]?.value === BY_LOOP) {
      const repeated = added.map((entry) => ({ ...entry, isSpread: true }));
      list.entries = [...list.entries.slice(0, length - 1), ...repeated];
    } else list.entries.push({ value: BY_LOOP, site, assumption: assume("unfollowed-write", site), isSpread: true });
  });
  return result;
}

function isWiring(options: Value[]): boolean {
  return options.some(isCompound) && options.every((each) => isCompound(each) || each === undefined);
}

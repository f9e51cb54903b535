import { assume } from "../../base/assumptions.js";
import { LIMITS } from "../../base/limits.js";
import type { Site } from "../../base/site.js";
import { destructuredTargets } from "../../facts/destructuring.js";
import type { Expression, Pattern } from "../../facts/syntax.js";
import { either, entriesFrom, mapOptions, optionsOf } from "../values/choices.js";
import { lineageOf } from "../values/classes.js";
import { findProperty, isPropertyHolder, keyOf } from "../values/properties.js";
import type { Scope, Variable } from "../values/scope.js";
import {
  arrayOf,
  COMPUTED_KEY,
  entryWith,
  externalMember,
  is,
  unknown,
  unknownWithin,
  type ArrayValue,
  type Entry,
  type ExternalValue,
  type Value,
} from "../values/value.js";
import { mayChange } from "./escape.js";
import { memberOf } from "./members.js";
import { modelOf } from "./modelled-calls.js";
import { mayOverwrite, storedProperties } from "./objects.js";
import { PossibleWrite, sourceOfResult, THROUGH_UNKNOWN } from "./open-places.js";
import type { InterpreterState } from "./state.js";
import { allowForCall, allowForCallbacks, allowForTraps } from "./unfollowed.js";
import { assigned, consume, made, mayRemove, willChangeList, writeEntry, writeVariable } from "./writes.js";

const DESTRUCTURED = "it is set by a destructuring assignment";

/** Declares the names of a pattern in `scope`. */
export function bind(state: InterpreterState, pattern: Pattern, value: Value, scope: Scope): void {
  if (typeof pattern === "string") {
    scope.variables.set(pattern, made(state, { value, madeUnder: state.assumption }));
    return;
  }
  const access = { site: scope.site(pattern.at), reader: scope.file };
  const taken: Value[] = [];
  for (const { key: written, target, fallback, rest } of pattern.elements) {
    const key = typeof written === "string" ? written : state.evaluate(written, scope);
    const part = rest
      ? mapOptions(value, (option) => restOf(option, Number(key), taken))
      : memberOf(state, value, key, access);
    taken.push(key);
    bind(state, target, withFallback(state, part, fallback, scope), scope);
  }
  consume(value, access.site);
}

function restOf(value: Value, index: number, takenKeys: Value[]): Value {
  if (is(value, "array")) return arrayOf(entriesFrom(value.entries, index));
  if (!is(value, "object")) return value;
  const taken = takenKeys.map(keyOf);
  if (taken.includes(undefined)) return unknown("it is what is left by a property whose name is computed");
  return {
    kind: "object",
    properties: new Map(storedProperties(value).filter(([key]) => !taken.includes(key))),
    rest: value.rest,
  };
}

export function withFallback(
  state: InterpreterState,
  value: Value,
  fallback: Expression | undefined,
  scope: Scope,
): Value {
  if (!fallback) return value;
  return mapOptions(value, (option) =>
    option === undefined || is(option, "unloaded") ? state.evaluate(fallback, scope) : option,
  );
}

export function assign(
  state: InterpreterState,
  target: Expression,
  value: Value,
  scope: Scope,
  deletes = false,
): Value {
  if (target.kind === "name") {
    const variable = scope.find(target.name);
    if (variable) setVariable(state, variable, value);
  } else if (target.kind === "member") {
    const holder = state.evaluate(target.object, scope);
    const key = typeof target.key === "string" ? target.key : state.evaluate(target.key, scope);
    const site = scope.site(target.at);
    changeEach(state, holder, (each) =>
      changeEach(state, key, (name) =>
        deletes ? deleteMember(state, each, keyOf(name), site) : setMember(state, each, keyOf(name), value, site),
      ),
    );
  } else destructure(state, target, value, scope);
  return value;
}

/** `[a, b] = list` or `({ a, b } = object)`. A rest, a default or a computed key leaves its target open. */
function destructure(state: InterpreterState, pattern: Expression, value: Value, scope: Scope): void {
  const targets = destructuredTargets(pattern);
  if (pattern.kind !== "array" && pattern.kind !== "object") {
    for (const target of targets) assign(state, target, unknownWithin([value], DESTRUCTURED), scope);
    return;
  }
  const access = { site: scope.site(pattern.at), reader: scope.file };
  targets.forEach((target, index) => {
    const key = pattern.kind === "array" ? String(index) : pattern.properties[index]!.key;
    const part = typeof key === "string" && target.kind !== "spread" ? memberOf(state, value, key, access) : undefined;
    // The facts do not keep the default of `{ a = 1 }`.
    const isOpen = optionsOf(part).includes(undefined);
    assign(state, target, isOpen ? unknownWithin([value], DESTRUCTURED) : part, scope);
  });
  consume(value, access.site);
}

/** Of several objects that the holder may be, each may be the one that is left alone. */
export function changeEach(state: InterpreterState, holder: Value, change: (option: Value) => void): true {
  if (is(holder, "either")) state.withinChoice(holder, () => holder.options.forEach(change));
  else change(holder);
  return true;
}

function setVariable(state: InterpreterState, variable: Variable, value: Value): void {
  writeVariable(state, variable, assigned(state, variable.madeUnder, variable, value));
}

export function setMember(
  state: InterpreterState,
  holder: Value,
  key: string | undefined,
  value: Value,
  site: Site,
): void {
  if (is(holder, "unknown")) {
    if (key !== undefined) holder.onSet?.(key, site);
    allowForTraps(state, holder, [value], site);
    if (holder.within) new PossibleWrite(state, THROUGH_UNKNOWN, site).toMember(holder, key);
  } else if (is(holder, "array")) setItem(state, holder, key, { value, site });
  else if (key === undefined) setUnknownKey(state, holder, value, site);
  else if (is(holder, "external")) setOnExternal(state, holder, key, { value, site });
  else {
    const property = isPropertyHolder(holder) ? findProperty(holder, key) : undefined;
    if (is(holder, "object")) holder.onSet?.(key, site);
    // A write to a frozen object throws, or in sloppy code does nothing.
    if (is(holder, "object") && holder.isReadOnly) state.mayThrow();
    else if (property?.setter) state.callWith(property.setter, [value], site, holder);
    else storeProperty(state, holder, key, { value, site }, property?.value);
  }
}

/** Gives a holder a property of its own. `inherited` is the value that the holder shows if the write does not happen. */
export function storeProperty(
  state: InterpreterState,
  holder: Value,
  key: string,
  { value, site }: Entry,
  inherited?: Value,
): void {
  if (!isPropertyHolder(holder) && !is(holder, "function") && !is(holder, "symbol")) return;
  if (!holder.properties) state.willChange(holder);
  const properties = (holder.properties ??= new Map<string, Entry>());
  const madeUnder = "madeUnder" in holder ? holder.madeUnder : undefined;
  const before = properties.get(key);
  const mayStay = before?.assumption && state.assumption !== madeUnder ? state.assumption : undefined;
  writeEntry(state, properties, key, {
    value: assigned(state, madeUnder, before ?? { value: inherited }, value),
    site,
    assumption: mayStay,
    changesUnseen: before?.changesUnseen,
  });
}

function setUnknownKey(state: InterpreterState, holder: Value, value: Value, site: Site): void {
  if (is(holder, "external")) mayChange(state, value, [], site);
  if (!isPropertyHolder(holder)) return;
  state.willChange(holder);
  mayOverwrite(state, holder, value, site);
  const declared = is(holder, "object") && holder.instanceOf ? lineageOf(holder.instanceOf) : [];
  const names = declared.flatMap(({ syntax }) =>
    syntax.members.flatMap(({ role, name }) => (role === "setter" ? name : [])),
  );
  for (const key of [...(holder.setters?.keys() ?? []), ...names])
    allowForCall(state, findProperty(holder, key)?.setter, [value], site, holder);
  if (is(holder, "object")) holder.rest = unknownWithin([holder.rest, value].flatMap(withinOf), COMPUTED_KEY);
}

function withinOf(value: Value): Value[] {
  return is(value, "unknown") ? (value.within ?? []).slice(-LIMITS.choices.most) : [value];
}

function setOnExternal(state: InterpreterState, holder: ExternalValue, key: string, entry: Entry): void {
  state.willChange(holder);
  if (holder.args) (holder.written ??= new Map()).set(key, entry);
  const isModelled = holder.package !== "" && !holder.args && !!modelOf(state, externalMember(holder, key));
  const place = state.externalWrites.placeFor(holder, key, entry.value, isModelled);
  if (place) setVariable(state, place, entry.value);
  // A function that is stored on an object of a package is a handler, as in `socket.onmessage = …`.
  else if (is(entry.value, "function")) allowForCallbacks(state, [entry.value], entry.site);
  const source = sourceOfResult(state, holder);
  if (source) new PossibleWrite(state, THROUGH_UNKNOWN, entry.site).toMember(source, key);
}

/** Where the property may survive, or its absence would read as unknown, it is left to hold `undefined`. */
export function deleteMember(state: InterpreterState, holder: Value, key: string | undefined, site: Site): void {
  if (is(holder, "array")) {
    // Most methods skip the hole that is left.
    setItem(state, holder, key, { value: undefined, site });
    return mayRemove(holder, site, ({ value }) => optionsOf(value).includes(undefined));
  }
  if (key !== undefined && is(holder, "object")) storeProperty(state, holder, key, { value: undefined, site });
  else setMember(state, holder, key, undefined, site);
  if (key === undefined || !is(holder, "object") || holder.instanceOf || holder.onMissing || holder.rest !== undefined)
    return;
  if (holder.properties.get(key)?.value === undefined) writeEntry(state, holder.properties, key, undefined);
}

function setItem(state: InterpreterState, list: ArrayValue, key: string | undefined, { value, site }: Entry): void {
  willChangeList(state, list);
  state.steps += list.entries.length >> 4;
  const isCertain = state.assumption === list.madeUnder;
  const assumption = state.assumption ?? assume("list-change", site);
  const index = Number(key);
  if (key === "length") {
    const isExact = isCertain && typeof value === "number" && (value === 0 || hasExactPlaces(list.entries, value));
    if (isExact) list.entries = list.entries.slice(0, value);
    else mayRemove(list, site);
    if (typeof value === "number" && value > list.entries.length)
      list.entries.push({ value: undefined, site, assumption, isSpread: true });
  } else if (key !== undefined && !Number.isInteger(index)) {
    // A named property is no item.
  } else if (index <= list.entries.length - Number(!isCertain) && hasExactPlaces(list.entries, index + 1)) {
    const before = list.entries[index];
    list.entries[index] = { value: isCertain ? value : either([before?.value, value], assumption), site };
  } else {
    // The index is not known, or the places are not, so any item may be the one that is replaced.
    const mayReplace = (entry: Entry): Entry => entryWith(entry, either([entry.value, value], assumption));
    if (!(index >= list.entries.length) || list.entries.some(({ isSpread }) => isSpread))
      list.entries = list.entries.map(mayReplace);
    const hole = { value: undefined, site, assumption, isSpread: true };
    if (index > list.entries.length) list.entries.push(hole);
    if (list.entries.at(-1)?.value !== value || !list.entries.at(-1)?.isSpread)
      list.entries.push({ value, site, assumption, isSpread: key === undefined });
  }
}

/** Whether the first `count` entries are surely at their indexes. */
function hasExactPlaces(entries: Entry[], count: number): boolean {
  for (let index = 0; index < count && index < entries.length; index++)
    if (entries[index]!.assumption || entries[index]!.isSpread) return false;
  return true;
}

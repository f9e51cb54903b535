import { assume } from "../../base/assumptions.js";
import type { Assumption } from "../../base/caveat.js";
import type { Site } from "../../base/site.js";
import { either, optionsOf } from "../values/choices.js";
import {
  entryUnder,
  is,
  isCompound,
  objectOf,
  unknown,
  valuesOf,
  type ArrayValue,
  type Compound,
  type Entry,
  type ObjectValue,
  type Value,
} from "../values/value.js";
import { isPlainObject, partsOf } from "./open-places.js";
import type { InterpreterState } from "./state.js";
import { willChangeList, writeEntry } from "./writes.js";

const CHANGED = unknown("it is handed to code that could not be read, which may change it");

/** Notes that code which cannot be read is handed these values, and so gets hold of all that they hold. */
export function escape(state: InterpreterState, handed: Value[], site: Site, receiver?: Value): void {
  if (!state.api.onEscape && !state.unescapedInstances?.size) return;
  const held = [receiver];
  getHoldOf(state, [...handed], held, site);
  getHoldOf(state, held, held, site);
}

/** Both lists grow as they are read. An instance keeps its fields to itself, so those are only `held`, not handed. */
function getHoldOf(state: InterpreterState, values: Value[], held: Value[], site: Site): void {
  const isHanded = values !== held;
  for (const value of values) {
    // Most of what escapes is unknown already, and would only fill the table.
    if (!isCompound(value) || value.kind === "unknown") continue;
    state.unescapedInstances?.delete(value.kind === "function" ? value.scope.frame.self : value);
    if (!mayHoldValues(value) && !isWatched(state, value)) continue;
    const wasHanded = state.escaped.get(value);
    if (wasHanded === true || wasHanded === isHanded) continue;
    state.escaped.set(value, isHanded);
    state.api.onEscape?.(value, site, isHanded);
    for (const part of partsOf(value)) (value.kind === "object" && value.instanceOf ? held : values).push(part);
  }
}

/** A container stands behind a function of ours or a value of its package, and never behind the user's own code. */
function isWatched({ api }: InterpreterState, value: Compound): boolean {
  return !!api.onEscape && (value.kind === "native" || (value.kind === "external" && !!api.isContainerApi?.(value)));
}

function mayHoldValues({ kind }: Compound): boolean {
  return kind === "either" || kind === "object" || kind === "array";
}

/**
 * Code that cannot be read may change `target` at any depth. What is there may stay, so each part becomes a choice.
 * The call's other arguments are the likeliest replacements, as in `merge(target, overrides)`, so they join the choice.
 */
export function mayChange(state: InterpreterState, target: Value, others: Value[], site: Site): void {
  const assumption = assume("handed-over", site);
  const visited = new Set<Value>();
  // The list grows as it is read.
  const changes = [{ holder: target, sources: withPathAsObject(others, site) }];
  for (const { holder, sources } of changes) {
    for (const option of optionsOf(holder)) {
      if (visited.has(option)) continue;
      visited.add(option);
      if (is(option, "array")) changes.push(...changeList(state, option, sources, site, assumption));
      else if (is(option, "object") && !option.isFrozen)
        changes.push(...changeObject(state, option, sources, assumption));
    }
    state.steps++;
    if (state.budget.isSpent(site)) return;
  }
}

interface Change {
  holder: Value;
  sources: Value[];
}

/** `set(target, "a.b", value)` may do what `merge(target, { a: { b: value } })` does. */
function withPathAsObject(others: Value[], site: Site): Value[] {
  const [path, value] = others;
  if (typeof path !== "string" || others.length !== 2) return others;
  return [path.split(".").reduceRight((inner: Value, key) => objectOf({ [key]: inner }, site), value), value];
}

function changeList(
  state: InterpreterState,
  list: ArrayValue,
  sources: Value[],
  site: Site,
  assumption: Assumption,
): Change[] {
  const changes = list.entries.flatMap(({ value }) => (isCompound(value) ? { holder: value, sources: [] } : []));
  const offered = sources.flatMap((source) => (is(source, "array") ? valuesOf(source.entries) : source));
  const added = [...offered.filter((value) => is(value, "class")), CHANGED]
    .filter((value) => !list.entries.some((entry) => entry.value === value))
    .map((value): Entry => ({ value, site, isSpread: value === CHANGED }));
  willChangeList(state, list);
  list.entries = [...list.entries, ...added].map((entry) => entryUnder(entry, assumption));
  return changes;
}

function changeObject(
  state: InterpreterState,
  object: ObjectValue,
  sources: Value[],
  assumption: Assumption,
): Change[] {
  const tables = sources.filter((source) => is(source, "object") && !source.items) as ObjectValue[];
  // An instance looks after its own fields, so only those that the call names are in doubt.
  const isPlain = isPlainObject(object);
  const keys = new Set([...(isPlain ? [object] : []), ...tables].flatMap(({ properties }) => [...properties.keys()]));
  const changes = [...keys].map((key): Change => {
    const before = object.properties.get(key);
    const offered = tables.flatMap(({ properties }) => properties.get(key) ?? []);
    const values = offered.map(({ value }) => value);
    const { site } = (before ?? offered[0])!;
    const value = either([before?.value, ...values, CHANGED], assumption);
    writeEntry(state, object.properties, key, { ...before, value, site });
    return { holder: before?.value, sources: values };
  });
  if (isPlain) {
    state.willChange(object);
    object.rest ??= CHANGED;
  }
  for (const [key, item] of object.items ?? [])
    writeEntry(state, object.items!, key, { ...item, value: either([item.value, CHANGED], assumption) });
  return changes;
}

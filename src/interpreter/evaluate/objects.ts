import { assume } from "../../base/assumptions.js";
import type { Site } from "../../base/site.js";
import { existsAtRunTime } from "../files/erasure.js";
import { readExport } from "../load/read-import.js";
import { either } from "../values/choices.js";
import { isKeyOfSymbol } from "../values/identity.js";
import { mayBeAbsent } from "../values/presence.js";
import type { PropertyHolder } from "../values/properties.js";
import {
  entryUnder,
  entryWith,
  is,
  isCompound,
  unknown,
  type Entry,
  type ObjectValue,
  type Value,
} from "../values/value.js";
import type { InterpreterState } from "./state.js";
import { writeEntry } from "./writes.js";

const OVERWRITTEN = unknown("it may be replaced by a property of an object that is not known");

/** A value's own enumerable properties, or nothing if they are not known. */
export function ownProperties(state: InterpreterState, value: Value, site: Site): [string, Entry][] | undefined {
  if (is(value, "object")) {
    const computed = [...(value.getters ?? [])].flatMap(([key, getter]): [string, Entry][] =>
      value.hidden?.has(key) ? [] : [[key, { value: state.call(getter, [], site, value), site }]],
    );
    return [...storedProperties(value), ...computed];
  }
  if (is(value, "array")) return value.entries.map((entry, index) => [String(index), entry]);
  if (!is(value, "namespace")) return isCompound(value) && value.kind !== "unloaded" ? undefined : [];
  const { names } = state.sources;
  const { source } = value.file;
  const nameRead = { reader: state.loading.at(-1) ?? value.file, site };
  // Listing a namespace is no failure in itself; what is undefined in it fails where it is used.
  const failures = state.failures.length;
  const properties = names
    .allExported(source)
    .filter((name) => existsAtRunTime(names.exported(source, name), value.file.build.inlinesConstEnums))
    .map((name): [string, Entry] => [name, { value: readExport(state, source, name, nameRead), site }]);
  if (value.file.build.modules === "commonjs") state.failures.length = failures;
  // A name that a barrel has not copied yet is not among its properties at all.
  return properties.filter(([, entry]) => !(is(entry.value, "unloaded") && entry.value.read.isThroughBarrel));
}

/** The values as they now are. A namespace's own entries are its variables, which a copy must not follow. */
export function storedProperties({ properties, hidden }: ObjectValue): [string, Entry][] {
  const stored: [string, Entry][] = [];
  properties.forEach((entry, key) => hidden?.has(key) || stored.push([key, entryWith(entry, entry.value)]));
  return stored;
}

/** The properties as `Object.entries` and `for…in` list them: indexes first, and no symbols. */
export function listedProperties(state: InterpreterState, value: Value, site: Site): [string, Entry][] | undefined {
  const properties = ownProperties(state, value, site);
  state.steps += properties?.length ?? 0;
  if (!properties || !is(value, "object")) return properties;
  const rank = (key: string): number => (/^(?:0|[1-9]\d{0,8})$/.test(key) ? Number(key) : Number.MAX_SAFE_INTEGER);
  return properties
    .filter(([key]) => !isKeyOfSymbol(key))
    .map(([key, entry]): [string, Entry] => [key, entryUnder(entry, mayBeAbsent(entry))])
    .sort(([a], [b]) => rank(a) - rank(b));
}

/** The value of a property once `entry` is copied over `previous`. */
export function copiedOver(previous: Entry | undefined, entry: Entry): Entry {
  const guess = previous && mayBeAbsent(entry);
  return guess ? { value: either([previous.value, entry.value], guess), site: entry.site } : entry;
}

/** `{ ...target, ...source }`, written into `target`. */
export function copyProperties(state: InterpreterState, target: ObjectValue, source: Value, site: Site): void {
  state.willChange(target);
  if (is(source, "either")) {
    const copies = source.options.map((option) => {
      const copy = { ...target, properties: new Map(target.properties) };
      copyProperties(state, copy, option, site);
      target.rest ??= copy.rest;
      return copy.properties;
    });
    state.steps += copies.length * target.properties.size;
    for (const [key, entry] of new Map(copies.flatMap((copy) => [...copy]))) {
      target.properties.set(key, {
        ...entry,
        value: either(
          copies.map((copy) => copy.get(key)?.value),
          source.assumption,
        ),
      });
    }
    return;
  }
  const properties = ownProperties(state, source, site);
  state.steps += properties?.length ?? 0;
  const rest = properties ? (is(source, "object") ? source.rest : undefined) : source;
  if (rest !== undefined) {
    mayOverwrite(state, target, OVERWRITTEN, site);
    target.rest = rest;
  }
  for (const [key, entry] of properties ?? [])
    target.properties.set(key, copiedOver(target.properties.get(key), entry));
}

/** Properties whose names are not known are being set, so any that the object has may be among them. */
export function mayOverwrite(state: InterpreterState, holder: PropertyHolder, replacement: Value, site: Site): void {
  if (is(holder, "object") && holder.items) return;
  const assumption = assume("overwritten", site);
  state.willChange(holder);
  holder.overwrittenUnder ??= assumption;
  const isPlain = is(holder, "object") && !holder.instanceOf;
  state.steps += holder.properties.size;
  for (const [key, entry] of holder.properties) {
    // Options are copied onto an instance to set its flags, and not to replace its dependencies.
    if (isPlain || !isCompound(entry.value))
      writeEntry(state, holder.properties, key, { ...entry, value: either([entry.value, replacement], assumption) });
  }
}

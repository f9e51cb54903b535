import { assume } from "../../base/assumptions.js";
import type { Assumption } from "../../base/caveat.js";
import { CONVENTIONS } from "../../base/conventions.js";
import { LIMITS } from "../../base/limits.js";
import type { Site } from "../../base/site.js";
import { mergeLists } from "./merge-lists.js";
import {
  arrayOf,
  entriesAt,
  entryUnder,
  is,
  isCompound,
  pastLimit,
  unknown,
  unknownWithin,
  type EitherValue,
  type Entry,
  type ExternalValue,
  type ObjectValue,
  type Value,
} from "./value.js";

/** The value that is one of `values`, depending on what is assumed. */
export function either(values: Value[], assumption: Assumption): Value {
  if (values.length === 1) return values[0];
  if (values.length === 2 && !is(values[0], "either") && !is(values[1], "either"))
    return eitherOfTwo(values[0], values[1], assumption);
  const options: Value[] = [];
  let hasBlank = false;
  for (const value of values) {
    const inner = is(value, "either") ? value.options : undefined;
    for (let index = 0; index < (inner?.length ?? 1); index++) {
      const option = inner ? inner[index] : value;
      // One unknown stands for all, or each operation on the choice would be repeated for nothing.
      const blank = isBlank(option);
      if (blank ? !hasBlank : !options.includes(option)) options.push(option);
      hasBlank ||= blank;
    }
    if (options.length > LIMITS.choices.most) return beyondChoices(values.flatMap(optionsOf), assumption);
  }
  return options.length > 1 ? { kind: "either", options, assumption } : options[0];
}

/** Too many lists become one list, so that an entry which all of them hold stays known beside any number of flags. */
function beyondChoices(options: Value[], assumption: Assumption): Value {
  const lists = options.flatMap((option) => (is(option, "array") && !option.isSet ? [option.entries] : []));
  const merged = lists.length === options.length ? mergeLists(lists, assumption) : undefined;
  return merged && merged.length <= LIMITS.listLength.most
    ? arrayOf(merged)
    : unknownWithin(options, pastLimit("choices").reason);
}

/** Most choices are this simple. */
function eitherOfTwo(first: Value, second: Value, assumption: Assumption): Value {
  if (first === second || (isBlank(first) && isBlank(second))) return first;
  return { kind: "either", options: [first, second], assumption };
}

function isBlank(value: Value): boolean {
  return is(value, "unknown") && !value.onMember && !value.onCall && !value.within && !value.isObject;
}

export function optionsOf(value: Value): Value[] {
  return is(value, "either") ? value.options : [value];
}

export function mapOptions(value: Value, transform: (option: Value) => Value): Value {
  return is(value, "either") ? either(value.options.map(transform), value.assumption) : transform(value);
}

/** An entry for each thing that this one may be. */
export function alternativesOf(entry: Entry): Entry[] {
  const { value } = entry;
  if (!is(value, "either")) return [entry];
  return value.options.map((option) => ({
    value: option,
    site: entry.site,
    assumption: entry.assumption ?? value.assumption,
    isSpread: entry.isSpread,
  }));
}

/** The entries that spreading a value gives. A list that is not known stands as one entry for all that it holds. */
export function spreadEntries(list: Entry): Entry[] {
  if (is(list.value, "array") && !list.assumption) return list.value.entries.slice();
  const { value, site, assumption } = list;
  const lists = optionsOf(value).map((option) => {
    const entries = is(option, "array") ? option.entries : is(option, "object") && pairsOf(option);
    if (typeof option === "string") return entriesAt(site, [...option]);
    return entries || (isCompound(option) ? [{ value: option, site, isSpread: true }] : []);
  });
  const entries = is(value, "either") ? mergeLists(lists, assumption ?? value.assumption) : lists.flat();
  return assumption ? entries.map((entry) => entryUnder(entry, assumption)) : entries;
}

/** The item at an index. If an entry up to there may be absent, any later one may take its place. */
export function itemAt(entries: Entry[], index: number): Value {
  const guess = firstAssumption(entries, index + 1);
  if (!guess) return entries[index]?.value;
  const spread = entries.findIndex(({ isSpread }) => isSpread);
  const first = spread < 0 ? index : Math.min(index, spread);
  return either([...entries.slice(first).map(({ value }) => value), undefined], guess);
}

/** The entries from an index on, of which any may be lost if an earlier one is absent. */
export function entriesFrom(entries: Entry[], index: number): Entry[] {
  const guess = firstAssumption(entries, index);
  if (!guess) return entries.slice(index);
  const spread = entries.findIndex(({ isSpread }) => isSpread);
  return entries.slice(spread < 0 ? index : Math.min(index, spread)).map((entry) => entryUnder(entry, guess));
}

function firstAssumption(entries: Entry[], count: number): Assumption | undefined {
  for (let index = 0; index < count && index < entries.length; index++) {
    const { assumption, isSpread, site } = entries[index]!;
    if (assumption) return assumption;
    // A spread that ends the list moves no later entry, and stands for its own first item.
    if (isSpread && (index < count - 1 || index < entries.length - 1)) return assume("condition", site);
  }
  return undefined;
}

/** `[key, value]`. */
export function pair(key: Value, entry: Entry, site: Site): Value {
  return arrayOf([
    { value: key, site },
    { value: entry.value, site: entry.site },
  ]);
}

/** The pairs that iterating over a `Map` gives. */
function pairsOf({ items }: ObjectValue): Entry[] | undefined {
  return items && Array.from(items.values(), (item) => ({ ...item, value: pair(item.key, item, item.site) }));
}

/** All that a list may hold, with each choice opened up. */
export function listedEntries(list: Entry | undefined): Entry[] {
  const entries = list ? spreadEntries(list) : [];
  return entries.some(({ value }) => is(value, "either")) ? entries.flatMap(alternativesOf) : entries;
}

/** The same, through lists within lists. */
export function flattenedEntries(list: Entry | undefined): Entry[] {
  let count = 0;
  const flatten = (outer: Entry | undefined, around: Value[]): Entry[] =>
    listedEntries(outer).flatMap((entry) => {
      count++;
      if (!is(entry.value, "array")) return entry;
      const limit = around.length > LIMITS.nesting.most ? "nesting" : count > LIMITS.listLength.most && "listLength";
      if (limit) return { ...entry, value: pastLimit(limit) };
      // A list may hold itself.
      return around.includes(entry.value) ? [] : flatten(entry, [...around, entry.value]);
    });
  return flatten(list, []);
}

/** A property of an object literal, or of each of the objects that the value may be. */
export function propertyEntry(holder: Value, key: string): Entry | undefined {
  if (is(holder, "object")) return holder.properties.get(key);
  return is(holder, "either") ? propertyOfChoice(holder, key) : undefined;
}

function propertyOfChoice(holder: EitherValue, key: string): Entry | undefined {
  const entries = holder.options.map((option) => propertyEntry(option, key));
  const site: Site | undefined = entries.find(Boolean)?.site;
  return (
    site && {
      value: either(
        entries.map((entry) => entry?.value),
        holder.assumption,
      ),
      site,
    }
  );
}

/** Whether a value counts as true, or undefined if that cannot be told. */
export function truthOf(value: Value): boolean | undefined {
  if (!isCompound(value)) return Boolean(value);
  switch (value.kind) {
    case "unloaded":
      return false;
    case "unknown":
      return value.isObject;
    case "external":
      return value.isInstance || isClassOfPackage(value) ? true : undefined;
    case "either":
      return agreed(value.options.map(truthOf));
    default:
      return true;
  }
}

function isClassOfPackage({ package: from, parent, name }: ExternalValue): boolean {
  return from !== "" && !parent && CONVENTIONS.className.pattern.test(name);
}

/** Whether not even the kind of a value is known. */
export function isOpaque(value: Value): boolean {
  return is(value, "unknown") || truthOf(value) === undefined;
}

export function isNullish(value: Value): boolean | undefined {
  if (is(value, "either")) return agreed(value.options.map(isNullish));
  if (!isCompound(value)) return value === undefined || value === null;
  return is(value, "unloaded") || (truthOf(value) === undefined ? undefined : false);
}

function agreed(answers: (boolean | undefined)[]): boolean | undefined {
  return answers.every((answer) => answer === answers[0]) ? answers[0] : undefined;
}

/** The value that the author meant, even if it was read too early. */
export function intendedValue(value: Value): Value {
  const meant = is(value, "unloaded") ? value.intended() : value;
  return is(meant, "unloaded") ? unknown(`\`${meant.read.name}\` is never initialised`) : meant;
}

/** The entries, and all that their lists, objects and calls of packages hold at any depth. Each is opened once. */
export function nestedEntries(roots: Entry[], isOpened: (entry: Entry) => boolean = () => true): Entry[] {
  const [found, opened]: [Entry[], Set<Value>] = [[], new Set()];
  const pending = roots.toReversed();
  for (let entry = pending.pop(); entry; entry = pending.pop()) {
    const { value } = entry;
    found.push(entry);
    if (opened.has(value) || !isOpened(entry)) continue;
    opened.add(value);
    const inner = is(value, "object") ? [...value.properties.values()] : is(value, "array") ? value.entries : [];
    for (const each of (is(value, "external") ? (value.args ?? []) : inner).toReversed()) pending.push(each);
  }
  return found;
}

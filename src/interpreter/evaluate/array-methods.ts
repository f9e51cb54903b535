import type { Site } from "../../base/site.js";
import { alternativesOf, either, flattenedEntries, spreadEntries, truthOf } from "../values/choices.js";
import { identityOf } from "../values/identity.js";
import {
  arrayOf,
  is,
  native,
  unknown,
  type ArrayValue,
  type Entry,
  type NativeCall,
  type Value,
} from "../values/value.js";
import { callWith } from "./calls.js";
import { equals, joinText } from "./operators.js";
import { branchAssumption, LIMITS, type Run } from "./state.js";

type ArrayMethod = (run: Run, list: ArrayValue, call: NativeCall) => Value;

const NOT_EXACT = "it depends on a list that is not fully known";

export function arrayMember(run: Run, list: ArrayValue, key: string): Value {
  if (key === "length" || key === "size") return isExact(list.entries) ? list.entries.length : unknown(NOT_EXACT);
  if (/^\d+$/.test(key)) return itemAt(list, Number(key));
  const method = Object.hasOwn(METHODS, key) ? METHODS[key] : undefined;
  if (!method) return unknown(`it comes from the list method ${key}(), which is not evaluated`);
  return native((call) => {
    run.steps += key === "push" ? 1 : list.entries.length;
    return list.entries.length > LIMITS.listLength ? unknown(NOT_EXACT) : method(run, list, call);
  });
}

/** An unknown entry may stand for a whole list that was spread, so it makes positions inexact too. */
function isExact(entries: Entry[]): boolean {
  return entries.every(({ assumption, value }) => !assumption && !is(value, "unknown"));
}

function itemAt({ entries }: ArrayValue, index: number): Value {
  const doubt = entries.slice(0, index + 1).find(({ assumption }) => assumption)?.assumption;
  return doubt ? either([...entries.slice(index).map(({ value }) => value), undefined], doubt) : entries[index]?.value;
}

export function withoutRepeats(entries: Entry[]): Entry[] {
  const seen = new Set<string>();
  return entries.filter(({ value, assumption }) => {
    const identity = identityOf(value);
    if (seen.has(identity)) return false;
    if (!assumption) seen.add(identity);
    return true;
  });
}

/** Calls the callback on each item, under the condition on which the item is there. */
function eachResult(run: Run, entries: Entry[], { args: [callback], site }: NativeCall): [Entry, Value][] {
  const whole = arrayOf(entries);
  return entries.map((entry, index) => [
    entry,
    run.assuming(entry.assumption, () => callWith(run, callback, [entry.value, index, whole], site)),
  ]);
}

function filter(run: Run, list: ArrayValue, call: NativeCall): Entry[] {
  return eachResult(run, list.entries.flatMap(alternativesOf), call).flatMap(([entry, result]) => {
    // `filter(Boolean)` drops the choices that were left out, not what a package's function returned.
    const isKept = is(call.args[0], "outside") && is(entry.value, "outside") ? true : truthOf(result);
    if (isKept !== undefined) return isKept ? [entry] : [];
    return [{ ...entry, assumption: entry.assumption ?? branchAssumption(call.site) }];
  });
}

function mapped(run: Run, list: ArrayValue, call: NativeCall): Entry[] {
  return eachResult(run, [...list.entries], call).map(([entry, value]) => ({ ...entry, value }));
}

function opened(entries: Entry[]): Entry[] {
  return entries
    .flatMap(alternativesOf)
    .flatMap((entry) => (is(entry.value, "array") ? spreadEntries(entry) : [entry]));
}

function add(run: Run, list: ArrayValue, entries: Entry[], index: number): Value {
  const assumption = run.assumption === list.madeUnder ? undefined : run.assumption;
  for (const entry of entries)
    list.entries.splice(index++, 0, { ...entry, assumption: entry.assumption ?? assumption });
  if (list.isSet) list.entries = withoutRepeats(list.entries);
  return list.isSet ? list : unknown(NOT_EXACT);
}

/** After a change that is not followed, each item may or may not be left. */
export function mayRemove(list: ArrayValue, site: Site): Value {
  const assumption = { text: "this leaves the item in the list", site };
  list.entries = list.entries.map((entry) => ({ ...entry, assumption: entry.assumption ?? assumption }));
  return unknown(NOT_EXACT);
}

function anyTrue(answers: [Entry, boolean | undefined][]): Value {
  if (answers.some(([entry, answer]) => answer && !entry.assumption)) return true;
  return answers.every(([, answer]) => answer === false) ? false : unknown(NOT_EXACT);
}

const includes: ArrayMethod = (_, list, { args }) =>
  anyTrue(list.entries.map((entry) => [entry, equals(entry.value, args[0])]));
const copy: ArrayMethod = (run, list) => arrayOf([...list.entries], run.assumption);

const METHODS: Record<string, ArrayMethod> = {
  push: (run, list, { entries }) => add(run, list, entries, list.entries.length),
  add: (run, list, { entries }) => add(run, list, entries, list.entries.length),
  unshift: (run, list, { entries }) => add(run, list, entries, 0),
  concat: (run, list, { entries }) => arrayOf([...list.entries, ...opened(entries)], run.assumption),
  map: (run, list, call) => arrayOf(mapped(run, list, call), run.assumption),
  flatMap: (run, list, call) => arrayOf(opened(mapped(run, list, call)), run.assumption),
  flat: (run, list, { args, site }) =>
    arrayOf(args.length > 0 ? flattenedEntries({ value: list, site }) : opened(list.entries), run.assumption),
  filter: (run, list, call) => arrayOf(filter(run, list, call), run.assumption),
  forEach: (run, list, call) => void mapped(run, list, call),
  includes,
  has: includes,
  values: copy,
  toSorted: copy,
  sort: (_, list) => list,
  reverse: (_, list) => (list.entries.reverse(), list),
  some: (run, list, call) =>
    anyTrue(eachResult(run, list.entries, call).map(([entry, result]) => [entry, truthOf(result)])),
  find: (run, list, call) => itemAt(arrayOf(filter(run, list, call)), 0),
  pop: (run, list, { site }) =>
    run.assumption === list.madeUnder && isExact(list.entries) ? list.entries.pop()?.value : mayRemove(list, site),
  shift: (run, list, { site }) =>
    run.assumption === list.madeUnder && isExact(list.entries) ? list.entries.shift()?.value : mayRemove(list, site),
  delete: (_, list, { site }) => mayRemove(list, site),
  splice: (run, list, { args, entries, site }) => {
    if (args[1] !== 0) mayRemove(list, site);
    return add(run, list, entries.slice(2), typeof args[0] === "number" ? args[0] : list.entries.length);
  },
  slice: (run, list, { args }) => {
    const isKnown = args.length === 0 || (isExact(list.entries) && args.every((arg) => typeof arg === "number"));
    return isKnown ? arrayOf(list.entries.slice(...(args as number[])), run.assumption) : unknown(NOT_EXACT);
  },
  join: (_, list, { args: [separator = ","], site }) =>
    isExact(list.entries)
      ? joinText(list.entries.flatMap(({ value }) => [separator, value]).slice(1), site)
      : unknown(NOT_EXACT),
  reduce: (run, list, { args, site }) => {
    const [first, ...rest] = args.length > 1 ? [{ value: args[1], site }, ...list.entries] : list.entries;
    return rest.reduce((total: Value, { value, assumption }: Entry, index) => {
      const next = run.assuming(assumption, () => callWith(run, args[0], [total, value, index], site));
      return assumption ? either([total, next], assumption) : next;
    }, first?.value);
  },
};

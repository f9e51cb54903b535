import { assume } from "../../base/assumptions.js";
import type { Assumption } from "../../base/caveat.js";
import { LIMITS } from "../../base/limits.js";
import { compareText, type Site } from "../../base/site.js";
import { alternativesOf, either, flattenedEntries, itemAt, pair, spreadEntries, truthOf } from "../values/choices.js";
import { equals } from "../values/comparison.js";
import { identityOf } from "../values/identity.js";
import {
  arrayOf,
  entryUnder,
  entryWith,
  is,
  isCompound,
  native,
  NOT_KNOWN,
  pastLimit,
  unknown,
  type ArrayValue,
  type Entry,
  type NativeCall,
  type Value,
} from "../values/value.js";
import { joinText } from "./operators.js";
import type { InterpreterState } from "./state.js";

type ArrayMethod = (state: InterpreterState, list: ArrayValue, call: NativeCall) => Value;

const NOT_EXACT = "it depends on a list that is not fully known";

export function arrayMember(state: InterpreterState, list: ArrayValue, key: string): Value {
  if (key === (list.isSet ? "length" : "size")) return undefined;
  if (key === "length" || key === "size") return isExact(list.entries) ? list.entries.length : unknown(NOT_EXACT);
  if (/^\d+$/.test(key)) return itemAt(list.entries, Number(key));
  const method = Object.hasOwn(METHODS, key) ? METHODS[key] : undefined;
  if (!method)
    return {
      kind: "unknown",
      reason: `it comes from the list method \`${key}()\`, which is not evaluated`,
      member: key,
    };
  return native((call) => {
    if (is(call.args[0], "function") && !state.isWorthRepeating(list.entries.length, call.args[0], list))
      return pastLimit(state.patience);
    state.steps += key === "push" ? 1 : list.entries.length;
    return state.limits.isOver("listLength", list.entries.length, call.site)
      ? pastLimit("listLength")
      : method(state, list, call);
  });
}

/** An unknown entry may stand for a whole list that was spread, so it makes positions inexact too. */
function isExact(entries: Entry[]): boolean {
  return entries.every(({ assumption, value }) => !assumption && !is(value, "unknown"));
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

/**
 * Calls the callback on each item, under the condition on which the item is there. A search ends at the first result
 * whose truth is `endsAt`, so each later call rests on the doubt about those before it.
 */
function eachResult(
  state: InterpreterState,
  list: ArrayValue,
  { args: [callback], site }: NativeCall,
  { endsAt, open = (entry) => [entry] }: { endsAt?: boolean; open?: (entry: Entry) => Entry[] } = {},
): [Entry, Value][] {
  const results: [Entry, Value][] = [];
  let isCounted = true;
  let mayHaveEnded: Assumption | undefined;
  for (const [index, item] of [...list.entries].entries()) {
    for (const entry of open(item)) {
      const key = list.isSet ? entry.value : isCounted ? index : unknown(NOT_EXACT);
      const result = state.assuming(entry.assumption ?? mayHaveEnded, () =>
        state.callWith(callback, [entry.value, key, list], site),
      );
      results.push([entry, result]);
      if (endsAt === undefined || truthOf(result) === !endsAt) continue;
      if (truthOf(result) === endsAt && !entry.assumption) return results;
      mayHaveEnded ??= entry.assumption ?? assume("condition", site);
    }
    isCounted &&= !item.assumption;
  }
  return results;
}

function filter(state: InterpreterState, list: ArrayValue, call: NativeCall, endsAt?: true): Entry[] {
  return eachResult(state, list, call, { endsAt, open: alternativesOf }).flatMap(([entry, result]) => {
    // `filter(Boolean)` drops the choices that were left out, not what a package's function returned.
    const isKept = is(call.args[0], "external") && is(entry.value, "external") ? true : truthOf(result);
    if (isKept !== undefined) return isKept ? [entry] : [];
    return [entryUnder(entry, assume("condition", call.site))];
  });
}

function mapped(state: InterpreterState, list: ArrayValue, call: NativeCall): Entry[] {
  return eachResult(state, list, call).map(([entry, value]) => entryWith(entry, value));
}

function opened(entries: Entry[]): Entry[] {
  return entries
    .flatMap(alternativesOf)
    .flatMap((entry) => (is(entry.value, "array") && !entry.value.isSet ? spreadEntries(entry) : [entry]));
}

function flattened(list: ArrayValue, { args: [depth = 1], site }: NativeCall): Entry[] {
  // A depth that is not a small number is `Infinity` in practice.
  if (typeof depth !== "number" || depth > LIMITS.nesting.most) return flattenedEntries({ value: list, site });
  let entries = [...list.entries];
  for (let level = 0; level < depth && entries.length <= LIMITS.listLength.most; level++) entries = opened(entries);
  return entries;
}

function add(state: InterpreterState, list: ArrayValue, entries: Entry[], index: number): Value {
  const assumption = state.assumption === list.madeUnder ? undefined : state.assumption;
  for (const entry of entries) {
    if (index === list.entries.length) list.entries.push(entryUnder(entry, assumption));
    else list.entries.splice(index, 0, entryUnder(entry, assumption));
    index++;
  }
  if (list.isSet) list.entries = withoutRepeats(list.entries);
  return list.isSet ? list : unknown(NOT_EXACT);
}

/** After a change that is not followed, each item may or may not be left. */
export function mayRemove(list: ArrayValue, site: Site, mayGo: (entry: Entry) => boolean = () => true): Value {
  const assumption = assume("list-change", site);
  list.entries = list.entries.map((entry) =>
    entry.assumption || !mayGo(entry) ? entry : entryUnder(entry, assumption),
  );
  return unknown(NOT_EXACT);
}

function anyTrue(answers: [Entry, boolean | undefined][]): Value {
  if (answers.some(([entry, answer]) => answer && !entry.assumption)) return true;
  return answers.every(([, answer]) => answer === false) ? false : unknown(NOT_EXACT);
}

function negated(answer: boolean | undefined): boolean | undefined {
  return answer === undefined ? undefined : !answer;
}

function reduce(state: InterpreterState, list: ArrayValue, { args, site }: NativeCall, isFromRight = false): Value {
  const isCounted = list.entries.every(({ assumption }) => !assumption);
  const items = list.entries.map((entry, index) => ({ entry, index: isCounted ? index : unknown(NOT_EXACT) }));
  if (isFromRight) items.reverse();
  const first = args.length > 1 ? args[1] : items.shift()?.entry.value;
  return items.reduce((total: Value, { entry: { value, assumption }, index }) => {
    const next = state.assuming(assumption, () => state.callWith(args[0], [total, value, index, list], site));
    return assumption ? either([total, next], assumption) : next;
  }, first);
}

/** Sorts as JavaScript does. If any comparison is not known, then no item's place is. */
function sorted(state: InterpreterState, list: ArrayValue, { args: [compare], site }: NativeCall): Entry[] {
  let isKnown = true;
  const entries = list.entries.toSorted(({ value: a }, { value: b }) => {
    if (!isKnown) return 0;
    const byText = isCompound(a) || isCompound(b) ? undefined : compareText(String(a), String(b));
    const order = compare === undefined ? byText : state.callWith(compare, [a, b], site);
    isKnown = typeof order === "number";
    return typeof order === "number" ? order : 0;
  });
  return isKnown ? entries : inUnknownOrder(list.entries, site);
}

function inUnknownOrder(entries: Entry[], site: Site): Entry[] {
  const assumption = assume("list-order", site);
  return entries.map((entry) => entryUnder(entry, assumption));
}

function reordered(state: InterpreterState, list: ArrayValue, entries: Entry[], site: Site): ArrayValue {
  list.entries = state.assumption === list.madeUnder ? entries : inUnknownOrder(entries, site);
  return list;
}

const includes: ArrayMethod = (_, list, { args }) =>
  args.length > 1 ? unknown(NOT_KNOWN) : anyTrue(list.entries.map((entry) => [entry, equals(entry.value, args[0])]));
const copy: ArrayMethod = (state, list) => arrayOf([...list.entries], state.assumption);

const METHODS: Record<string, ArrayMethod> = {
  push: (state, list, { entries }) => add(state, list, entries, list.entries.length),
  add: (state, list, { entries }) => add(state, list, entries, list.entries.length),
  unshift: (state, list, { entries }) => add(state, list, entries, 0),
  concat: (state, list, { entries }) => arrayOf([...list.entries, ...opened(entries)], state.assumption),
  map: (state, list, call) => arrayOf(mapped(state, list, call), state.assumption),
  flatMap: (state, list, call) => arrayOf(opened(mapped(state, list, call)), state.assumption),
  flat: (state, list, call) => arrayOf(flattened(list, call), state.assumption),
  filter: (state, list, call) => arrayOf(filter(state, list, call), state.assumption),
  forEach: (state, list, call) => void mapped(state, list, call),
  includes,
  has: includes,
  values: copy,
  toSorted: (state, list, call) => arrayOf(sorted(state, list, call), state.assumption),
  sort: (state, list, call) => reordered(state, list, sorted(state, list, call), call.site),
  toReversed: (state, list) => arrayOf(list.entries.toReversed(), state.assumption),
  reverse: (state, list, { site }) => reordered(state, list, list.entries.toReversed(), site),
  entries: (state, list, { site }) => {
    const isCounted = isExact(list.entries);
    const pairs = list.entries.map((entry, index) => ({
      ...entry,
      value: pair(list.isSet ? entry.value : isCounted ? index : unknown(NOT_EXACT), entry, site),
    }));
    return arrayOf(pairs, state.assumption);
  },
  at: (_, list, { args: [index] }) => {
    if (typeof index !== "number") return unknown(NOT_EXACT);
    return index < 0 ? itemAt(list.entries.toReversed(), -index - 1) : itemAt(list.entries, index);
  },
  indexOf: (_, list, { args }) => {
    const answers = list.entries.map(({ value }) => equals(value, args[0]));
    return args.length === 1 && isExact(list.entries) && !answers.includes(undefined)
      ? answers.indexOf(true)
      : unknown(NOT_EXACT);
  },
  findIndex: (state, list, call) => {
    const answers = eachResult(state, list, call, { endsAt: true }).map(([, result]) => truthOf(result));
    return isExact(list.entries) && !answers.includes(undefined) ? answers.indexOf(true) : unknown(NOT_EXACT);
  },
  every: (state, list, call) => {
    const anyFalse = anyTrue(
      eachResult(state, list, call, { endsAt: false }).map(([entry, result]) => [entry, negated(truthOf(result))]),
    );
    return typeof anyFalse === "boolean" ? !anyFalse : anyFalse;
  },
  findLast: (state, list, call) => itemAt(filter(state, list, call).reverse(), 0),
  reduceRight: (state, list, call) => reduce(state, list, call, true),
  clear: (state, list, { site }) =>
    state.assumption === list.madeUnder ? void (list.entries = []) : mayRemove(list, site),
  copyWithin: (_, list, { site }) => (mayRemove(list, site), list),
  fill: (_, list, { entries, site }) => {
    list.entries = [...list.entries, ...entries.slice(0, 1)];
    mayRemove(list, site);
    return list;
  },
  some: (state, list, call) =>
    anyTrue(eachResult(state, list, call, { endsAt: true }).map(([entry, result]) => [entry, truthOf(result)])),
  find: (state, list, call) => itemAt(filter(state, list, call, true), 0),
  pop: (state, list, { site }) =>
    state.assumption === list.madeUnder && isExact(list.entries) ? list.entries.pop()?.value : mayRemove(list, site),
  shift: (state, list, { site }) =>
    state.assumption === list.madeUnder && isExact(list.entries) ? list.entries.shift()?.value : mayRemove(list, site),
  delete: (_, list, { args, site }) => mayRemove(list, site, ({ value }) => equals(value, args[0]) !== false),
  splice: (state, list, { args: [start, count], entries, site }) => {
    if (
      state.assumption === list.madeUnder &&
      isExact(list.entries) &&
      typeof start === "number" &&
      typeof count === "number"
    )
      return arrayOf(list.entries.splice(start, count, ...entries.slice(2)), state.assumption);
    if (count !== 0) mayRemove(list, site);
    return add(state, list, entries.slice(2), typeof start === "number" ? start : list.entries.length);
  },
  slice: (state, list, { args }) => {
    const isKnown = args.length === 0 || (isExact(list.entries) && args.every((arg) => typeof arg === "number"));
    return isKnown ? arrayOf(list.entries.slice(...(args as number[])), state.assumption) : unknown(NOT_EXACT);
  },
  join: (_, list, { args: [separator = ","], site }) =>
    isExact(list.entries)
      ? joinText(list.entries.flatMap(({ value }) => [separator, value ?? ""]).slice(1), site)
      : unknown(NOT_EXACT),
  reduce,
};

import { assume } from "../../base/assumptions.js";
import type { Assumption } from "../../base/caveat.js";
import { LIMITS } from "../../base/limits.js";
import { compareText, type Site } from "../../base/site.js";
import {
  alternativesOf,
  either,
  flattenedEntries,
  isOpaque,
  itemAt,
  mapOptions,
  optionsOf,
  pair,
  spreadEntries,
  truthOf,
} from "../values/choices.js";
import { equals } from "../values/comparison.js";
import { identityOf } from "../values/identity.js";
import {
  arrayOf,
  entryUnder,
  entryWith,
  is,
  isCompound,
  iteratorOf,
  native,
  NOT_KNOWN,
  pastLimit,
  unknown,
  unknownWithin,
  type ArrayValue,
  type Entry,
  type NativeCall,
  type Value,
} from "../values/value.js";
import { isAppendingMethod, isChangingMethod, partsOf, PossibleWrite } from "./open-places.js";
import { joinText } from "./operators.js";
import type { InterpreterState } from "./state.js";
import { allowForCall, asAnyTurn } from "./unfollowed.js";
import { anyPartOf } from "./search-values.js";
import { consume, made, mayRemove, willChangeList } from "./writes.js";

type ArrayMethod = (state: InterpreterState, list: ArrayValue, call: NativeCall) => Value;

const NOT_EXACT = "it depends on a list that is not fully known";

export function arrayMember(state: InterpreterState, list: ArrayValue, key: string): Value {
  if (key === (list.isSet ? "length" : "size") || (list.isIterator && key === "length")) return undefined;
  if (key === "length" || key === "size") return isExact(list.entries) ? list.entries.length : unknown(NOT_EXACT);
  if (/^\d+$/.test(key)) return itemAt(list.entries, Number(key));
  if (list.isIterator && key === "next")
    return native(({ site }) => (consume(list, site), unknownWithin([list], NOT_EXACT)));
  if (!Object.hasOwn(METHODS, key)) {
    const reason = `it comes from the list method \`${key}()\`, which is not evaluated`;
    return { kind: "unknown", reason, member: key, within: [list] };
  }
  // The method may be borrowed for another list, as in `[].push.apply(list, items)`.
  const call = (details: NativeCall): Value =>
    details.self === undefined || optionsOf(details.self).includes(list)
      ? callMethod(state, list, key, details)
      : borrowed(state, key, details);
  return { kind: "native", call, changes: isChangingMethod(key) ? key : undefined };
}

function borrowed(state: InterpreterState, key: string, call: NativeCall): Value {
  const { self, site } = call;
  const callOn = (list: Value): Value => {
    if (is(list, "array")) return callMethod(state, list, key, call);
    return state.call({ ...unknownWithin([list], NOT_KNOWN), member: key }, call.entries, site, list);
  };
  return is(self, "either") ? state.withinChoice(self, () => mapOptions(self, callOn)) : callOn(self);
}

function callMethod(state: InterpreterState, list: ArrayValue, key: string, call: NativeCall): Value {
  const { args, site } = call;
  // A list's method never waits for the promises of its callback.
  state.awaitedCall = undefined;
  state.steps += key === "push" ? 1 : list.entries.length;
  const isTooSlow =
    is(args[0], "function") && !isChangingMethod(key) && !state.isWorthRepeating(list.entries.length, args[0], list);
  if (isTooSlow || state.limits.isOver("listLength", list.entries.length, site)) {
    const result = pastLimit(isTooSlow ? state.stepLimitName : "listLength");
    new PossibleWrite(state, result, site).byMethod(list, key);
    allowForCall(state, args[0], [anyPartOf(list), anyPartOf(list)], site);
    return unknownWithin([list], result.reason);
  }
  if (isChangingMethod(key)) willChangeList(state, list, isAppendingMethod(key));
  const result = METHODS[key]!(state, list, call);
  if (list.isIterator) consume(list, site);
  return is(result, "array") && result !== list && MAKES_LIST.test(key) ? made(state, result) : result;
}

const MAKES_LIST = /^(?:concat|map|flat|flatMap|filter|slice|toSorted|toReversed)$/;

function isExact(entries: Entry[]): boolean {
  return entries.every(({ assumption, isSpread }) => !assumption && !isSpread);
}

export function withoutRepeats(entries: Entry[]): Entry[] {
  const seen = new Set<string>();
  return entries.flatMap((entry) => {
    const { value, assumption, site } = entry;
    const identity = identityOf(value);
    if (seen.has(identity)) return [];
    if (!assumption) seen.add(identity);
    // A value that is not known may repeat another.
    return is(value, "unknown") || is(value, "either") ? entryUnder(entry, assume("list-change", site)) : entry;
  });
}

/**
 * Calls the callback on each item, under the condition on which the item is there. A search ends at the first result
 * whose truth is `endsAt`, so each later call rests on the doubt about those before it.
 */
function eachResult(
  state: InterpreterState,
  list: ArrayValue,
  { args: [callback, self], site }: NativeCall,
  { endsAt, open = (entry) => [entry] }: { endsAt?: boolean; open?: (entry: Entry) => Entry[] } = {},
): [Entry, Value][] {
  const results: [Entry, Value][] = [];
  let isCounted = true;
  let mayHaveEnded: Assumption | undefined;
  // A callback may change the list. The walk sees that, but stops at the length that the list had.
  const first = [...list.entries];
  for (let index = 0; index < first.length; index++) {
    const item = list.isSet ? first[index] : list.entries[index];
    if (!item) break;
    for (const entry of open(item)) {
      const key = list.isSet ? entry.value : isCounted && !entry.isSpread ? index : unknown(NOT_EXACT);
      const result = callOn(state, entry, mayHaveEnded, callback, [entry.value, key, list], site, self);
      results.push([entry, result]);
      if (endsAt === undefined || truthOf(result) === !endsAt) continue;
      if (truthOf(result) === endsAt && !entry.assumption && !entry.isSpread) return results;
      mayHaveEnded ??= entry.assumption ?? assume("condition", site);
    }
    isCounted &&= !item.assumption && !item.isSpread;
  }
  return results;
}

/** Calls a callback for one entry, which may stand for no item or for many. */
export function callOn(
  state: InterpreterState,
  entry: Entry,
  guess: Assumption | undefined,
  callback: Value,
  args: Value[],
  site: Site,
  self?: Value,
): Value {
  const assumption = entry.assumption ?? guess ?? (entry.isSpread ? assume("condition", site) : undefined);
  const turn = (): Value => state.assuming(assumption, () => state.callWith(callback, args, site, self));
  return entry.isSpread ? asAnyTurn(state, site, (search) => search.call(callback, args, self), turn) : turn();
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
  return eachResult(state, list, call).map(([entry, value]) => entryWith(entry, state.tasks.reveal(value)));
}

function opened(entries: Entry[]): Entry[] {
  return entries.flatMap(alternativesOf).flatMap((entry) => {
    if (is(entry.value, "array") && !entry.value.isSet) return spreadEntries(entry);
    // A value that is not known may be a list.
    return isOpaque(entry.value) ? { ...entry, isSpread: true } : entry;
  });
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

/** A removal that is not followed. It gives any of the items. */
function removeAny(list: ArrayValue, site: Site, mayGo?: (entry: Entry) => boolean): Value {
  mayRemove(list, site, mayGo);
  return unknownWithin(partsOf(list), NOT_EXACT);
}

function anyTrue(answers: [Entry, boolean | undefined][]): Value {
  if (answers.some(([entry, answer]) => answer && !entry.assumption && !entry.isSpread)) return true;
  return answers.every(([, answer]) => answer === false) ? false : unknown(NOT_EXACT);
}

function negated(answer: boolean | undefined): boolean | undefined {
  return answer === undefined ? undefined : !answer;
}

function reduce(state: InterpreterState, list: ArrayValue, { args, site }: NativeCall, isFromRight = false): Value {
  const isCounted = isExact(list.entries);
  const items = list.entries.map((entry, index) => ({ entry, index: isCounted ? index : unknown(NOT_EXACT) }));
  if (isFromRight) items.reverse();
  const first = args.length > 1 ? args[1] : items.shift()?.entry.value;
  return items.reduce((total: Value, { entry, index }) => {
    const assumption = entry.assumption ?? (entry.isSpread ? assume("condition", site) : undefined);
    // After some turns, a total that is no object may be anything.
    const given = entry.isSpread && !optionsOf(total).every(isCompound) ? unknown(NOT_EXACT) : total;
    const next = callOn(state, entry, undefined, args[0], [given, entry.value, index, list], site);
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

/** A slice whose bounds are not known. */
function partOf(state: InterpreterState, { entries }: ArrayValue, site: Site): ArrayValue {
  const assumption = assume("list-change", site);
  return arrayOf(
    entries.map((entry) => entryUnder(entry, assumption)),
    state.assumption,
  );
}

function reordered(state: InterpreterState, list: ArrayValue, entries: Entry[], site: Site): ArrayValue {
  list.entries = state.assumption === list.madeUnder ? entries : inUnknownOrder(entries, site);
  return list;
}

const includes: ArrayMethod = (_, list, { args }) =>
  args.length > 1 ? unknown(NOT_KNOWN) : anyTrue(list.entries.map((entry) => [entry, equals(entry.value, args[0])]));
const values: ArrayMethod = (state, list) => iteratorOf([...list.entries], state.assumption);

const METHODS: Record<string, ArrayMethod> = {
  push: (state, list, { entries }) => add(state, list, entries, list.entries.length),
  add: (state, list, { entries }) => add(state, list, entries.slice(0, 1), list.entries.length),
  unshift: (state, list, { entries }) => add(state, list, entries, 0),
  concat: (state, list, { entries }) => arrayOf([...list.entries, ...opened(entries)], state.assumption),
  map: (state, list, call) => arrayOf(mapped(state, list, call), state.assumption),
  flatMap: (state, list, call) => arrayOf(opened(mapped(state, list, call)), state.assumption),
  flat: (state, list, call) => arrayOf(flattened(list, call), state.assumption),
  filter: (state, list, call) => arrayOf(filter(state, list, call), state.assumption),
  forEach: (state, list, call) => void eachResult(state, list, call),
  includes,
  has: includes,
  values,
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
    return iteratorOf(pairs, state.assumption);
  },
  at: (_, list, { args: [index] }) => {
    if (typeof index !== "number") return unknownWithin(partsOf(list), NOT_EXACT);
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
    state.assumption === list.madeUnder ? void (list.entries = []) : removeAny(list, site),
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
    state.assumption === list.madeUnder && isExact(list.entries) ? list.entries.pop()?.value : removeAny(list, site),
  shift: (state, list, { site }) =>
    state.assumption === list.madeUnder && isExact(list.entries) ? list.entries.shift()?.value : removeAny(list, site),
  delete: (_, list, { args, site }) => removeAny(list, site, ({ value }) => equals(value, args[0]) !== false),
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
  slice: (state, list, { args, site }) => {
    const isKnown = args.length === 0 || (isExact(list.entries) && args.every((arg) => typeof arg === "number"));
    return isKnown ? arrayOf(list.entries.slice(...(args as number[])), state.assumption) : partOf(state, list, site);
  },
  join: (_, list, { args: [separator = ","], site }) =>
    isExact(list.entries)
      ? joinText(list.entries.flatMap(({ value }) => [separator, value ?? ""]).slice(1), site)
      : unknown(NOT_EXACT),
  reduce,
};

import type { Site } from "../../../base/site.js";
import {
  flattenedEntries,
  is,
  optionsOf,
  propertyEntry,
  unknown,
  type Entry,
  type ExternalValue,
  type Program,
  type Value,
} from "../../../interpreter/index.js";
import { caveat } from "../phrases.js";

/** The RxJS functions that subscribe at once to the sources that they are given. */
const COMBINES = /^(?:forkJoin|combineLatest|merge|zip|race|from)\(\)$/;
const EMITS_AT_ONCE = /^(?:of|BehaviorSubject)\(\)$/;
/** The operators that pass a value on at once, if at all. */
const PASSES_ON = /^(?:map|tap|filter|take|first|takeUntil\w*|distinctUntil\w+|share\w*|catchError|finalize)\(\)$/;
const CALLS_BACK = /^(?:map|tap|filter)\(\)$/;
const FLATTENS = /^(?:switch|merge|concat|exhaust)Map\(\)$/;

const EMITTED = unknown("it comes from an observable");

/**
 * Does what subscribing does before it returns: it calls back for a value that is already there.
 * Gives every observable that is subscribed to on the way.
 */
export function replaySubscription(program: Program, observable: Value, observer: Value, site: Site): Value[] {
  const sources = new Set(optionsOf(observable));
  const callBack = (callback: Value): Value =>
    // RxJS hands an exception to the subscriber, so the constructor goes on.
    program.assuming(caveat("failed-subscription", site), () => program.call(callback, [EMITTED], site));
  for (const source of sources) {
    if (!is(source, "external") || program.limits.isOver("observables", sources.size, site)) continue;
    const inner = [...sourcesOf(program, source, site), ...runOperators(source, callBack)];
    for (const each of inner.flatMap(optionsOf)) sources.add(each);
  }
  if (emitsAtOnce(observable)) callBack(propertyEntry(observer, "next")?.value ?? observer);
  return [...sources];
}

function sourcesOf(program: Program, { package: from, name, parent, args = [] }: ExternalValue, site: Site): Value[] {
  if (from === "rxjs" && name === "defer()") return [program.call(args[0]?.value, [], site)];
  if (from === "rxjs" && COMBINES.test(name)) return args.flatMap(partsOf).map(({ value }) => value);
  return args.some(({ value }) => isNamed(value, /^subscribeOn\(\)$/)) ? [] : [parent];
}

function partsOf(given: Entry): Entry[] {
  return is(given.value, "object") ? [...given.value.properties.values()] : flattenedEntries(given);
}

/** Runs the callbacks of a `pipe` as far as a first value gets at once, and gives the observables that they return. */
function runOperators({ name, parent, args = [] }: ExternalValue, callBack: (callback: Value) => Value): Value[] {
  if (!name.endsWith(".pipe()") || !emitsAtOnce(parent?.parent)) return [];
  for (const { value: operator } of args) {
    const callback = is(operator, "external") ? operator.args?.[0]?.value : undefined;
    if (isNamed(operator, FLATTENS)) return [callBack(callback)];
    if (!isNamed(operator, PASSES_ON)) break;
    if (isNamed(operator, CALLS_BACK)) callBack(callback);
  }
  return [];
}

function emitsAtOnce(observable: Value): boolean {
  for (let next = observable; is(next, "external") && next.package === "rxjs"; next = next.parent?.parent) {
    if (EMITS_AT_ONCE.test(next.name)) return true;
    const isPassedOn = next.args?.every(({ value }) => isNamed(value, PASSES_ON));
    if (!/\.(?:pipe|asObservable)\(\)$/.test(next.name) || !isPassedOn) break;
  }
  return false;
}

function isNamed(value: Value, pattern: RegExp): boolean {
  return is(value, "external") && pattern.test(value.name);
}

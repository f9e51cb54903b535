import { posix } from "node:path";
import { assume } from "../../base/assumptions.js";
import type { Site } from "../../base/site.js";
import { listingBy } from "../load/listings.js";
import { alternativesOf, flattenedEntries, mapOptions, optionsOf, truthOf } from "../values/choices.js";
import {
  arrayOf,
  entryUnder,
  entryWith,
  is,
  NOT_KNOWN,
  objectOf,
  resultOfExternal,
  unknown,
  valuesOf,
  type ArrayValue,
  type Entry,
  type ExternalValue,
  type Value,
} from "../values/value.js";
import { withoutRepeats } from "./array-methods.js";
import { storedProperties } from "./objects.js";
import { isPlainObject, partsOf } from "./open-places.js";
import type { InterpreterState } from "./state.js";
import { made } from "./writes.js";

type Helper = (state: InterpreterState, first: Value, others: Value[], site: Site) => Value;

function onList(change: (list: ArrayValue, site: Site) => Entry[]): Helper {
  return (state, list, _, site) =>
    is(list, "array") ? made(state, arrayOf(change(list, site), state.assumption)) : undefined;
}

function keeping(isListedKept: boolean): Helper {
  return (state, object, others) => {
    const keys = others.flatMap((each) => (is(each, "array") ? partsOf(each) : [each]));
    const areKeysKnown = keys.every((key) => typeof key === "string" && !/[.[]/.test(key));
    if (!is(object, "object") || !isPlainObject(object) || object.getters || !areKeysKnown) return undefined;
    const properties = new Map(storedProperties(object).filter(([key]) => keys.includes(key) === isListedKept));
    return { kind: "object", properties, rest: object.rest, madeUnder: state.assumption };
  };
}

/** The functions of lodash that wiring is passed through. Each gives nothing for an argument that is not known. */
const LODASH = new Map<string, Helper>([
  [
    "compact",
    onList(({ entries }) =>
      entries.flatMap(alternativesOf).flatMap((entry) => {
        const truth = truthOf(entry.value);
        return truth === false ? [] : entryUnder(entry, truth ? undefined : assume("condition", entry.site));
      }),
    ),
  ],
  ["uniq", onList(({ entries }) => withoutRepeats(entries))],
  ["flattenDeep", onList((value, site) => flattenedEntries({ value, site }))],
  ["omit", keeping(false)],
  ["pick", keeping(true)],
]);

/** The functions of `node:path` that take a file's name apart. */
const PATH = new Map<string, Helper>([
  ["extname", (_, path) => (typeof path === "string" ? posix.extname(path) : undefined)],
  ["parse", (_, path, __, site) => (typeof path === "string" ? objectOf({ ...posix.parse(path) }, site) : undefined)],
  [
    "basename",
    (_, path, [ending = ""]) =>
      typeof path === "string"
        ? mapOptions(ending, (each) => (typeof each === "string" ? posix.basename(path, each) : unknown(NOT_KNOWN)))
        : undefined,
  ],
]);

const HELPERS = new Map([
  ["lodash", LODASH],
  ["lodash-es", LODASH],
  ["path", PATH],
]);

/** The result of a call of a package's function, if that can be worked out from these arguments. */
export function libraryResult(state: InterpreterState, callee: ExternalValue, args: Entry[], site: Site): Value {
  const helper = HELPERS.get(callee.package)?.get(callee.name);
  if (!helper) return listingBy(state, callee, args, site);
  const [first, ...others] = valuesOf(args);
  const results = new Map(optionsOf(first).map((each) => [each, helper(state, each, others, site)]));
  if ([...results.values()].every((result) => result === undefined)) return undefined;
  return mapOptions(
    first,
    (each) => results.get(each) ?? resultOfExternal(callee, args.with(0, entryWith(args[0]!, each))),
  );
}

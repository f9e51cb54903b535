import { assume } from "../../base/assumptions.js";
import type { Site } from "../../base/site.js";
import { listingBy } from "../load/listings.js";
import { alternativesOf, flattenedEntries, mapOptions, optionsOf, truthOf } from "../values/choices.js";
import {
  arrayOf,
  entryUnder,
  is,
  native,
  resultOfExternal,
  type ArrayValue,
  type Entry,
  type ExternalValue,
  type NativeFunction,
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

/** Stands for a call of a package's function whose result can be worked out from these arguments. */
export function libraryFunction(
  state: InterpreterState,
  callee: ExternalValue,
  args: Entry[],
  site: Site,
): NativeFunction | undefined {
  const isLodash = callee.package === "lodash" || callee.package === "lodash-es";
  if (!isLodash && !/^(?:fs|graceful-fs|.*glob)/.test(callee.package)) return undefined;
  const values = args.map(({ value }) => value);
  const helper = isLodash ? LODASH.get(callee.name) : undefined;
  if (!helper) return resultOf(listingBy(state, callee, values, site));
  const results = optionsOf(values[0]).map((first) => helper(state, first, values.slice(1), site));
  if (results.every((result) => result === undefined)) return undefined;
  let index = 0;
  return resultOf(mapOptions(values[0], () => results[index++] ?? resultOfExternal(callee, args)));
}

function resultOf(value: Value): NativeFunction | undefined {
  return value === undefined ? undefined : native(() => value);
}

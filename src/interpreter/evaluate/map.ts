import type { Site } from "../../base/site.js";
import { either, isOpaque, spreadEntries } from "../values/choices.js";
import { identityOf } from "../values/identity.js";
import {
  arrayOf,
  native,
  NOT_KNOWN,
  objectOf,
  unknown,
  type Entry,
  type NativeCall,
  type ObjectValue,
  type Value,
} from "../values/value.js";
import { memberOf } from "./members.js";
import type { InterpreterState } from "./state.js";

/** `[key, value]`. */
export function pair(key: Value, entry: Entry, site: Site): Value {
  return arrayOf([
    { value: key, site },
    { value: entry.value, site: entry.site },
  ]);
}

/** `new Map(…)`. */
export function makeMap(state: InterpreterState, { entries: [initial], site }: NativeCall): Value {
  const madeUnder = state.assumption;
  const items = new Map<string, Entry & { key: Value }>();
  const set = (key: Value, value: Value): void => {
    items.set(identityOf(key), {
      key,
      value,
      site,
      assumption: state.assumption === madeUnder ? undefined : state.assumption,
    });
  };
  const list = (pick: (item: Entry & { key: Value }) => Value): Value =>
    arrayOf([...items.values()].map((item) => ({ ...item, value: pick(item) })));
  const lookUp = (key: Value, found: (item: Entry) => Value, absent: Value): Value => {
    const item = items.get(identityOf(key));
    if (!item) return isOpaque(key) && items.size > 0 ? unknown(NOT_KNOWN) : absent;
    return item.assumption ? either([found(item), absent], item.assumption) : found(item);
  };
  for (const { value } of initial ? spreadEntries(initial) : [])
    set(memberOf(state, value, "0", { site }), memberOf(state, value, "1", { site }));
  const map: ObjectValue = objectOf(
    {
      set: native(({ args }) => (set(args[0], args[1]), map)),
      get: native(({ args }) => lookUp(args[0], (item) => item.value, undefined)),
      has: native(({ args }) => lookUp(args[0], () => true, false)),
      keys: native(() => list((item) => item.key)),
      values: native(() => list((item) => item.value)),
      entries: native(() => list((item) => pair(item.key, item, site))),
      forEach: native(
        ({ args }) =>
          state.isWorthRepeating(items.size, args[0], map) &&
          void list((item) =>
            state.assuming(item.assumption, () => state.callWith(args[0], [item.value, item.key], site)),
          ),
      ),
    },
    site,
  );
  map.items = items;
  map.rest = unknown("it is part of a Map that is not evaluated");
  return map;
}

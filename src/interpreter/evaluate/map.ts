import { assume } from "../../base/assumptions.js";
import type { Assumption } from "../../base/caveat.js";
import type { Site } from "../../base/site.js";
import { either, isOpaque, spreadEntries } from "../values/choices.js";
import { identityOf } from "../values/identity.js";
import {
  is,
  iteratorOf,
  NOT_KNOWN,
  objectOf,
  unknown,
  unknownWithin,
  type Entry,
  type NativeCall,
  type NativeFunction,
  type Value,
} from "../values/value.js";
import { callOn } from "./array-methods.js";
import { memberOf } from "./members.js";
import { isKnownKey, UNKNOWN_KEY } from "./open-places.js";
import type { InterpreterState } from "./state.js";
import { allowForCall } from "./unfollowed.js";
import { anyPartOf } from "./search-values.js";
import { made, writeEntry } from "./writes.js";

type Item = Entry & { key: Value };

/** `new Map(…)`. */
export function makeMap(state: InterpreterState, { entries: [initial], site }: NativeCall): Value {
  const table = new Table(made(state, new Map<string, Item>()), state.assumption);
  for (const { value, assumption } of initial ? spreadEntries(initial) : []) {
    const [key, item] = ["0", "1"].map((index) => memberOf(state, value, index, { site }));
    state.assuming(assumption, () => table.set(state, key, item, site));
  }
  return mapOf(table, site);
}

/** The methods hold no program, so that a `Map` can be shared. */
function mapOf(table: Table, site: Site): Value {
  const { items } = table;
  const holds: Value[] = [];
  const method = (call: NativeFunction["call"]): NativeFunction => ({ kind: "native", call, holds });
  const list = (pick: (item: Item) => Value): Value =>
    iteratorOf(Array.from(items.values(), (item) => ({ ...item, value: pick(item) })));
  const forEach = ({ args: [callback], site }: NativeCall, state: InterpreterState): undefined => {
    if (!state.isWorthRepeating(items.size, callback, map))
      return void allowForCall(state, callback, [anyPartOf(map)], site);
    for (const item of [...items.values()]) callOn(state, item, undefined, callback, [item.value, item.key, map], site);
  };
  const map = objectOf(
    {
      set: method(({ args, site }, state): Value => (table.set(state, args[0], args[1], site), map)),
      get: method(({ args }) => table.lookUp(args[0], (item) => item.value, undefined)),
      has: method(({ args }) => table.lookUp(args[0], () => true, false)),
      delete: method(({ args, site }, state) =>
        table.remove(state, isKnownKey(args[0]) ? [identityOf(args[0])] : undefined, site),
      ),
      clear: method(({ site }, state) => table.remove(state, [...items.keys()], site)),
      keys: method(() => list((item) => item.key)),
      values: method(() => list((item) => item.value)),
      entries: method(() => iteratorOf(spreadEntries({ value: map, site }))),
      forEach: method(forEach),
    },
    site,
  );
  holds.push(map);
  map.items = items;
  map.rest = unknown("it is part of a Map that is not evaluated");
  return map;
}

/** The items of a `Map`, by the identity of each key. */
class Table {
  constructor(
    readonly items: Map<string, Item>,
    private readonly madeUnder: Assumption | undefined,
  ) {}

  #conditionIn({ assumption }: InterpreterState): Assumption | undefined {
    return assumption === this.madeUnder ? undefined : assumption;
  }

  set(state: InterpreterState, key: Value, value: Value, site: Site): void {
    if (is(key, "either"))
      return state.withinChoice(key, () => key.options.forEach((each) => this.set(state, each, value, site)));
    const isKnown = isKnownKey(key);
    const identity = isKnown ? identityOf(key) : UNKNOWN_KEY;
    const before = this.items.get(identity);
    const assumption = this.#conditionIn(state) ?? (isKnown ? undefined : assume("overwritten", site));
    const item = before && assumption && { ...before, value: either([before.value, value], assumption) };
    writeEntry(state, this.items, identity, item ?? { key, value, site, assumption, isSpread: !isKnown });
  }

  /** Removes the items with these identities. With none given, any item may go. */
  remove(state: InterpreterState, identities: string[] | undefined, site: Site): Value {
    const guess = identities ? this.#conditionIn(state) : assume("list-change", site);
    state.steps += identities?.length ?? this.items.size;
    for (const identity of identities ?? [...this.items.keys()]) {
      const item = this.items.get(identity);
      if (item) writeEntry(state, this.items, identity, guess && { ...item, assumption: item.assumption ?? guess });
    }
    return unknown(NOT_KNOWN);
  }

  lookUp(key: Value, found: (item: Item) => Value, absent: Value): Value {
    if (is(key, "either"))
      return either(
        key.options.map((option) => this.lookUp(option, found, absent)),
        key.assumption,
      );
    const [item, other] = [this.items.get(identityOf(key)), this.items.get(UNKNOWN_KEY)];
    if (!item && (other || (isOpaque(key) && this.items.size > 0)))
      return unknownWithin(Array.from(this.items.values(), found), NOT_KNOWN);
    if (!item) return absent;
    // A key that is not known may equal this one.
    const assumption = item.assumption ?? other?.assumption;
    const options = [found(item), ...(other ? [found(other)] : []), ...(item.assumption ? [absent] : [])];
    return assumption ? either(options, assumption) : found(item);
  }
}

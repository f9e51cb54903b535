import { assume } from "../../base/assumptions.js";
import type { Assumption } from "../../base/caveat.js";
import type { Site } from "../../base/site.js";
import { either, isOpaque, spreadEntries } from "../values/choices.js";
import { identityOf } from "../values/identity.js";
import {
  is,
  iteratorOf,
  native,
  NOT_KNOWN,
  objectOf,
  unknown,
  unknownWithin,
  type Entry,
  type NativeCall,
  type Value,
} from "../values/value.js";
import { callOn } from "./array-methods.js";
import { memberOf } from "./members.js";
import { isKnownKey, UNKNOWN_KEY } from "./open-places.js";
import type { InterpreterState } from "./state.js";
import { allowForCall } from "./unfollowed.js";
import { anyPartOf } from "./write-search.js";
import { made, writeEntry } from "./writes.js";

type Item = Entry & { key: Value };

/** `new Map(…)`. */
export function makeMap(state: InterpreterState, { entries: [initial], site }: NativeCall): Value {
  const table = new Table(state);
  for (const { value, assumption } of initial ? spreadEntries(initial) : []) {
    const [key, item] = ["0", "1"].map((index) => memberOf(state, value, index, { site }));
    state.assuming(assumption, () => table.set(key, item, site));
  }
  const { items } = table;
  const list = (pick: (item: Item) => Value): Value =>
    iteratorOf(Array.from(items.values(), (item) => ({ ...item, value: pick(item) })));
  const forEach = ({ args: [callback], site }: NativeCall): undefined => {
    if (!state.isWorthRepeating(items.size, callback, map))
      return void allowForCall(state, callback, [anyPartOf(map)], site);
    for (const item of [...items.values()]) callOn(state, item, undefined, callback, [item.value, item.key, map], site);
  };
  const map = objectOf(
    {
      set: native(({ args, site }): Value => (table.set(args[0], args[1], site), map)),
      get: native(({ args }) => table.lookUp(args[0], (item) => item.value, undefined)),
      has: native(({ args }) => table.lookUp(args[0], () => true, false)),
      delete: native(({ args, site }) => table.remove(isKnownKey(args[0]) ? [identityOf(args[0])] : undefined, site)),
      clear: native(({ site }) => table.remove([...items.keys()], site)),
      keys: native(() => list((item) => item.key)),
      values: native(() => list((item) => item.value)),
      entries: native(() => iteratorOf(spreadEntries({ value: map, site }))),
      forEach: native(forEach),
    },
    site,
  );
  map.items = items;
  map.rest = unknown("it is part of a Map that is not evaluated");
  return map;
}

/** What a `Map` holds, by the identity of each key. */
class Table {
  readonly items: Map<string, Item>;
  readonly #madeUnder: Assumption | undefined;

  constructor(private readonly state: InterpreterState) {
    this.items = made(state, new Map<string, Item>());
    this.#madeUnder = state.assumption;
  }

  get #condition(): Assumption | undefined {
    return this.state.assumption === this.#madeUnder ? undefined : this.state.assumption;
  }

  set(key: Value, value: Value, site: Site): void {
    if (is(key, "either"))
      return this.state.withinChoice(key, () => key.options.forEach((each) => this.set(each, value, site)));
    const isKnown = isKnownKey(key);
    const identity = isKnown ? identityOf(key) : UNKNOWN_KEY;
    const before = this.items.get(identity);
    const assumption = this.#condition ?? (isKnown ? undefined : assume("overwritten", site));
    const item = before && assumption && { ...before, value: either([before.value, value], assumption) };
    writeEntry(this.state, this.items, identity, item ?? { key, value, site, assumption, isSpread: !isKnown });
  }

  /** Removes the items with these identities. With none given, any item may go. */
  remove(identities: string[] | undefined, site: Site): Value {
    const guess = identities ? this.#condition : assume("list-change", site);
    this.state.steps += identities?.length ?? this.items.size;
    for (const identity of identities ?? [...this.items.keys()]) {
      const item = this.items.get(identity);
      if (item)
        writeEntry(this.state, this.items, identity, guess && { ...item, assumption: item.assumption ?? guess });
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

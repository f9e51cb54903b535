import { assume } from "../../base/assumptions.js";
import type { Assumption } from "../../base/caveat.js";
import type { Site } from "../../base/site.js";
import { either, isOpaque, spreadEntries } from "../values/choices.js";
import { identityOf } from "../values/identity.js";
import {
  arrayOf,
  is,
  native,
  NOT_KNOWN,
  objectOf,
  unknown,
  type Entry,
  type NativeCall,
  type Value,
} from "../values/value.js";
import { memberOf } from "./members.js";
import type { InterpreterState } from "./state.js";

type Item = Entry & { key: Value };

/** All that is stored under keys that are not known shares one item. */
const UNKNOWN_KEY = "?";

/** `new Map(…)`. */
export function makeMap(state: InterpreterState, { entries: [initial], site }: NativeCall): Value {
  const table = new Table(state);
  for (const { value, assumption } of initial ? spreadEntries(initial) : []) {
    const [key, item] = ["0", "1"].map((index) => memberOf(state, value, index, { site }));
    state.assuming(assumption, () => table.set(key, item, site));
  }
  const { items } = table;
  const list = (pick: (item: Item) => Value): Value =>
    arrayOf(Array.from(items.values(), (item) => ({ ...item, value: pick(item) })));
  const forEach = ({ args: [callback], site }: NativeCall): undefined => {
    if (!state.isWorthRepeating(items.size, callback, map)) return;
    for (const { key, value, assumption } of [...items.values()])
      state.assuming(assumption, () => state.callWith(callback, [value, key], site));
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
      entries: native(() => arrayOf(spreadEntries({ value: map, site }))),
      forEach: native(forEach),
    },
    site,
  );
  map.items = items;
  map.rest = unknown("it is part of a Map that is not evaluated");
  return map;
}

function isKnownKey(key: Value): boolean {
  return is(key, "external") ? key.package !== "" || !key.parent : !is(key, "either") && !is(key, "unknown");
}

/** What a `Map` holds, by the identity of each key. */
class Table {
  readonly items = new Map<string, Item>();
  readonly #madeUnder: Assumption | undefined;
  /** Set once something is stored under a key that may equal any other. */
  #unknownKey?: Assumption;

  constructor(private readonly state: InterpreterState) {
    this.#madeUnder = state.assumption;
  }

  get #condition(): Assumption | undefined {
    return this.state.assumption === this.#madeUnder ? undefined : this.state.assumption;
  }

  set(key: Value, value: Value, site: Site): void {
    const isKnown = isKnownKey(key);
    if (!isKnown) this.#unknownKey ??= assume("overwritten", site);
    const identity = isKnown ? identityOf(key) : UNKNOWN_KEY;
    const before = this.items.get(identity);
    const assumption = this.#condition ?? (before && !isKnown ? this.#unknownKey : undefined);
    const item = before && assumption && { ...before, value: either([before.value, value], assumption) };
    this.items.set(identity, item ?? { key, value, site, assumption });
  }

  /** Removes the items with these identities. With none given, any item may go. */
  remove(identities: string[] | undefined, site: Site): Value {
    const guess = identities ? this.#condition : assume("list-change", site);
    this.state.steps += identities?.length ?? this.items.size;
    for (const identity of identities ?? this.items.keys()) {
      const item = this.items.get(identity);
      if (item && guess) item.assumption ??= guess;
      else this.items.delete(identity);
    }
    return unknown(NOT_KNOWN);
  }

  lookUp(key: Value, found: (item: Item) => Value, absent: Value): Value {
    if (is(key, "either"))
      return either(
        key.options.map((option) => this.lookUp(option, found, absent)),
        key.assumption,
      );
    const item = this.items.get(identityOf(key));
    if (!item) return this.#unknownKey || (isOpaque(key) && this.items.size > 0) ? unknown(NOT_KNOWN) : absent;
    return item.assumption ? either([found(item), absent], item.assumption) : found(item);
  }
}

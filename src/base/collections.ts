import { memoize } from "./memoize.js";

/** As `Map.groupBy`, which Node 20 lacks. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) memoize(groups, keyOf(item), () => []).push(item);
  return groups;
}

/** One item for each key: the last that has the key, at the place of the first. */
export function uniqueBy<Item>(items: Item[], keyOf: (item: Item) => unknown): Item[] {
  return [...new Map(items.map((item) => [keyOf(item), item])).values()];
}

export function isSameList<Item>(
  first: readonly Item[],
  second: readonly Item[],
  isSame = (left: Item, right: Item): boolean => left === right,
): boolean {
  return first.length === second.length && first.every((item, index) => isSame(item, second[index]!));
}

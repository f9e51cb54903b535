import type { Assumption } from "../../base/caveat.js";
import { groupBy } from "../../base/collections.js";
import { memoize } from "../../base/memoize.js";
import type { Site } from "../../base/site.js";
import { entryUnder, type Entry, type Value } from "./value.js";

/**
 * One list that stands for whichever of `lists` the assumption selects. Lists that grew from one list share its
 * entries, and an entry that all of them hold in the same order is there whatever is assumed.
 */
export function mergeLists(lists: Entry[][], assumption: Assumption): Entry[] {
  const sure = (lists[0] ?? []).filter((entry) => !entry.assumption);
  const shared = lists.reduce((entries, list) => [...placesIn(list, entries).values()], sure);
  // Each gap holds, list by list, the entries that come before one shared entry, or after the last.
  const gaps = Array.from({ length: shared.length + 1 }, () => lists.map((): Entry[] => []));
  lists.forEach((list, option) => {
    const places = placesIn(list, shared);
    let gap = 0;
    list.forEach((entry, index) =>
      places.has(index) ? gap++ : gaps[gap]![option]!.push(entryUnder(entry, assumption)),
    );
  });
  return gaps.flatMap((parts, gap) => [...withRepeatsOnce(parts), ...shared.slice(gap, gap + 1)]);
}

/** Those of the entries that the list surely holds in this order, by their indexes in the list. */
function placesIn(list: Entry[], entries: Entry[]): Map<number, Entry> {
  // The indexes of each site, last first, so that those which are passed can be dropped.
  const indexesBySite = groupBy([...list.keys()].reverse(), (index) => list[index]!.site);
  const places = new Map<number, Entry>();
  let last = -1;
  for (const entry of entries) {
    const indexes = indexesBySite.get(entry.site) ?? [];
    while (indexes.at(-1)! <= last) indexes.pop();
    const index = indexes.findLast((each) => list[each]!.value === entry.value && !list[each]!.assumption);
    if (index !== undefined) places.set((last = index), entry);
  }
  return places;
}

/** Repeating the entries that some of the lists share would double a list at each `[...list, item]`. */
export function withRepeatsOnce(lists: Entry[][]): Entry[] {
  const seen = new Map<Site, Set<Value>>();
  return lists.flatMap((entries) => {
    const fresh = entries.filter(({ site, value }) => !seen.get(site)?.has(value));
    for (const { site, value } of fresh) memoize(seen, site, () => new Set()).add(value);
    return fresh;
  });
}

import { createHash } from "node:crypto";

/** Random choices that depend on `key` alone, on any machine. */
export function drawFrom(key) {
  let drawn = 0;
  const fraction = () => createHash("sha256").update(`${key}:${drawn++}`).digest().readUInt32BE() / 2 ** 32;
  const pick = (items) => items[Math.floor(fraction() * items.length)];
  return {
    pick,
    chance: (odds) => fraction() < odds,
    /** Picks a key, in proportion to its whole-number weight. A weight of `false` rules it out. */
    weighted: (weights) => pick(Object.entries(weights).flatMap(([name, weight]) => Array(Number(weight)).fill(name))),
    shuffle: (items) =>
      items
        .map((item) => [fraction(), item])
        .sort(([a], [b]) => a - b)
        .map(([, item]) => item),
  };
}

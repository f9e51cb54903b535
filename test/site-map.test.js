import fc from "fast-check";
import { expect, test } from "vitest";
import { SiteMap } from "../src/base/site-map.js";
import { siteKey } from "../src/base/site.js";

const coordinate = fc.oneof(fc.integer({ min: 1, max: 6 }), fc.integer({ min: 2 ** 22 - 3, max: 2 ** 22 }));
const site = fc.record({ file: fc.constantFrom("a.ts", "b.ts"), line: coordinate, column: coordinate });

test("a map by site tells places apart exactly as their keys do", () => {
  const property = fc.property(fc.array(site, { size: "medium" }), fc.array(site), (stored, others) => {
    const bySite = new SiteMap();
    stored.forEach((each, index) => bySite.set(each, index));
    const byKey = new Map(stored.map((each, index) => [siteKey(each), index]));
    expect(bySite.size).toBe(byKey.size);
    for (const each of [...stored, ...others]) expect(bySite.get(each)).toBe(byKey.get(siteKey(each)));
  });
  fc.assert(property, { seed: 1 });
});

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { copyPackage } from "./support/install.js";
import { layOut } from "./support/lay-out.js";
import { linksIn } from "./support/links.js";
import { FIXTURES, PINNED_REPORT, scenarioNames } from "./support/scenarios.js";

test("every link of the manual leads to a file that is published, and to a heading in it", () => {
  const folder = layOut({});
  copyPackage(folder, (path) => path !== "dist");
  const { count, dead } = linksIn(folder);
  expect(dead).toEqual([]);
  expect(count).toBeGreaterThan(200);
});

test("a link to a missing file or heading is found", () => {
  const folder = layOut({
    "a.md": "# A `b`, c\n[1](#a-b-c) [2](#d) ![3](x.png) [4](d/b.md#b) [5](https://example.com) `[6](y.md)`\n[7]: z.md",
    "d/b.md": "# B\n[8](../a.md#b)",
  });
  expect(linksIn(folder)).toEqual({ count: 6, dead: ["a.md: #d", "a.md: x.png", "a.md: z.md", "d/b.md: ../a.md#b"] });
});

test("each message in errors.md was printed by the real container, for each rule that is named beside it", () => {
  const read = (name, file) => readFileSync(join(FIXTURES, name, file), "utf8");
  const recorded = scenarioNames().map((name) => ({ name, ...JSON.parse(read(name, "scenario.json")) }));
  const page = readFileSync(new URL("../docs/errors.md", import.meta.url), "utf8");
  const rows = [...page.matchAll(/^\|([^|]*)\| *(".*)\|(.*)\|$/gm)];
  expect(rows.length).toBeGreaterThan(20);
  let container;
  for (const [, title, quoted, linked] of rows) {
    if (title.trim()) container = /containers\/(\w+)/.exec(title)?.[1] ?? "";
    // Spring's scenarios record the kind of its exception, and not the text.
    if (container === "spring") continue;
    const printing = [...quoted.matchAll(/"(.+?)"/g)].flatMap(([, message]) => {
      const found = recorded.filter(
        ({ name, observed = "" }) =>
          name.startsWith(container) && message.split("…").every((part) => observed.includes(part)),
      );
      expect(found, message).not.toEqual([]);
      return found;
    });
    const reports = printing.map(({ name }) => read(name, PINNED_REPORT)).join("\n");
    const rules = linked.match(/(?<=\[)[\w-]+/g);
    expect(
      rules.filter((rule) => !reports.includes(`rule: ${rule}`) || !page.includes(`[${rule}]: `)),
      quoted,
    ).toEqual([]);
  }
});

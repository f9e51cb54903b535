import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { formatExplanation } from "../../src/report/explain/text.js";
import { formatText } from "../../src/report/text.js";
import { checkFiles } from "../support/check.js";
import { explained, ringOfTokens } from "./in-process.js";
import { shop } from "./shop.js";

const textOf = (report, verbose = false) => formatText(report, { color: false, verbose });

test("advice is a suggestion, and only a proved edit is a fix", async () => {
  const unfixable = textOf(await checkFiles(ringOfTokens(["A", "B"])));
  expect(unfixable).toContain("No edit was found");
  expect(unfixable).toContain("Suggestion:");
  expect(unfixable).not.toContain("Fix:");
  const fixable = textOf(await checkFiles("nestjs/pair-no-forward-ref"));
  expect(fixable).toContain("Fix:");
  expect(fixable).not.toContain("Suggestion:");
});

test("findings and replays quote every component that they name", async () => {
  const { findings } = await checkFiles(shop);
  const names = [...new Set(findings.flatMap(({ components }) => components))];
  const sentences = [
    ...findings.flatMap(({ message, explanation, advice }) => [message, explanation, advice?.text]),
    ...names.flatMap((name) => {
      const { summary, replays } = explained(shop, name);
      return [summary, ...replays.flatMap(({ steps }) => steps.map(({ text }) => text))];
    }),
  ];
  expect(names).toHaveLength(9);
  const unquoted = sentences.map((sentence = "") => sentence.replace(/`[^`]+`/g, ""));
  expect(unquoted.filter((rest) => names.some((name) => rest.includes(name)))).toEqual([]);
});

test.each([
  [4, false, "… and 3 more cycles, which --verbose shows"],
  [12, false, "… and at least 47 more cycles, which --verbose shows"],
  [12, true, "… the list ends at 50 cycles; there may be more"],
])(
  "the report on %i beans that all inject each other says that cycles are left out",
  { tags: "slow" },
  async (size, verbose, line) => {
    const names = Array.from({ length: size }, (_, index) => `Bean${index}`);
    const parameters = (name) => names.filter((other) => other !== name).map((other) => `the${other}: ${other}`);
    const beans = names.map((name) => `@Service() class ${name} { constructor(${parameters(name)}) {} }`);
    expect(textOf(await checkFiles({ "src/beans.ts": beans.join("\n") }), verbose)).toContain(line);
  },
);

test("the manual quotes what explain prints", () => {
  const page = readFileSync(new URL("../../docs/explain.md", import.meta.url), "utf8");
  const [, excerpt] = /^…\n([^]+?)^…$/m.exec(page);
  expect(formatExplanation(explained(shop, "Billing"), false)).toContain(excerpt);
});

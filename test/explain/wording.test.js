import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { formatExplanation } from "../../src/report/explain/text.js";
import { formatText } from "../../src/report/text.js";
import { checkFiles } from "../support/check.js";
import { application } from "../support/scenarios.js";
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

describe("a file that reads its own name too early", () => {
  const wordsFor = async (files) => {
    const main = 'import { NestFactory } from "@nestjs/core";\nimport { App } from "./a";\nNestFactory.create(App);';
    const { findings } = await checkFiles(application("nestjs", { "src/main.ts": main, ...files }).files);
    expect(findings).toHaveLength(1);
    return `${findings[0].explanation} ${findings[0].advice.text}`;
  };
  const fileWith = (...lines) =>
    [
      ...lines,
      "export class Guard {}",
      'import { Module } from "@nestjs/common";',
      "@Module({}) export class App {}",
    ].join("\n");

  test.each([
    ["directly", "", "Guard"],
    ["through a barrel", 'import { Guard as Alias } from "./index";', "Alias"],
  ])("%s is told both lines", async (_, head, name) => {
    const files = {
      "src/a.ts": fileWith(head, `class Strict extends ${name} {}`),
      "src/index.ts": 'export { Guard } from "./a";',
    };
    const words = await wordsFor(files);
    expect(words).toContain(`src/a.ts reads \`${name}\` at line 2, before line 3 declares it.`);
    expect(words).toContain(`Move the declaration of \`${name}\` above this line`);
  });

  test("in a function is told which file calls it", async () => {
    const words = await wordsFor({
      "src/a.ts": fileWith('import "./b";', "export function create() { return new Guard(); }"),
      "src/b.ts": 'import { create } from "./a";\ncreate();',
    });
    expect(words).toContain("at line 2, before line 3 declares it. These files import each other, so src/b.ts calls");
    expect(words).toContain("Move `Guard` to a file that does not import src/b.ts");
  });
});

import fc from "fast-check";
import { parsers } from "prettier/plugins/markdown";
import { expect, test } from "vitest";
import { formatReport } from "../../src/report/formats.js";
import { code, fenced, prose } from "../../src/report/markdown/escape.js";
import { checkFiles } from "../support/check.js";
import { beans } from "./projects.js";
import { nestModule, shop } from "./shop.js";

const markdownOf = (report, options) =>
  formatReport("markdown", report, { failOn: "error", maxWarnings: -1, strict: false, ...options });

const springReport = (text) => checkFiles({ "package.json": "{}", "src/beans.ts": beans(text) });
const SINCE = { ref: "main", commit: "0123456789", unchanged: { findings: 0, unresolved: 0 }, gone: [] };

/** Every node of a document, as a Markdown parser reads it. */
async function nodesOf(text) {
  const flat = (node) => [node, ...(node.children ?? []).flatMap(flat)];
  return flat(await parsers.markdown.parse(text, {})).slice(1);
}

const blocksIn = async (text, language) =>
  (await nodesOf(text)).filter(({ type, lang }) => type === "code" && lang === language).map(({ value }) => value);

test("it gives the verdict, the cause, who suffers and one diff", async () => {
  const module = nestModule("MailModule", { providers: ["Mail"], exports: [] });
  const report = await checkFiles(shop({ "src/mail.module.ts": module }));
  const text = await markdownOf(report);
  expect(text.match(/^#.*/gm)).toEqual([
    "## di-cycles: failed",
    "### error `missing-provider`: `Mail` is missing from the `exports` of `MailModule`",
  ]);
  expect(text.match(/^- `src\/\w+\.ts:7`: `\w+` asks for `Mail`/gm)).toHaveLength(3);
  expect(await blocksIn(text, "diff")).toEqual([report.findings[0].fix.diff.trimEnd()]);
});

test("the verdict follows the thresholds, and a resolvable cycle is drawn only if it is new", async () => {
  const report = await springReport("A{B} B{A}");
  const text = await markdownOf(report);
  expect(text).toMatch(/^## di-cycles: passed[^]*### Cycles and hints/);
  expect(await blocksIn(text, "mermaid")).toEqual([]);
  expect(await markdownOf(report, { failOn: "info" })).toMatch(/^## di-cycles: failed[^]*fail-on info/);
  expect(await blocksIn(await markdownOf({ ...report, since: SINCE }), "mermaid")).toEqual([
    'flowchart LR\n  n0("A")\n  n1("B")\n  n0 -->|"field b"| n1\n  n1 -->|"field a"| n0',
  ]);
});

test("a large report fits a comment, ends whole, and says what is left out", async () => {
  const report = await springReport("A(B) B(A)");
  const findings = Array.from({ length: 200 }, () => ({ ...report.findings[0], explanation: "é".repeat(5000) }));
  const text = await markdownOf({ ...report, findings });
  expect(Buffer.byteLength(text)).toBeLessThan(65_536);
  expect(text).toMatch(/… and \d+ more sections[^]*Judged as/);
  expect((await nodesOf(text)).filter(({ type }) => type === "thematicBreak")).toHaveLength(1);
});

const PIECES = [
  "`",
  "```",
  "<b>",
  "<!--",
  "[x](y)",
  "![",
  "*",
  "_",
  "~~",
  "\\",
  "\n",
  "# ",
  "- ",
  "1. ",
  "    ",
  "|",
  "$",
  "&amp;",
  "@team",
  "#12",
  ":tada:",
  "https://example.com",
  "www.example.com",
  "a",
  " ",
];
const hostile = fc.array(fc.constantFrom(...PIECES), { maxLength: 8 }).map((pieces) => `${pieces.join("")}z`);

test("names from the code stay text", async () => {
  const typesIn = async (text) => (await nodesOf(text)).map(({ type }) => type);
  const property = fc.asyncProperty(hostile, async (name) => {
    const nodes = await nodesOf(prose(`${name} asks for \`${name}\``));
    expect(nodes.filter(({ type }) => !["paragraph", "text", "inlineCode"].includes(type))).toEqual([]);
    const shown = nodes.flatMap(({ type, value }) => (type === "text" ? value : []));
    expect(shown.join(" ")).not.toMatch(/@team|#12\b(?!;)|:tada:|:\/\/|www\./);
    expect(await typesIn(code(name))).toEqual(["paragraph", "inlineCode"]);
    expect(await typesIn(`${fenced("diff", [name, name]).join("\n")}\nend`)).toEqual(["code", "paragraph", "text"]);
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

test("a hostile path adds nothing to the page or to its drawing", async () => {
  const report = await springReport("A(B) B(A)");
  const name = '"]) <img src=x>\n```\n# @team';
  const hostileReport = JSON.parse(
    JSON.stringify(report).replace(/src\/beans\.ts|(?<=")A(?=")/g, () => JSON.stringify(name).slice(1, -1)),
  );
  const structureOf = async (each) =>
    (await nodesOf(await markdownOf(each)))
      .map(({ type }) => type)
      .filter((type) => type !== "text" && type !== "inlineCode");
  expect(await structureOf(hostileReport)).toEqual(await structureOf(report));
  const [drawing] = await blocksIn(await markdownOf(hostileReport), "mermaid");
  expect(drawing.split("\n")[1]).toMatch(/^ {2}n0\("[^"<`]+"\)$/);
});

// Each kind of doubt lowers an error that it could remove, is named at its place, and lowers no other error.
import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { SHARED_PHRASES } from "../../src/base/assumptions.js";
import { checkFiles } from "../support/check.js";
import { evidence } from "../support/verdict.js";
import { placeOf, sideOf, sidesOf } from "./pair.js";
import { PAIRS } from "./pairs.js";

const CONTAINERS = new URL("../../src/containers/", import.meta.url);
const tables = readdirSync(CONTAINERS, { recursive: true }).filter((path) => path.endsWith("phrases.ts"));
const modules = await Promise.all(tables.map((path) => import(new URL(path, CONTAINERS).href)));
const DOUBTS = Object.assign({}, SHARED_PHRASES, ...modules.map((each) => each.DOUBTS));
const wholeTableOf = (module) => Object.entries(module).find(([name]) => /phrases$/i.test(name))[1];

test("each kind of doubt has a pair in test/doubts/rows/, and each pair has a kind", () => {
  expect([...new Set(PAIRS.map(({ kind }) => kind))].sort()).toEqual(Object.keys(DOUBTS).sort());
});

test("no two tables share a kind, and no assumption stands outside a table of doubts", () => {
  const phrases = [SHARED_PHRASES, ...modules.map(wholeTableOf)].flatMap(Object.entries);
  const kinds = phrases.map(([kind]) => kind);
  expect(kinds.filter((kind, index) => kinds.indexOf(kind) !== index)).toEqual([]);
  expect(phrases.filter(([kind, text]) => text.includes("Only if") && !(kind in DOUBTS))).toEqual([]);
});

const doubtsIn = ({ findings, unresolved }) => [
  ...findings.flatMap(({ assumption, otherDoubts = [] }) => (assumption ? [assumption, ...otherDoubts] : [])),
  ...unresolved.flatMap(({ doubts = [] }) => doubts),
];

describe.each(PAIRS.map((pair) => [`${pair.container}/${pair.kind}`, pair]))("%s", (_, pair) => {
  test.each(sidesOf(pair))("%s", async (side) => {
    const scenario = sideOf(pair, side);
    const report = await checkFiles(scenario.files, { tests: !!scenario.runner });
    const doubts = doubtsIn(report);
    const shown = [evidence(report, scenario), ...doubts.map(({ kind, text }) => `${kind}: ${text}`)].join("\n");
    const named = doubts.filter(({ kind }) => kind === pair.kind);
    const { errors, warnings } = report.summary;
    const verdict = errors > 0 ? "error" : warnings > 0 ? "warning" : "unresolved";

    expect(verdict, shown).toBe(side === "with" ? (scenario.lowered ?? "warning") : "error");
    if (side !== "with") return;
    expect(named, shown).not.toEqual([]);
    if (DOUBTS[pair.kind].includes("{at}") || placeOf(scenario))
      expect(
        named.map(({ file, line }) => `${file}:${line}`),
        shown,
      ).toContain(placeOf(scenario));
    expect(named[0].text).not.toMatch(/``|an unknown place/);
  });
});

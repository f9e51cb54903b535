// The evaluator may leave a value open, but never rules out what JavaScript gives. Each line of `idioms.txt` sets
// `result`, and is run with `X` and `Y`, variables of the environment, both set and unset.
import { readFileSync } from "node:fs";
import { transformSync } from "esbuild";
import fc from "fast-check";
import { expect, test } from "vitest";
import { evaluateResult } from "./support/evaluate.js";

const idioms = readFileSync(new URL("support/idioms.txt", import.meta.url), "utf8")
  .trim()
  .split("\n");

const isOpen = (value) => value?.kind === "unknown" || value?.kind === "external";

/** Whether the evaluator's value allows for the real one. */
function allows(value, real) {
  if (isOpen(value)) return true;
  if (value?.kind === "either") return value.options.some((option) => allows(option, real));
  if (value?.kind === "array") return Array.isArray(real) && allowsList(value.entries, real);
  return Object.is(value, real);
}

/** An entry with an assumption may be absent, and one that is open may stand for any number of items. */
function allowsList(entries, items) {
  let counts = [0];
  for (const { value, assumption } of entries) {
    const after = counts
      .filter((count) => count < items.length && allows(value, items[count]))
      .map((count) => count + 1);
    if (isOpen(value)) counts = [...items.keys(), items.length].slice(Math.min(...counts));
    else counts = [...new Set(assumption ? [...counts, ...after] : after)];
  }
  return counts.includes(items.length);
}

function expectNothingRuledOut(program) {
  const code = `const { X, Y } = process.env; ${program}`;
  const { value } = evaluateResult(code);
  const run = new Function("process", `"use strict"; ${transformSync(code, { loader: "ts" }).code}; return result;`);
  const results = [{}, { X: "1" }, { Y: "1" }, { X: "1", Y: "1" }].map((env) => run({ env }));
  expect(results.filter((real) => !allows(value, real))).toEqual([]);
}

test.for(idioms)("%s", (idiom) => expectNothingRuledOut(idiom));

const condition = fc.constantFrom("X", "!Y", "n === 1", "X && n === 1", "Y || n === 2");

const EFFECTS = [
  "last = n;",
  "result.push(last);",
  "table[n] = n;",
  "delete table[1];",
  "table = { 1: 7, ...table };",
  "Object.assign(table, Y ? { 2: 8 } : {});",
  "result.push(table[1], table[2]);",
  "if ('1' in table) result.push(9);",
  "items.push(n);",
  "items.unshift(n);",
  "items.pop();",
  "items = [...items, 5];",
  "items = items.filter((item) => item !== 1);",
  "items[0] = 6;",
  "result.push(items[0], items.at(-1));",
  "if (items.includes(1)) result.push(8);",
  "map.set(n, last);",
  "map.delete(1);",
  "map = new Map(map);",
  "result.push(map.get(1));",
  "if (map.has(1)) result.push(7);",
];

/** Statements that note in `result` which of them ran, and in which turn. */
function statements(depth, jumps) {
  const note = fc.nat(99).map((id) => `result.push("${id}:" + n);`);
  const options = [note, fc.constantFrom(...EFFECTS), fc.constantFrom(...jumps)];
  const form = (write, ...parts) => fc.tuple(...parts).map((each) => write(...each));
  if (depth > 0) {
    const [block, body, clause] = [[], ["break;", "continue;"], ["break;"]].map((more) =>
      statements(depth - 1, [...jumps, ...more]),
    );
    options.push(
      form((test, then) => `if (${test}) { ${then} }`, condition, block),
      form((test, then, other) => `if (${test}) { ${then} } else { ${other} }`, condition, block, block),
      form((turn) => `for (const n of list) { ${turn} }`, body),
      form((turn) => `for (const n of [...(Y ? [1] : []), 2]) { ${turn} }`, body),
      form((turn) => `for (let i = 0; i < list.length; i++) { const n = list[i]; ${turn} }`, body),
      form(
        (on, first, other) => `switch (${on}) { case "1": ${first} default: ${other} }`,
        fc.constantFrom("X", "`${n}`"),
        clause,
        clause,
      ),
    );
  }
  return fc.array(fc.oneof(...options), { minLength: 1, maxLength: 3 }).map((all) => all.join(" "));
}

test("branches, loops and jumps in any nesting", () => {
  const check = (body) =>
    expectNothingRuledOut(
      `const result = [], list = [1, 2]; let last, table = {}, items = [], map = new Map(); function main(n) { ${body} } main(0); result.push(last, table[1], items[1], map.get(2));`,
    );
  fc.assert(fc.property(statements(3, ["return;"]), check), { seed: 1, numRuns: 300 });
});

// The interpreter may leave a value open, but never rules out what JavaScript gives.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compareWithNode } from "./support/oracle.js";
import { PROGRAMS } from "./support/random-programs.js";

const linesOf = (name) =>
  readFileSync(new URL(`support/${name}`, import.meta.url), "utf8")
    .trim()
    .split("\n");

async function expectNothingRuledOut(program) {
  const { ruledOut, value } = await compareWithNode(program);
  expect(ruledOut).toEqual([]);
  return value;
}

test.for(linesOf("idioms.txt"))("%s", expectNothingRuledOut);

describe("leaves no doubt", () => {
  test.for(linesOf("exact-idioms.txt"))("%s", async (idiom) => {
    expect(await expectNothingRuledOut(idiom)).not.toBeTypeOf("object");
  });
});

// For a long run: RANDOM_PROGRAMS=5000 npm run test:quick -- evaluator-idioms
test.for(Object.keys(PROGRAMS))("random programs with %s", { timeout: 3_600_000 }, async (kind) => {
  const check = async (program) => void (await expectNothingRuledOut(program));
  const numRuns = Number(process.env.RANDOM_PROGRAMS ?? 100);
  await fc.assert(fc.asyncProperty(PROGRAMS[kind], check), { seed: 1, numRuns });
});

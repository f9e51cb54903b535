// The interpreter may leave a value open, but never rules out what JavaScript gives.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { linesOf } from "./support/evaluate.js";
import { compareWithNode } from "./support/oracle.js";
import { PROGRAMS } from "./support/random-programs.js";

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

// For a long run: RANDOM_PROGRAMS=2500 npm run test:quick -- evaluator-idioms
test.for(Object.keys(PROGRAMS))("random programs with %s", { timeout: 3_600_000 }, async (kind) => {
  const check = async (program) => void (await expectNothingRuledOut(program));
  const numRuns = Number(process.env.RANDOM_PROGRAMS ?? 60);
  await fc.assert(fc.asyncProperty(PROGRAMS[kind], check), { seed: 1, numRuns });
});

// @module-tag e2e
// The part of `npm run conformance` that is quick enough for every commit.
import { describe, expect, test } from "vitest";
import { planFixes } from "../fix/projects.js";
import { check } from "../../src/index.js";
import { readScenario } from "../support/scenarios.js";
import { measureTraits, recordedTraits } from "./builds/measure.js";
import { compareWithCheck, compareWithRecord } from "./compare.js";
import { compareMended, startsAfterFix } from "./mend.js";
import { randomApps } from "./random/index.js";

// One version of each container, so that a machine with an empty cache installs little.
const SAMPLE = {
  nestjs: { scenarios: ["pair-forward-ref-swc", "string-token-ring-hangs", "forward-ref-holder-loses-private-field"] },
  angular: { scenarios: ["injector-get-in-method", "use-factory-deps-cycle"] },
  inversify: { version: 7, scenarios: ["v7-barrel-in-lucky-order", "v7-to-service-alias-cycle"] },
  tsyringe: { scenarios: ["delay-in-file-evaluated-first", "delay-in-file-evaluated-last"] },
  typedi: { scenarios: ["mixed-cycle-entered-at-property-side", "mixed-cycle-entered-at-constructor-side"] },
  midway: { version: 4, scenarios: ["v4-lazy-inject-on-closing-edge", "v4-lazy-inject-on-opening-edge"] },
};

const problems = (comparisons) =>
  comparisons
    .filter(({ problem }) => problem)
    .map(({ app, problem, details = "" }) => `${app.name}: ${problem}\n${details}`);

describe.each(Object.entries(SAMPLE))("real %s", (container, { version, scenarios }) => {
  test("does what the scenarios record", async () => {
    const comparisons = await compareWithRecord(scenarios.map((name) => readScenario(`${container}/${name}`)));
    expect(problems(comparisons)).toEqual([]);
  });

  test("agrees with check on random applications", async () => {
    const apps = randomApps(container, { seed: 7, count: 4, version });
    expect(problems(await compareWithCheck(apps, check, { reuse: false }))).toEqual([]);
  });
});

test.each([
  "nestjs/pair-forward-ref-swc",
  "nestjs/string-token-ring-hangs",
  "tsyringe/delay-in-file-evaluated-last",
  "midway/v4-lazy-inject-on-opening-edge",
])("%s fails, and starts after --fix", async (name) => {
  const [comparison] = await compareMended([readScenario(name)], { check, planFixes }, {});
  expect(problems([comparison])).toEqual([]);
  expect([comparison.real.outcome, startsAfterFix(comparison)]).toEqual(["fails", true]);
});

// These share one small install.
test.each(["tsx-commonjs", "esbuild-bundle", "ts-node-transpile-only"])(
  "the real %s does what is recorded",
  async (name) => {
    expect(await measureTraits(name)).toEqual(recordedTraits()[name]);
  },
);

// No miss ends as nothing: every injection has a target, a reason to have none, or a token that is undefined.
// @module-tag slow
import { expect, test } from "vitest";
import { siteKey } from "../src/base/site.js";
import { sideOf, sidesOf } from "./doubts/pair.js";
import { PAIRS } from "./doubts/pairs.js";
import { analysed } from "./explain/in-process.js";
import { readScenario, scenarioNames } from "./support/scenarios.js";

/** The reasons for which an injection with no target is no fault, and is not counted. */
const HARMLESS = [
  ...["from-module", "from-open-module", "from-package", "built-in", "foreign-type"],
  ...["optional", "answered", "not-requested"],
];

const scenarios = [
  ...scenarioNames().map(readScenario),
  ...PAIRS.flatMap((pair) => sidesOf(pair).map((side) => sideOf(pair, side))),
];

test.each(scenarios.map((scenario) => [scenario.name, scenario]))("%s", (_, { files, path, runner }) => {
  const { contexts, findings, unresolved } = analysed(files, path, !!runner);
  const missing = findings.flatMap(({ evidence }) => evidence.missing ?? []);
  const places = new Set([...findings, ...unresolved].map(({ site }) => siteKey(site)));
  const unaccounted = contexts.flatMap(({ application: { components, undefinedTokens } }) =>
    components
      .flatMap(({ injections }) => injections)
      .filter((injection) => {
        const { to, leaf, isBroken, site, token } = injection;
        if (to || isBroken || undefinedTokens.some((each) => each.injection === injection)) return false;
        // A token that nothing provides may be reported once, for all who ask for it.
        const isReported = places.has(siteKey(site)) || missing.some((each) => each.token === token);
        return !leaf || !(HARMLESS.includes(leaf.reason.kind) || isReported);
      }),
  );
  expect(unaccounted.map(({ from, token, leaf }) => `${from.name} → ${token}: ${leaf?.reason.kind}`)).toEqual([]);
});

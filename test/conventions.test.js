import { expect, test } from "vitest";
import { CONVENTIONS } from "../src/base/conventions.js";
import { scenarioNames } from "./support/scenarios.js";

const scenarios = new Set(scenarioNames());

test.each(Object.entries(CONVENTIONS))("the convention %s names a scenario that exists", (_, { scenario }) => {
  expect(scenarios.has(scenario), `fixtures/${scenario}`).toBe(true);
});

import { existsSync, readFileSync } from "node:fs";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { BUILT_IN_MODELS, PackageModels } from "../../src/packages/models.js";
import { packageModelSchema } from "../../src/packages/schema.js";

const factsOf = (model) => Object.values(model).filter(Array.isArray).flat();

describe.each(BUILT_IN_MODELS.map((model) => [model.name, model]))("the model of %s", (_, model) => {
  test("is valid as a team's own would have to be", () => {
    expect(v.safeParse(packageModelSchema, model).issues).toBeUndefined();
  });

  test("gives a scenario that exists, or a source, for every fact", () => {
    const exists = (scenario) => existsSync(new URL(`../../fixtures/${scenario}/scenario.json`, import.meta.url));
    expect(factsOf(model)).not.toEqual([]);
    expect(factsOf(model).filter(({ scenario, source }) => (scenario ? !exists(scenario) : !source))).toEqual([]);
  });

  test("calls only the token functions that it defines", () => {
    const defined = (model.tokens ?? []).flatMap(({ names }) => names);
    const uses = (model.modules ?? [])
      .flatMap(({ provides = [] }) => provides)
      .flatMap(({ token, needs = [] }) => [token, ...needs]);
    expect(uses.filter((use) => use?.call && !defined.includes(use.call))).toEqual([]);
  });
});

describe("the page on packages", () => {
  const page = readFileSync(new URL("../../docs/packages.md", import.meta.url), "utf8");

  test("lists every built-in model", () => {
    expect(BUILT_IN_MODELS.map(({ name }) => name).filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
  });

  test("shows a valid model", () => {
    const [model] = JSON.parse(/```json\n([^`]+)```/.exec(page)[1]).packages;
    expect(v.safeParse(packageModelSchema, model).issues).toBeUndefined();
  });
});

describe("versions", () => {
  const field = (decorator, versions) => ({ decorator, versions });
  const lateFields = [field("Always"), field("Old", { to: "0.13" }), field("Middle", { from: "0.14", to: 1 })];
  const model = { name: "tool", versions: { to: 2 }, lateFields: [...lateFields, field("New", { from: 2 })] };

  test.each([
    ["0.13.9", ["Always", "Old"]],
    ["0.14.0", ["Always", "Middle"]],
    ["1.20.0", ["Always", "Middle"]],
    ["2.0.1", ["Always", "New"]],
    [undefined, ["Always", "New"]],
    ["3.0.0", undefined],
  ])("at %s the facts are %j", (version, expected) => {
    const active = new PackageModels(() => version, [model]).of("tool");
    expect(active?.lateFields.map(({ decorator }) => decorator)).toEqual(expected);
  });
});

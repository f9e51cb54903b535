// Comments, formatting, names, erased imports and the form of a function never change a verdict.
// `SEED=7 RUNS=5` searches further, and `DISGUISE=files` applies one disguise alone.
// @module-tag slow
import fc from "fast-check";
import { ts } from "ts-morph";
import { expect, test } from "vitest";
import { CONVENTIONS } from "../src/base/conventions.js";
import { createAnalyzer } from "../src/index.js";
import { addTypeImports, eachSource, renameFiles, renameFunctions } from "./support/disguise-project.js";
import { reformat, renameLocals, swapFunctionForms } from "./support/disguise.js";
import { withFolder } from "./support/files.js";
import { optionsOf, readScenario, scenarioNames } from "./support/scenarios.js";

const SETTINGS = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 1), endOnFailure: true };

/** Spring and Midway find a component by the name of a method's or constructor's parameter. */
const matchesByName = (scenario) => (declaration) =>
  /^(?:spring|midway)\//.test(scenario) && ts.isParameter(declaration) && ts.isClassElement(declaration.parent);

/** All of a report that holds no place and no local name. */
async function verdictOn(files, options) {
  const report = await withFolder(files, (cwd) => createAnalyzer({ ...options, cwd, cache: false }).check());
  const findings = report.findings.map(({ severity, rule, reason, assumption, path, entries }) =>
    [severity, rule, reason, assumption?.kind, path.length, entries.length].join(" "),
  );
  return { summary: report.summary, findings: findings.sort(), cautions: report.cautions.map(({ kind }) => kind) };
}

/** A host calls an exported function by its name, and Spring's decorators are known by theirs. */
const isCalledByName = (scenario, files) => (name) =>
  (CONVENTIONS.startFunction.names.includes(name) &&
    Object.values(files).some((text) => new RegExp(`export .*\\b${name}\\b`).test(text))) ||
  (scenario.startsWith("spring/") && Object.values(files).some((text) => text.includes(`@${name}`)));

const DISGUISES = {
  forms: (files) => eachSource(files, swapFunctionForms),
  functions: (files, choose, name) => renameFunctions(files, choose, isCalledByName(name, files)),
  files: renameFiles,
  types: addTypeImports,
  locals: (files, choose, name) =>
    eachSource(files, (path, text) => renameLocals(path, text, choose, matchesByName(name))),
  format: (files, choose) => eachSource(files, (path, text) => reformat(path, text, choose)),
};

function disguised(files, choose, name) {
  const chosen = process.env.DISGUISE?.split(",") ?? Object.keys(DISGUISES);
  return chosen.reduce((changed, disguise) => DISGUISES[disguise](changed, choose, name), files);
}

test("the disguise swaps forms, renames functions and files, and adds erased imports", () => {
  const files = {
    "src/main.ts": 'import { load } from "./shop/orders.js"; function start() { load(); } start();',
    "src/shop/orders.ts": "export const load = () => 1;",
  };
  const changed = ["forms", "functions", "files", "types"].reduce(
    (each, disguise) => DISGUISES[disguise](each, (count) => 1 % count, "nestjs/"),
    files,
  );
  expect(eachSource(changed, (_, text) => text.replace(/\s+/g, " ").trim())).toEqual({
    "src/main.ts":
      'import type * as Erased from "./s101/o100.js"; import { whenReady3 } from "./s101/o100.js"; ' +
      "const whenReady = () => { whenReady3(); }; whenReady();",
    "src/s101/o100.ts":
      'import type * as Erased from "./../main.js"; export const whenReady3 = function () { return 1; };',
  });
});

test("the disguise changes names, and keeps the keys that they stood for", () => {
  const text = 'import { a } from "a"; const { b } = a; export const c = (d) => ({ b, d: d.b }); export { b };';
  expect(renameLocals("a.ts", text, () => 0).replace(/_\d+/g, "")).toBe(
    'import { a as x } from "a"; const { b: x } = x; export const c = (x) => ({ b: x, d: x.b }); export { x as b };',
  );
  expect(reformat("a.ts", "f(a,\nb);", () => 0)).toBe("f( a, b);");
});

for (const [index, name] of scenarioNames().entries()) {
  test(name, async () => {
    const scenario = readScenario(name);
    const [{ files }, options] = [scenario, optionsOf(scenario)];
    const expected = await verdictOn(files, options);
    const property = fc.asyncProperty(fc.noBias(fc.infiniteStream(fc.nat())), async (numbers) => {
      const changed = disguised(files, (count) => numbers.next().value % count, name);
      if (!process.env.DISGUISE) expect(changed).not.toEqual(files);
      const sources = Object.entries(changed).filter(([file]) => changed[file] !== files[file]);
      expect(await verdictOn(changed, options), sources.flat().join("\n")).toEqual(expected);
    });
    await fc.assert(property, { ...SETTINGS, seed: SETTINGS.seed * 10_000 + index });
  });
}

test("a registering decorator is not taken for a look-up because of its alias", async () => {
  const { files } = readScenario("typedi/typedi-service-in-scanned-file");
  const aliased = 'import { Service as inject } from "typedi";\n@inject("mailer")\nexport class Mailer {}\n';
  expect(await verdictOn({ ...files, "src/mailer.service.ts": aliased })).toEqual(await verdictOn(files));
});

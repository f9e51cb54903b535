// Comments, formatting and local names never change a verdict. `SEED=7 RUNS=5` searches further.
// @module-tag slow
import fc from "fast-check";
import { ts } from "ts-morph";
import { expect, test } from "vitest";
import { createAnalyzer } from "../src/index.js";
import { reformat, renameLocals } from "./support/disguise.js";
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
    [severity, rule, reason, assumption?.kind, path.length, ...entries].join(" "),
  );
  return { summary: report.summary, findings: findings.sort(), cautions: report.cautions.map(({ kind }) => kind) };
}

function disguised(files, choose, keeps) {
  const rewrite = (path, text) =>
    /(?<!\.d)\.[cm]?ts$/.test(path) ? reformat(path, renameLocals(path, text, choose, keeps), choose) : text;
  return Object.fromEntries(Object.entries(files).map(([path, text]) => [path, rewrite(path, text)]));
}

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
      const changed = disguised(files, (count) => numbers.next().value % count, matchesByName(name));
      expect(changed).not.toEqual(files);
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

// An open analyzer, or a new one with the cache, repeats only the entry points that an edit can reach. It reports just
// what a fresh one does.
import { writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { encodeOutcome } from "../src/analysis/kept/stored-outcome.js";
import { openSources } from "../src/analysis/open-sources.js";
import { VariantLoader } from "../src/analysis/variants/variant.js";
import { runCheck } from "../src/analyzer/pipeline.js";
import { check, createAnalyzer } from "../src/index.js";
import { entangledProjects } from "./support/entangled-projects.js";
import { layOut } from "./support/lay-out.js";
import { application, readScenario, scenarioNames } from "./support/scenarios.js";

afterEach(() => vi.restoreAllMocks());

const NEST = 'import { Injectable, Module } from "@nestjs/common";\n';
const appModule = (parameters = "") => `${NEST}import { Clock, LibModule } from "../lib/lib";
import { Options } from "../lib/types";
@Injectable() class Own { constructor(${parameters}) {} }
@Module({ imports: [LibModule], providers: [Own] }) export class AppModule {}`;
const library = (exported) => `${NEST}@Injectable() export class Clock {}
@Module({ providers: [Clock], exports: [${exported}] }) export class LibModule {}`;
const MAIN = `import { NestFactory } from "@nestjs/core";
import { AppModule } from "./app.module";
void NestFactory.create(AppModule);`;

/** Unless `isReopened`, one analyzer without a cache folder makes every check. */
function open(own = {}, isReopened = false) {
  const apps = ["a", "b", "c", "d"].flatMap((name) => [
    [`src/${name}/main.ts`, MAIN],
    [`src/${name}/app.module.ts`, appModule("clock: Clock")],
  ]);
  const files = {
    ...Object.fromEntries(apps),
    ".git/HEAD": "",
    "src/lib/lib.ts": library("Clock"),
    "src/lib/types.ts": "export interface Options {}",
    ...own,
  };
  const project = application("nestjs", files).files;
  delete project["src/main.ts"];
  const options = { cwd: layOut(project), paths: ["src"], cache: false };
  const kept = createAnalyzer(options);
  const checkAgain = () => (isReopened ? checkWithCache(options) : kept.check());
  checkAgain();
  /** Saves a file, and gives the report with the folders of the entry points that were tried for it. */
  function edit(path, text) {
    writeFileSync(join(options.cwd, path), text);
    const spy = vi.spyOn(VariantLoader.prototype, "tryEntry");
    const report = checkAgain();
    const tried = spy.mock.calls.map(([{ file }]) => basename(dirname(file.path)));
    spy.mockRestore();
    expect(report).toEqual(createAnalyzer(options).check());
    return { report, tried };
  }
  return { edit, options };
}

function checkWithCache(options) {
  const analyzer = createAnalyzer({ ...options, cache: true });
  try {
    return analyzer.check();
  } finally {
    analyzer.close();
  }
}

describe.each([
  ["in an open analyzer", false],
  ["from the cache", true],
])("%s", (_, isReopened) => {
  const start = (own) => open(own, isReopened);

  test("an edit to one application repeats that application alone, time after time", () => {
    const { edit } = start();
    expect(edit("src/b/app.module.ts", appModule()).tried).toEqual(["b"]);
    expect(edit("src/a/app.module.ts", appModule()).tried).toEqual(["a"]);
    expect(edit("src/b/app.module.ts", appModule("clock: Clock")).tried).toEqual(["b"]);
  });

  test("an edit to a library repeats all that use the library", () => {
    const { report, tried } = start().edit("src/lib/lib.ts", library(""));
    expect([report.summary.errors, tried]).toEqual([4, ["a", "b", "c", "d"]]);
  });

  test("a file that an application names only for a type counts too", () => {
    const { edit } = start({ "src/a/app.module.ts": appModule("options?: Options").replace("providers: [Own]", "") });
    expect(edit("src/lib/types.ts", "export class Options {}").tried).toContain("a");
  });

  test("an application whose finding draws on the whole project is always repeated", () => {
    const { edit } = start({ "src/a/app.module.ts": appModule("clock: Clock").replace("imports: [LibModule], ", "") });
    expect(edit("src/b/app.module.ts", appModule()).tried).toEqual(["a", "b"]);
  });

  test("an edit to a file that the last report quoted repeats only the application of that file", () => {
    const { edit } = start({ "src/a/app.module.ts": appModule("own: Own") });
    expect(edit("src/b/app.module.ts", appModule()).report.findings[0].advice.source).toBeDefined();
    expect(edit("src/a/app.module.ts", appModule()).tried).toEqual(["a"]);
  });

  test("a fault that every arm of a condition has stays an error", () => {
    const inEveryArm = `import { Inject, Injectable, Module } from "@nestjs/common";
@Injectable() class Own { constructor(@Inject("store") store: any) {} }
@Injectable() class Disk { constructor(own: Own) {} }
@Injectable() class Cloud { constructor(own: Own) {} }
@Module({ providers: [Own, { provide: "store", useClass: process.env.CLOUD ? Cloud : Disk }] }) export class AppModule {}`;
    const larger = `${appModule()}\n${[1, 2, 3, 4].map((n) => `class Filler${n} {}`).join("\n")}`;
    const { edit } = start({ "src/a/app.module.ts": inEveryArm, "src/d/app.module.ts": larger });
    expect(edit("src/b/app.module.ts", appModule()).report.summary.errors).toBe(1);
  });

  test("an application that hands a package a pattern of files is repeated when one of those changes", () => {
    const loading = `${appModule()}\nimport { loadAll } from "loader";\nloadAll({ files: [__dirname + "/*.plugin.js"] });`;
    const { edit } = start({ "src/a/app.module.ts": loading, "src/a/mail.plugin.ts": "export {};" });
    expect(edit("src/a/mail.plugin.ts", "export class Mail {}").tried).toEqual(["a"]);
  });

  test.each([
    ["a parameter's default", "Base = class {}", ["b"]],
    ["a pattern's default", "{ Base = class {} } = {}", isReopened ? ["a", "b"] : ["b"]],
  ])("a base class in %s does no harm", (_, parameter, tried) => {
    const mixed = `${NEST}function Mixin(${parameter}) { return class extends Base {}; }
@Injectable() class Own extends Mixin() {}
@Module({ providers: [Own] }) export class AppModule {}`;
    expect(start({ "src/a/app.module.ts": mixed }).edit("src/b/app.module.ts", appModule()).tried).toEqual(tried);
  });

  test("a change of settings repeats everything", () => {
    const settings = JSON.stringify({ compilerOptions: { experimentalDecorators: true, module: "commonjs" } });
    expect(start().edit("tsconfig.json", settings).tried).toEqual(["a", "b", "c", "d"]);
  });

  test("a taken application keeps the notice of a limit that it stopped at", () => {
    const endless = `${appModule("clock: Clock")}\nconst deep = (n) => (n > 99 ? n : deep(n + 1));\ndeep(0);`;
    const { report, tried } = start({ "src/a/app.module.ts": endless }).edit("src/b/app.module.ts", appModule());
    expect([report.notices.length, tried]).toEqual([1, ["b"]]);
  });

  test("a function body that only a taken application has read still counts as read", () => {
    const listing = (list) => `${NEST}import { Clock, LibModule } from "../lib/lib";
function imports() { return [${list}]; }
@Injectable() class Own { constructor(clock: Clock) {} }
@Module({ imports: imports(), providers: [Own] }) export class AppModule {}
export const used = LibModule;`;
    const { edit } = start({ "src/a/app.module.ts": listing("LibModule") });
    expect(edit("src/b/app.module.ts", appModule()).tried).toEqual(["b"]);
    expect(edit("src/a/app.module.ts", listing("         ")).report.summary.errors).toBe(1);
  });

  test("a setting that only a taken application has read still counts", () => {
    const settings = (emitDecoratorMetadata) =>
      JSON.stringify({ compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata, module: "commonjs" } });
    const { edit } = start({ "src/a/tsconfig.json": settings(true) });
    expect(edit("src/b/app.module.ts", appModule()).tried).toEqual(["b"]);
    expect(edit("src/a/tsconfig.json", settings(false)).report.findings).not.toEqual([]);
  });

  test("random edits give the report of a fresh check", { tags: "slow" }, () => {
    const paths = fc.array(fc.nat(6), { minLength: 3, maxLength: 3 }).map((all) => all.map((n) => `src/file${n}.ts`));
    const property = fc.property(entangledProjects, entangledProjects, paths, (before, after, edited) => {
      const { edit } = start(before);
      for (const path of edited) edit(path, after[path]);
    });
    fc.assert(property, { seed: 25, numRuns: 15, endOnFailure: true });
  });
});

test("an application that was analysed for a fix is not stored as that of a later, inert edit", () => {
  const { options } = open({ "src/a/app.module.ts": appModule("own: Own") }, true);
  const save = (name, text) => writeFileSync(join(options.cwd, `src/${name}/app.module.ts`), text);
  const analyzer = createAnalyzer({ ...options, cache: true });
  const [finding] = analyzer.check().findings;
  save("c", `//\n${appModule()}`);
  analyzer.fixFor(finding);
  save("c", `//\n//\n${appModule()}`);
  analyzer.check();
  analyzer.close();
  save("b", appModule());
  const spy = vi.spyOn(VariantLoader.prototype, "tryEntry");
  checkWithCache(options);
  expect(spy.mock.calls.map(([{ file }]) => basename(dirname(file.path)))).toEqual(["b", "c"]);
});

test("the proof of a fix repeats only the applications that the fix edits", async () => {
  const { options } = open({ "src/a/app.module.ts": appModule("clock: Clock").replace("imports: [LibModule], ", "") });
  const spy = vi.spyOn(VariantLoader.prototype, "tryEntry");
  const { findings } = await check(options);
  expect(findings[0].fix).toBeDefined();
  expect(spy.mock.calls.map(([{ file }]) => basename(dirname(file.path)))).toEqual(["a", "b", "c", "d", "a"]);
});

const SCENARIOS = scenarioNames().filter((name) => /^(?:nestjs|angular)\//.test(name));

test.each(SCENARIOS)("%s has the same report and fixes from stored applications", { tags: "slow" }, (name) => {
  const options = { cwd: layOut(name), paths: [readScenario(name).path], allowEmpty: true };
  const checkWith = (stored) => runCheck(openSources(options), options, { withFixes: true, stored });
  const { analyses, report } = checkWith();
  const stored = analyses
    .flatMap(({ kept }) => [...kept.entries].filter(([, { isStorable }]) => isStorable))
    .map(([key, { outcome, reads }]) => [key, { files: [...reads().keys()], text: encodeOutcome(outcome) }]);
  expect(stored.filter(([, { text }]) => text === undefined)).toEqual([]);
  expect(checkWith(new Map(stored)).report).toEqual(report);
});

// An open analyzer repeats only the entry points that an edit can reach, and reports just what a fresh one does.
import { writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { VariantLoader } from "../src/analysis/variants/variant.js";
import { check, createAnalyzer } from "../src/index.js";
import { entangledProjects } from "./support/entangled-projects.js";
import { layOut } from "./support/lay-out.js";
import { application } from "./support/scenarios.js";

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

function open(own = {}) {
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
  const analyzer = createAnalyzer(options);
  analyzer.check();
  /** Saves a file, and gives the report with the folders of the entry points that were tried for it. */
  function edit(path, text) {
    writeFileSync(join(options.cwd, path), text);
    const spy = vi.spyOn(VariantLoader.prototype, "tryEntry");
    const report = analyzer.check();
    const tried = spy.mock.calls.map(([{ file }]) => basename(dirname(file.path)));
    spy.mockRestore();
    expect(report).toEqual(createAnalyzer(options).check());
    return { report, tried };
  }
  return { edit, options };
}

test("an edit to one application repeats that application alone, time after time", () => {
  const { edit } = open();
  expect(edit("src/b/app.module.ts", appModule()).tried).toEqual(["b"]);
  expect(edit("src/a/app.module.ts", appModule()).tried).toEqual(["a"]);
  expect(edit("src/b/app.module.ts", appModule("clock: Clock")).tried).toEqual(["b"]);
});

test("an edit to a library repeats all that use the library", () => {
  const { report, tried } = open().edit("src/lib/lib.ts", library(""));
  expect([report.summary.errors, tried]).toEqual([4, ["a", "b", "c", "d"]]);
});

test("a file that an application names only for a type counts too", () => {
  const { edit } = open({ "src/a/app.module.ts": appModule("options?: Options").replace("providers: [Own]", "") });
  expect(edit("src/lib/types.ts", "export class Options {}").tried).toContain("a");
});

test("an application whose finding draws on the whole project is always repeated", () => {
  const { edit } = open({ "src/a/app.module.ts": appModule("clock: Clock").replace("imports: [LibModule], ", "") });
  expect(edit("src/b/app.module.ts", appModule()).tried).toEqual(["a", "b"]);
});

test("a change of settings repeats everything", () => {
  const settings = JSON.stringify({ compilerOptions: { experimentalDecorators: true, module: "commonjs" } });
  expect(open().edit("tsconfig.json", settings).tried).toEqual(["a", "b", "c", "d"]);
});

test("the proof of a fix repeats only the applications that the fix edits", async () => {
  const { options } = open({ "src/a/app.module.ts": appModule("clock: Clock").replace("imports: [LibModule], ", "") });
  const spy = vi.spyOn(VariantLoader.prototype, "tryEntry");
  const { findings } = await check(options);
  expect(findings[0].fix).toBeDefined();
  expect(spy.mock.calls.map(([{ file }]) => basename(dirname(file.path)))).toEqual(["a", "b", "c", "d", "a"]);
});

test("random edits give the report of a fresh check", { tags: "slow" }, () => {
  const paths = fc.array(fc.nat(6), { minLength: 3, maxLength: 3 }).map((all) => all.map((n) => `src/file${n}.ts`));
  const property = fc.property(entangledProjects, entangledProjects, paths, (before, after, edited) => {
    const { edit } = open(before);
    for (const path of edited) edit(path, after[path]);
  });
  fc.assert(property, { seed: 25, numRuns: 15, endOnFailure: true });
});

// A fault in the user's files is counted or noticed only if it could bear on wiring.
import { expect, test } from "vitest";
import { checkFiles } from "./support/check.js";
import { json } from "./support/files.js";
import { application } from "./support/scenarios.js";

const MISSING = 'import { gone } from "./gone"; export const value = gone;';
const BROKEN = "export const = ;";
const EXTENDS = json({ extends: "@absent/tsconfig" });
const WEB = { "web/tsconfig.json": "{}", "web/main.ts": "export const app = 1;" };

const server = (first = "") => ({
  "src/app.module.ts": `${first}
    import { Injectable, Module } from "@nestjs/common";
    @Injectable() class Clock {}
    @Module({ providers: [Clock] }) export class AppModule {}`,
});

async function faultsIn(files) {
  const { unresolved, notices } = await checkFiles(application("nestjs", files).files, { allowEmpty: true });
  return [...unresolved, ...notices].map(({ file }) => file);
}

test.each([
  ["a front end's missing file", { ...WEB, "web/api.ts": MISSING }],
  ["a front end's syntax error", { ...WEB, "web/api.ts": BROKEN }],
  ["a front end's base tsconfig", { ...WEB, "web/tsconfig.json": EXTENDS, "web/api.ts": MISSING }],
  ["the missing file of a script beside the server", { "src/report.ts": MISSING }],
])("%s is passed over", async (_, files) => {
  expect(await faultsIn({ ...server(), ...files })).toEqual([]);
});

test.each([
  ["that the server imports", "web/api.ts", { ...WEB, ...server('import "../web/api";'), "web/api.ts": MISSING }],
  [
    "of the server's types",
    "src/types.ts",
    { ...server('import type { T } from "./types";'), "src/types.ts": MISSING },
  ],
  ["that imports the server", "src/run.ts", { "src/run.ts": `import "./app.module"; ${MISSING}` }],
  ["that a computed path may load", "src/job.ts", { ...server("require(process.env.JOB!);"), "src/job.ts": MISSING }],
  ["with a decorated class", "web/a.ts", { ...WEB, "web/a.ts": `${MISSING} @gone() class Orders {}` }],
  ["of the server's project that cannot be parsed", "src/other.ts", { "src/other.ts": BROKEN }],
  [
    "that cannot be parsed, in a package that depends on a container",
    "web/api.ts",
    { ...WEB, "web/package.json": json({ dependencies: { inversify: "7" } }), "web/api.ts": BROKEN },
  ],
  [
    "of settings that the server extends",
    "shared/tsconfig.json",
    { "tsconfig.json": json({ extends: "./shared/tsconfig.json" }), "shared/tsconfig.json": EXTENDS },
  ],
])("a fault in a file %s is shown", async (_, file, files) => {
  expect(await faultsIn({ ...server(), ...files })).toEqual([file]);
});

test("where no wiring is found, every fault is shown", async () => {
  const report = await checkFiles({ ...WEB, "web/api.ts": MISSING }, { allowEmpty: true });
  expect(report.unresolved.map(({ file }) => file)).toEqual(["web/api.ts"]);
});

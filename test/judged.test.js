// A report says what was judged, and how little a pass means where it does.
import { expect, test } from "vitest";
import { withDefaultCommand } from "../src/cli/default-command.js";
import { createProgram } from "../src/cli/main.js";
import { formatReport } from "../src/report/formats.js";
import { checkFiles } from "./support/check.js";
import { runCli } from "./support/cli.js";
import { json } from "./support/files.js";
import { layOut } from "./support/lay-out.js";

const OPTIONS = { color: false, verbose: false, failOn: "error", maxWarnings: -1, strict: false };
const textOf = (report, options) => formatReport("text", report, { ...OPTIONS, ...options });
const kindsOf = ({ cautions }) => cautions.map(({ kind }) => kind);

const services = (count, parameters = "") =>
  Array.from({ length: count }, (_, i) => `@Injectable() export class S${i} { constructor(${parameters}) {} }`).join(
    "\n",
  );

/** A NestJS project whose module `App` has the metadata. */
const project = (classes, metadata, files) => ({
  "package.json": json({ dependencies: { "@nestjs/common": "10.4.1", "@nestjs/core": "10.4.1" } }),
  "tsconfig.json": json({
    compilerOptions: {
      target: "ES2022",
      module: "commonjs",
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
    },
  }),
  "src/app.ts": `import { forwardRef, Inject, Injectable, Module } from "@nestjs/common";
    ${classes}
    @Module(${metadata}) export class App {}`,
  "src/main.ts": 'import { NestFactory } from "@nestjs/core"; import { App } from "./app"; NestFactory.create(App);',
  ...files,
});
const CLEAN = project(services(1), "{ providers: [S0] }");
const UNSTARTED = { ...CLEAN, "src/main.ts": "" };

test("a clean report names the container, its version, the build and the entry point", async () => {
  const report = await checkFiles(CLEAN);
  expect(report.applications).toMatchObject([
    { container: "nestjs", version: "10.4.1", build: expect.stringContaining("tsc"), entry: "src/main.ts" },
  ]);
  expect(report.cautions).toEqual([]);
  expect(await textOf(report)).toMatch(
    /^Judged as NestJS 10\.4\.1; built with tsc.*; started from src\/main\.ts\.\n0 errors/,
  );
});

test("a version that is not found is not made up, and a fork is named", async () => {
  expect(await textOf(await checkFiles({ ...CLEAN, "package.json": "{}" }))).toContain("NestJS; version not found;");
  const fork = { "main.ts": 'import { singleton } from "tsyringe-neo"; @singleton() class A {}' };
  expect(await textOf(await checkFiles(fork))).toContain("Judged as tsyringe; imported as tsyringe-neo;");
});

test.for(["text", "sarif", "junit"])("%s carries the line and the cautions", async (format) => {
  const text = await formatReport(format, await checkFiles(UNSTARTED), OPTIONS);
  expect(text).toMatch(/Judged as NestJS 10\.4\.1; .*; no entry point\./);
  expect(text).toContain("No entry point was found that starts NestJS, so a pass says little");
});

test.for(["github", "gitlab"])("with %s the line goes to the log", { tags: "e2e" }, async (format) => {
  const { stdout, stderr } = await runCli(["check", "--format", format], { cwd: layOut(UNSTARTED) });
  expect(stderr).toMatch(/^di-cycles: Judged as NestJS .*\ndi-cycles: No entry point was found/);
  expect(stdout).toMatch(format === "github" ? /^::notice title=di-cycles no-entry-point::No entry/ : /^\[\]/);
});

test("--quiet stays silent on a pass", async () => {
  expect(await textOf(await checkFiles(UNSTARTED), { quiet: true })).toBe("");
});

test.for([
  ["no-entry-point", UNSTARTED],
  ["not-started", project(`${services(4)} @Module({ providers: [S0, S1, S2, S3] }) class Late {}`, "{}")],
  [
    "wiring-not-followed",
    project(`import { TOKEN } from "./generated"; ${services(1, "@Inject(TOKEN) a: unknown")}`, "{ providers: [S0] }"),
  ],
  ["classes-not-followed", project(services(5), "{ providers: [S0] }")],
])("the caution %s", async ([kind, files]) => {
  expect(kindsOf(await checkFiles(files))).toEqual([kind]);
});

test("naming the entry point says that the other classes do not matter", async () => {
  const report = await checkFiles(project(services(5), "{ providers: [S0] }"), { entries: ["src/main.ts"] });
  expect(report.cautions).toEqual([]);
});

test("a config above the folder that chose the container is named", async () => {
  const choosing = (container) => ({ ...CLEAN, "di-cycles.config.json": json({ container }) });
  const report = await checkFiles(choosing("nestjs"), { paths: ["src"] });
  expect(report.applications[0].chosenBy).toBe("di-cycles.config.json");
  expect(await textOf(report)).toContain("; chosen by di-cycles.config.json;");
  await expect(checkFiles(choosing("typedi"), { paths: ["src"] })).rejects.toThrow(
    'The container was chosen by "container" in di-cycles.config.json.',
  );
  const overridden = await checkFiles(choosing("typedi"), { container: "nestjs" });
  expect(overridden.applications[0].chosenBy).toBeUndefined();
});

test("many hints of one rule take two lines, unless --verbose asks for all", async () => {
  const classes = `@Injectable() class Clock {}\n${services(5, "@Inject(forwardRef(() => Clock)) clock: Clock")}`;
  const report = await checkFiles(project(classes, "{ providers: [Clock, S0, S1, S2, S3, S4] }"));
  const [brief, whole] = [await textOf(report), await textOf(report, { verbose: true })];
  expect(brief).toMatch(
    /^info needless-deferral .*\n {2}… and 4 more like it in 1 file, which --verbose lists\n\nJudged/,
  );
  expect(whole.match(/info needless-deferral/g)).toHaveLength(5);
});

test("a tangle points to `untangle`, and a single cycle does not", async () => {
  const bean = (name, ...others) =>
    `@Service() class ${name} { ${others.map((each) => `@Autowired() to${each}: ${each};`).join("")} }`;
  const textFor = async (...beans) => textOf(await checkFiles({ "main.ts": beans.join("\n") }));
  expect(await textFor(bean("A", "B", "C"), bean("B", "A", "C"), bean("C", "A"))).toContain("`di-cycles untangle`");
  expect(await textFor(bean("A", "B"), bean("B", "A"))).not.toContain("untangle");
});

test("a call that runs out of steps is counted, and is no notice", async () => {
  const slow = "function slow(n) { App; return n > 0 ? slow(n - 1) + slow(n - 1) : 1; } slow(20);";
  const report = await checkFiles({ ...CLEAN, "src/main.ts": CLEAN["src/main.ts"] + slow });
  expect(report.notices).toEqual([]);
  expect(report.unresolved.map(({ reason }) => reason)).toEqual([expect.stringContaining("steps for one call")]);
});

test("files that only declare are not counted as possible entry points", async () => {
  const users = Array.from({ length: 20 }, (_, i) => [
    `src/user${i}.ts`,
    'import { open } from "./open"; export const a = [open];',
  ]);
  const report = await checkFiles({
    ...CLEAN,
    ...Object.fromEntries(users),
    "src/open.ts":
      'import { NestFactory } from "@nestjs/core"; export const open = (root) => NestFactory.create(root);',
    "src/main.ts": "",
    "src/worker.ts": 'import { App } from "./app"; import { open } from "./open"; export const app = open(App);',
  });
  expect([report.notices, report.applications[0].entry]).toEqual([[], "src/worker.ts"]);
});

test.for([
  ["./src", true],
  ["src", true],
  ["./gone --strict", true],
  ["--debug --format json src", true],
  ["--staged", true],
  ["check src", false],
  ["--debug graph", false],
  ["chekc src", false],
  ["--help", false],
  ["-V", false],
  ["--format json check", false],
])("`di-cycles %s` gets `check` put before it: %s", ([line, isChecked]) => {
  const args = line.split(" ");
  expect(withDefaultCommand(createProgram(), args)).toEqual(isChecked ? ["check", ...args] : args);
});

test("a path is checked, and a mistyped command gets a suggestion", { tags: "e2e" }, async () => {
  const cwd = layOut(CLEAN);
  const [checked, mistyped] = await Promise.all([runCli(["./src"], { cwd }), runCli(["chekc", "./src"], { cwd })]);
  expect(checked).toMatchObject({ status: 0, stdout: expect.stringContaining("Judged as NestJS") });
  expect(mistyped).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/unknown command 'chekc'.*Did you mean check/),
  });
});

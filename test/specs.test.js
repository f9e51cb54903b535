// `--tests` in the report and in each command. The verdicts themselves are scenarios, named `spec-…`.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ESLint } from "eslint";
import tseslint from "typescript-eslint";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { ProjectAnalyzer } from "../src/analyzer/analyzer.js";
import plugin from "../src/eslint/index.js";
import { explain } from "../src/explain/explain.js";
import { check } from "../src/index.js";
import { formatText } from "../src/report/text.js";
import { git } from "./adoption/projects.js";
import { checkFiles, verdicts } from "./support/check.js";
import { CLI, runCli } from "./support/cli.js";
import { json, writeFiles } from "./support/files.js";
import { layOut } from "./support/lay-out.js";
import { application, readScenario } from "./support/scenarios.js";

const RED = ["error missing-provider"];
const SERVICES = `import { Inject, Injectable, Module } from "@nestjs/common";
export const CLOCK = "clock";
@Injectable() export class Postbox { drop() {} }
@Injectable() export class Notices { constructor(private postbox: Postbox) {} send() { this.postbox.drop(); } }
@Injectable() export class Loans { constructor(private notices: Notices) {} }
@Injectable() export class Fines { constructor(@Inject(CLOCK) private clock: object) {} }
@Module({ providers: [Postbox, Notices, Loans, Fines, { provide: CLOCK, useValue: {} }] }) export class AppModule {}`;
const MAIN = `import { NestFactory } from "@nestjs/core";\nimport { AppModule } from "./services";\nNestFactory.create(AppModule);`;
const HEAD = `import { Test } from "@nestjs/testing";\nimport { Fines, Loans, Notices, Postbox } from "./services";\n`;

const compile = (providers) => `Test.createTestingModule({ providers: [${providers}] }).compile()`;
const specOf = (providers) => `${HEAD}describe("Loans", () => {
  beforeEach(async () => { await ${compile(providers)}; });
  it("lends", () => {});
});`;
const project = (files, runner = "ts-jest") =>
  application("nestjs", { "src/services.ts": SERVICES, "src/main.ts": MAIN, ...files }, { runner }).files;
const checkSpecs = (files, runner) => checkFiles(project(files, runner), { tests: true });
const LACKING = { "src/loans.spec.ts": specOf("Loans, Notices") };
const textOf = (report) => formatText(report, { color: false, verbose: false });

describe("the report", () => {
  test("says nothing of specs unless the tests are on", async () => {
    const report = await checkFiles(project(LACKING));
    expect(report).toEqual(await checkFiles(project({})));
    expect(report).not.toHaveProperty("specs");
  });

  test("takes `tests` from the config, unless an option says otherwise", async () => {
    const files = project({ ...LACKING, "di-cycles.config.json": json({ tests: true }) });
    expect(verdicts(await checkFiles(files))).toEqual(RED);
    expect(verdicts(await checkFiles(files, { tests: false }))).toEqual([]);
  });

  test("places an error at the testing module, with the test, the chain and a stub", async () => {
    const [finding] = (await checkSpecs(LACKING)).findings;
    expect(finding).toMatchObject({ file: "src/loans.spec.ts", line: 4, test: { name: "Loans › lends" } });
    expect(finding.path.map(({ from, to }) => `${from} ${to}`)).toEqual(["Loans Notices", "Notices Postbox"]);
    expect(finding.advice.text).toContain("{ provide: Postbox, useValue: { drop: jest.fn() } }");
    expect(finding).not.toHaveProperty("fix");
  });

  test.each([
    ["Vitest's mock function", "Notices", "vitest", "{ provide: Postbox, useValue: { drop: vi.fn() } }"],
    ["the constant that names a token", "Fines", "ts-jest", "{ provide: CLOCK, useValue: {} }"],
    [
      "the spec's library",
      "Notices, { provide: Loans, useValue: createMock<Loans>() }",
      "ts-jest",
      "createMock<Postbox>()",
    ],
  ])("writes a stub with %s", async (_, providers, runner, stub) => {
    const spec = `import { createMock } from "@golevelup/ts-jest";\n${specOf(providers)}`;
    expect((await checkSpecs({ "src/a.spec.ts": spec }, runner)).findings[0].advice.text).toContain(stub);
  });

  test.each([
    ["nestjs/spec-lacks-repository", "provide: getRepositoryToken(Ticket)"],
    ["nestjs/spec-model-token-lacks-the-connection-name", /provide: getModelToken\(.+, "archive"\)/],
    ["angular/spec-router-link-without-provide-router", "provideRouter([])"],
  ])("names the right token in %s", async (name, stub) => {
    expect((await checkFiles(name, { tests: true })).findings[0].advice.text).toMatch(stub);
  });

  test.for([
    ["", RED],
    ["NgbActiveModal", []],
  ])("knows that only an open modal provides NgbActiveModal: [%s]", async ([providers, expected]) => {
    const spec = `import { Component, inject } from "@angular/core";
import { TestBed } from "@angular/core/testing";
import { NgbActiveModal } from "@ng-bootstrap/ng-bootstrap/modal";
@Component({ template: "" }) class Prompt { modal = inject(NgbActiveModal); }
it("opens", () => TestBed.configureTestingModule({ providers: [${providers}] }).createComponent(Prompt));`;
    const { files } = application("angular", { "src/prompt.spec.ts": spec }, { runner: "ng-test" });
    expect(verdicts(await checkFiles(files, { tests: true }))).toEqual(expected);
  });

  test("shows one new dependency as one cause, with its specs listed", async () => {
    const specs = Object.fromEntries([..."abc"].map((name) => [`src/${name}.spec.ts`, specOf("Loans, Notices")]));
    const report = await checkSpecs({ ...specs, "src/other.spec.ts": specOf("Fines") });
    const causes = report.findings.map(({ cause }) => cause);
    expect(causes).toEqual([expect.any(String), causes[0], causes[0], undefined]);
    expect(new Set(report.findings.map(({ fingerprint }) => fingerprint)).size).toBe(4);
    const text = textOf(report);
    expect(text.match(/^error/gm)).toHaveLength(2);
    expect(text).toMatch(/The same cause is in 2 more specs:\n +src\/b\.spec\.ts:4.*\n +src\/c\.spec\.ts:4/);
  });

  test("counts the specs that were judged, and those that could not be followed", async () => {
    const report = await checkSpecs({
      "src/a.spec.ts": specOf("Postbox"),
      "src/b.spec.ts": `${HEAD}import { more } from "./absent";\nit("builds", () => ${compile("Notices, ...more")});`,
      "src/c.spec.ts": `it("adds", () => expect(1 + 1).toBe(2));`,
    });
    expect(report.specs).toEqual({ found: 3, judged: 1, notFollowed: 1, runners: ["Jest"] });
    expect(report.unresolved.map(({ file }) => file)).toEqual(["src/b.spec.ts"]);
    expect(verdicts(report)).toEqual([]);
    expect(textOf(report)).toContain(
      "Of 3 specs, run by Jest: 1 judged, 1 could not be followed, and 1 builds no container.",
    );
  });
});

describe("the runner", () => {
  const BROKEN = compile("Notices");
  test.each([
    [RED, `describe.each([1, 2])("n", () => { test.concurrent("a", () => ${BROKEN}); });`],
    [RED, `describe("a", () => { beforeAll(() => ${BROKEN}); describe("b", () => { it("c", () => {}); }); });`],
    [RED, `it("a", async () => { await ${BROKEN}; await expect(other()).rejects.toThrow(); });`],
    [RED, `it("a", async () => { await expect(${BROKEN}).resolves.toBeDefined(); });`],
    [RED, `it("a", async () => { try { await ${BROKEN}; } finally { close(); } });`],
    [RED, `it.skipIf(false)("a", () => ${BROKEN});`],
    [RED, 'it.each`a\n${1}`("a", () => ' + BROKEN + ");"],
    [
      ["warning missing-provider"],
      `(process.env.CI ? describe : describe.skip)("a", () => { it("b", () => ${BROKEN}); });`,
    ],
    [[], `it.each([])("a", () => ${BROKEN});`],
    [[], `it("a", { skip: true }, () => ${BROKEN});`],
    [[], `it("a", async (context) => { context.skip(); await ${BROKEN}; });`],
    [[], `fdescribe("a", () => { it("b", () => {}); }); it("c", () => ${BROKEN});`],
    [
      [],
      `const build = async () => { await ${BROKEN}; }; it("a", async () => { await expect(build()).rejects.toThrow(); });`,
    ],
    [[], `it("a", () => ${BROKEN}.catch((error) => expect(error).toBeDefined()));`],
    [[], `it("a", () => ${compile("Notices, { provide: Postbox, useClass: jest.fn() }")});`],
    [[], `it("a", () => assert.rejects(() => ${BROKEN}));`],
    [RED, `it("a", () => ${compile("Postbox")}.then((module) => module.get(Notices)));`],
    [[], `it("a", () => ${BROKEN}.then(fail, () => {}));`],
    [[], `it("a", () => ${BROKEN}.then(fail).catch(() => {}));`],
    [[], `it("a", () => Promise.allSettled([${BROKEN}]));`],
    [[], `const list = [Notices]; it("a", () => { list.push(Postbox); }); it("b", () => ${compile("...list")});`],
    [
      [],
      `const create = Test.createTestingModule;
Test.createTestingModule = ({ providers }) => create.call(Test, { providers: [...providers, Postbox] });
it("a", () => ${BROKEN});`,
    ],
  ])("gives %j for %s", async (expected, body) => {
    expect(verdicts(await checkSpecs({ "src/a.spec.ts": HEAD + body }))).toEqual(expected);
  });

  test.each([
    `jest.mock("@nestjs/common", () => ({ ...jest.requireActual("@nestjs/common"), Inject: () => () => {} }));`,
    `jest.spyOn(Test, "createTestingModule").mockImplementation(other);`,
    `import { patch } from "a-library"; patch(Test);`,
    `import { tune } from "a-library"; beforeEach(() => { tune(Test.createTestingModule({})); });`,
    `const original = globalThis.it; globalThis.it = function (...args) { return original.apply(this, args); };`,
    `import { it } from "a-library";`,
    `Reflect.defineMetadata("__guards__", [], Notices.prototype.send);`,
  ])("does not judge a spec with %s", async (line) => {
    const report = await checkSpecs({ "src/a.spec.ts": `${HEAD}${line}\nit("a", () => ${BROKEN});` });
    expect(report).toMatchObject({ findings: [], specs: { notFollowed: 1 } });
  });

  test.each([
    [RED, ""],
    [[], `jest.mock("@nestjs/axios");`],
  ])("gives %j for a package's class that lacks its token, with [%s]", async (expected, line) => {
    const spec = `${HEAD}import { HttpService } from "@nestjs/axios";\n${line}\nit("a", () => ${compile("HttpService")});`;
    expect(verdicts(await checkSpecs({ "src/a.spec.ts": spec }))).toEqual(expected);
  });

  test.each([
    [RED, "TestBed.runInInjectionContext(() => guard());"],
    [[], "TestBed.runInInjectionContext(() => expect(guard).toThrow());"],
    [RED, "TestBed.createComponent(Parent).detectChanges();"],
    [
      [],
      `const fixture = TestBed.createComponent(Parent);
jest.replaceProperty(fixture.componentInstance, "isOpen", false); fixture.detectChanges();`,
    ],
    [
      [],
      `const configure = TestBed.configureTestingModule;
TestBed.configureTestingModule = function (module) { return configure.call(this, { ...module, providers: [Box] }); };
TestBed.configureTestingModule({}).createComponent(Child);`,
    ],
  ])("gives %j within a TestBed for %s", async (expected, body) => {
    const spec = `import { Component, inject, Injectable } from "@angular/core";
import { TestBed } from "@angular/core/testing";
@Injectable() class Box {}
const guard = () => inject(Box);
@Component({ selector: "x-child", template: "" }) class Child { box = inject(Box); }
@Component({ imports: [Child], template: "@if (isOpen) { <x-child /> }" }) class Parent { isOpen = true; }
it("a", () => { ${body} });`;
    const { files } = application("angular", { "src/a.spec.ts": spec }, { runner: "jest-preset-angular" });
    expect(verdicts(await checkFiles(files, { tests: true }))).toEqual(expected);
  });

  test("builds the pipe that is handed to a decorator which `createParamDecorator` has made", async () => {
    const spec = `${HEAD}import { Controller, createParamDecorator, Get, Injectable } from "@nestjs/common";
const Reader = createParamDecorator(() => 1);
@Injectable() class ById { constructor(postbox: Postbox) {} transform() {} }
@Controller() class Desk { @Get() lend(@Reader(ById) reader: object) {} }
it("a", () => Test.createTestingModule({ controllers: [Desk] }).compile());`;
    expect(verdicts(await checkSpecs({ "src/a.spec.ts": spec }))).toEqual(RED);
  });

  const jest = (settings) => ({ "jest.config.js": `module.exports = ${json({ preset: "ts-jest", ...settings })}` });
  test.each([
    [0, jest({ testPathIgnorePatterns: ["loans"] })],
    [0, jest({ testMatch: ["<rootDir>/test/**/*.ts"] })],
    [1, jest({ rootDir: "src", testRegex: "loans" })],
    [1, jest({ projects: [{ preset: "ts-jest", roots: ["<rootDir>/src"] }] })],
    [1, jest({ testPathIgnorePatterns: ["("] })],
  ])("finds %i specs under %j", async (count, config) => {
    const report = await checkSpecs({ ...LACKING, ...config });
    expect([report.specs.found, report.summary.errors]).toEqual([count, count]);
  });

  test("finds the mock of a class that is asked for under another name", async () => {
    const files = {
      "src/mail.ts": `import { Injectable } from "@nestjs/common";\nimport { Postbox as Box } from "./services";
@Injectable() export class Mail { constructor(box: Box) {} }`,
      "src/a.spec.ts": `${HEAD}import { Mail } from "./mail";
it("a", async () => (await Test.createTestingModule({ providers: [Mail] }).useMocker(() => ({})).compile()).get(Postbox));`,
    };
    expect(await checkSpecs(files)).toMatchObject({ findings: [], specs: { judged: 1 } });
  });

  test.each([
    [RED, "Mail"],
    [[], "Mail, Notices"],
  ])("gives %j for [%s], where a factory mocks a class with a function", async (expected, providers) => {
    const files = {
      "src/mail.ts": `import { Injectable } from "@nestjs/common";\nimport { Notices } from "./services";
@Injectable() export class Mail { constructor(notices: Notices) {} }`,
      "src/a.spec.ts": `${HEAD}import { Mail } from "./mail";
jest.mock("./services", () => ({ Notices: jest.fn().mockImplementation(() => ({})) }));
it("a", () => ${compile(providers)});`,
    };
    const report = await checkSpecs(files);
    expect([verdicts(report), report.specs.judged]).toEqual([expected, 1]);
  });

  test("loads the set-up files of a preset in the repository", async () => {
    const files = {
      ...LACKING,
      ...jest({ preset: "./jest.preset.js", transform: { "\\.ts$": "ts-jest" } }),
      "jest.preset.js": `module.exports = { setupFilesAfterEnv: ["<rootDir>/set-up.ts"] };`,
      "set-up.ts": `jest.mock("./src/services");`,
    };
    expect(verdicts(await checkSpecs({ ...files, "set-up.ts": "" }))).toEqual(RED);
    expect(verdicts(await checkSpecs(files))).toEqual([]);
  });

  test.for([
    [undefined, RED],
    [true, []],
    ["vitest-base.config.ts", []],
  ])("loads the set-up files that `ng test` has from the runnerConfig %j", async ([runnerConfig, expected]) => {
    const head = `import { TestBed } from "@angular/core/testing";\n`;
    const sources = {
      "vitest-base.config.ts": `export default { test: { setupFiles: ["src/set-up.ts"] } };`,
      "src/box.ts": "export class Box {}",
      "src/set-up.ts": `${head}import { Box } from "./box";\nbeforeEach(() => TestBed.configureTestingModule({ providers: [Box] }));`,
      "src/a.spec.ts": `${head}import { Box } from "./box";\nit("a", () => TestBed.inject(Box));`,
    };
    const { files } = application("angular", sources, { runner: "ng-test" });
    const workspace = JSON.parse(files["angular.json"]);
    workspace.projects.app.architect.test.options.runnerConfig = runnerConfig;
    expect(verdicts(await checkFiles({ ...files, "angular.json": json(workspace) }, { tests: true }))).toEqual(
      expected,
    );
  });

  test("takes a further config from a script", async () => {
    const files = project({
      "test/app.e2e-spec.ts": specOf("Notices").replace("./services", "../src/services"),
      "test/jest-e2e.json": json({ testRegex: ".e2e-spec.ts$", transform: { "\\.ts$": "ts-jest" } }),
    });
    expect((await checkFiles(files, { tests: true })).specs.found).toBe(0);
    const manifest = { ...JSON.parse(files["package.json"]), scripts: { "test:e2e": "jest -c test/jest-e2e.json" } };
    expect(verdicts(await checkFiles({ ...files, "package.json": json(manifest) }, { tests: true }))).toEqual(RED);
  });

  test("counts a spec that nothing runs as not followed", async () => {
    const files = project(LACKING);
    delete files["jest.config.js"];
    const report = await checkFiles(files, { tests: true });
    expect([report.specs.notFollowed, report.summary.errors]).toEqual([1, 0]);
  });
});

describe("the commands", () => {
  test("a spec as an argument stands for its project", async () => {
    expect(verdicts(await checkFiles(project(LACKING), { tests: true, paths: ["src/loans.spec.ts"] }))).toEqual(RED);
  });

  test("a spec as an argument points to the flag", { tags: "e2e" }, async () => {
    const { status, stdout, stderr } = await runCli(["check", "src/loans.spec.ts"], { cwd: layOut(project(LACKING)) });
    expect([status, stdout]).toEqual([0, ""]);
    expect(stderr).toContain("--tests");
  });

  test("--staged judges a commit that changes only a spec", async () => {
    const cwd = layOut(project({ "src/loans.spec.ts": specOf("Postbox") }));
    for (const args of [["init"], ["add", "-A"], ["commit", "-m", "Start"]]) git(cwd, ...args);
    writeFiles(cwd, LACKING);
    git(cwd, "add", "-A");
    expect(verdicts(await check({ cwd, staged: true, tests: true, cache: false }))).toEqual(RED);
    expect((await check({ cwd, staged: true, cache: false })).skipped).toBeDefined();
  });

  test("--watch checks again when a spec changes", { tags: "e2e" }, async () => {
    const cwd = layOut(project(LACKING));
    const child = spawn(process.execPath, [CLI, "check", "--tests", "--watch"], { cwd });
    onTestFinished(() => void child.kill());
    let output = "";
    child.stdout.on("data", (text) => (output += text));
    await vi.waitFor(() => expect(output).toContain("1 error"), 30_000);
    writeFiles(cwd, { "src/loans.spec.ts": specOf("Loans, Notices, Postbox") });
    await vi.waitFor(() => expect(output).toContain("0 errors"), 30_000);
  });

  test("the baseline accepts one red spec and not the next, and outlasts a run without the tests", async () => {
    const options = { cwd: layOut(project(LACKING)), cache: false };
    new ProjectAnalyzer({ ...options, tests: true }).updateBaseline();
    expect((await check(options)).reminders).toEqual([]);
    new ProjectAnalyzer(options).updateBaseline();
    writeFiles(options.cwd, { "src/other.spec.ts": specOf("Loans, Notices") });
    const report = await check({ ...options, tests: true });
    expect([report.summary.baselined, report.findings.map(({ file }) => file)]).toEqual([1, ["src/other.spec.ts"]]);
  });

  test("a comment at the testing module suppresses its error", async () => {
    const spec = specOf("Notices").replace(
      "  beforeEach",
      "  // di-cycles-ignore missing-provider -- not run\n  beforeEach",
    );
    expect((await checkSpecs({ "src/a.spec.ts": spec })).summary).toMatchObject({ errors: 0, suppressed: 1 });
  });

  test("explain takes the copy of a class that fails a test", () => {
    const analysis = new ProjectAnalyzer({ cwd: layOut(project(LACKING)), tests: true, cache: false }).analyse();
    expect(explain(analysis, "Notices").summary).toMatch(/^Error in src\/loans\.spec\.ts: .*`Postbox`/);
    expect(explain(analysis, "Fines").summary).toBe("`Fines` is on no cycle.");
  });

  test("the ESLint plugin marks the spec, and not the services", async () => {
    const overrideConfig = [
      { files: ["**/*.ts"], languageOptions: { parser: tseslint.parser }, settings: { "di-cycles": { tests: true } } },
      plugin.configs.recommended,
    ];
    const eslint = new ESLint({ cwd: layOut(project(LACKING)), overrideConfigFile: true, overrideConfig });
    const marked = (await eslint.lintFiles(["src"])).filter(({ messages }) => messages.length > 0);
    expect(marked.map(({ filePath }) => filePath)).toEqual([expect.stringMatching(/loans\.spec\.ts$/)]);
    expect(marked[0].messages).toMatchObject([{ line: 4, message: expect.stringContaining("provide: Postbox") }]);
  });
});

describe("--fix", () => {
  /** The application enters the ring by `fines.ts`, and the spec by `members.ts`. */
  const service = (name, other) => `import { Injectable } from "@nestjs/common";
import { ${other} } from "./${other.toLowerCase()}";
@Injectable()
export class ${name} {
  constructor(private readonly other: ${other}) {}
}`;
  const RING = {
    "src/members.ts": service("Members", "Fines"),
    "src/fines.ts": service("Fines", "Members"),
    "src/services.ts": `import { Module } from "@nestjs/common";\nimport { Fines } from "./fines";\nimport { Members } from "./members";
@Module({ providers: [Fines, Members] })\nexport class AppModule {}`,
  };
  const specEnteringAt = (name, other) => `import { Test } from "@nestjs/testing";
import { ${name} } from "./${name.toLowerCase()}";\nimport { ${other} } from "./${other.toLowerCase()}";
it("builds", () => ${compile(`${name}, ${other}`)});`;

  test("defers both sides of a ring where one side would leave a spec red", async () => {
    const specs = {
      "src/members.spec.ts": specEnteringAt("Members", "Fines"),
      "src/fines.spec.ts": specEnteringAt("Fines", "Members"),
    };
    const errorsAfterFix = async (tests) => {
      const options = { cwd: layOut(project({ ...RING, ...specs })), tests: true, cache: false };
      new ProjectAnalyzer({ ...options, tests }).planFixes().write();
      return (await check(options)).findings.filter(({ severity }) => severity === "error").map(({ file }) => file);
    };
    expect(await errorsAfterFix(false)).toEqual([]);
    expect(await errorsAfterFix(true)).toEqual([]);
  });

  test("refuses an import that a green spec could not satisfy", async () => {
    const files = project({
      "src/services.ts": `import { Global, Module } from "@nestjs/common";
import { LoansModule } from "./loans";\nimport { MailModule, Postbox } from "./mail";
@Global() @Module({ providers: [Postbox], exports: [Postbox] }) class PostModule {}
@Module({ imports: [PostModule, MailModule, LoansModule] }) export class AppModule {}`,
      "src/mail.ts": `import { Injectable, Module } from "@nestjs/common";
@Injectable() export class Postbox {}
@Injectable() export class Notices { constructor(postbox: Postbox) {} }
@Module({ providers: [Notices], exports: [Notices] }) export class MailModule {}`,
      "src/loans.ts": `import { Injectable, Module } from "@nestjs/common";\nimport { Notices } from "./mail";
@Injectable() export class Loans { constructor(notices: Notices) {} }
@Module({ providers: [Loans] }) export class LoansModule {}`,
      "src/loans.spec.ts": `import { Test } from "@nestjs/testing";\nimport { Loans, LoansModule } from "./loans";
it("builds", () => Test.createTestingModule({ imports: [LoansModule] }).overrideProvider(Loans).useValue({}).compile());`,
    });
    const filesEdited = (tests) => new ProjectAnalyzer({ cwd: layOut(files), tests, cache: false }).planFixes().files;
    expect([filesEdited(false), filesEdited(true)]).toEqual([1, 0]);
  });

  test("mends a ring that only a spec enters from the bad side", async () => {
    const options = {
      cwd: layOut(readScenario("nestjs/spec-enters-import-ring-from-the-other-side").files),
      tests: true,
      cache: false,
    };
    new ProjectAnalyzer(options).planFixes().write();
    expect(readFileSync(join(options.cwd, "src/fines.ts"), "utf8")).toContain("forwardRef(() => Members)");
    expect((await check(options)).summary.errors).toBe(0);
  });
});

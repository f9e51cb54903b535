import { spawn } from "node:child_process";
import { once } from "node:events";
import {
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { ProjectAnalyzer } from "../src/analyzer/analyzer.js";
import { watchCheck } from "../src/analyzer/watch.js";
import { ParsedText } from "../src/facts/compiler.js";
import { check, createAnalyzer } from "../src/index.js";
import { MemoizedFileSystem } from "../src/workspace/fs/memoized-file-system.js";
import { disk } from "../src/workspace/fs/file-system.js";
import { git } from "./adoption/projects.js";
import { CLI, runCli } from "./support/cli.js";
import { json, readFiles, writeFiles } from "./support/files.js";
import { layOut } from "./support/lay-out.js";

let analyses, parses;

beforeEach(() => {
  analyses = vi.spyOn(ProjectAnalyzer.prototype, "run");
  parses = vi.spyOn(ParsedText.prototype, "firstSyntaxError");
});

afterEach(() => {
  vi.restoreAllMocks();
  vi.useRealTimers();
});

function ownCache() {
  const folder = layOut({});
  vi.stubEnv("DI_CYCLES_CACHE", folder);
  return folder;
}

/** Makes every file look long settled, so that its stamp is trusted. */
const trustStamps = () => vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 3_600_000 });
const outcome = (options) => check(options).catch((error) => error.message);

async function filesParsedBy(options) {
  parses.mockClear();
  await check(options);
  return parses.mock.contexts.map(({ source }) => source.fileName.slice(options.cwd.length + 1));
}

test("only what has changed is parsed again, and the project is left as it was", async () => {
  const folder = ownCache();
  const cwd = layOut("nestjs/module-pair-one-forward-ref");
  const files = readFiles(cwd);
  expect(await filesParsedBy({ cwd, cache: false })).toHaveLength(4);
  expect(readdirSync(folder)).toEqual([]);
  expect(await filesParsedBy({ cwd })).toHaveLength(4);
  expect(await filesParsedBy({ cwd })).toEqual([]);
  expect(readFiles(cwd)).toEqual(files);
  writeFiles(cwd, { "src/main.ts": `export {};\nlet edit;\n${files["src/main.ts"]}` });
  expect(new Set(await filesParsedBy({ cwd }))).toEqual(new Set(["src/main.ts"]));
  expect(await filesParsedBy({ cwd, cache: false })).toHaveLength(4);
});

test("a new folder beside the project needs no analysis", async () => {
  ownCache();
  const parent = layOut({ "shop/.git/HEAD": "", "shop/a.ts": "@Service() class A {}" });
  const options = { cwd: join(parent, "shop"), paths: ["."] };
  await check(options);
  writeFiles(parent, { "other/notes.txt": "" });
  analyses.mockClear();
  await check(options);
  expect(analyses).not.toHaveBeenCalled();
});

test("an edit to a method that was never looked at needs no analysis, and one to a method that was does", async () => {
  ownCache();
  const files = (unused, used) => ({
    "a.ts": `@Service() export class A {\n  unused() { ${unused} }\n  @Autowired() context: ApplicationContext;\n  @PostConstruct() init() { ${used} }\n}`,
  });
  const cwd = layOut({
    ".git/HEAD": "",
    ...files("", "return 1;"),
    "b.ts": "@Service() class B { constructor(b: B) {} }",
  });
  const isAnalysed = async (...bodies) => {
    writeFiles(cwd, files(...bodies));
    const expected = await check({ cwd, cache: false });
    analyses.mockClear();
    expect(await check({ cwd })).toEqual(expected);
    return analyses.mock.calls.length > 0;
  };
  expect(await isAnalysed("return 1;", "return 1;")).toBe(true);
  expect(await isAnalysed("return 22;", "return 1;")).toBe(false);
  expect(await isAnalysed("\n\nreturn 3;", "return 1;")).toBe(false);
  expect(await isAnalysed("return 1;", "this.context.getBean(A);")).toBe(true);
  // The report now names a line of this file.
  expect(await isAnalysed("\nreturn 1;", "this.context.getBean(A);")).toBe(true);
  expect(await isAnalysed("return (;", "this.context.getBean(A);")).toBe(true);
});

test(
  "an edit writes only its own facts, until so much has changed that the store is written anew",
  { tags: "slow" },
  async () => {
    const folder = ownCache();
    trustStamps();
    const file = (index, needs = "") => [`s${index}.ts`, `@Service() class S${index} { constructor(${needs}) {} }`];
    const cwd = layOut({
      ".git/HEAD": "",
      ...Object.fromEntries(Array.from({ length: 40 }, (_, index) => file(index))),
    });
    await check({ cwd });
    const store = readdirSync(folder)
      .map((name) => join(folder, name))
      .find((path) => readFileSync(path, "utf8").includes('"declarations"'));
    const rewrites = [];
    for (let index = 0; index < 7; index++) {
      const before = readFileSync(store);
      writeFiles(cwd, Object.fromEntries([file(index, `self: S${index}`)]));
      expect(new Set(await filesParsedBy({ cwd }))).toContain(`s${index}.ts`);
      expect(await filesParsedBy({ cwd, allowEmpty: true })).not.toContain("s39.ts");
      expect(await check({ cwd })).toEqual(await check({ cwd, cache: false }));
      rewrites.push(!before.equals(readFileSync(store)));
    }
    expect(rewrites).toEqual([false, false, false, false, true, false, false]);
  },
);

test("explain and graph say the same from cached facts", { tags: "e2e" }, async () => {
  ownCache();
  const cwd = layOut("spring/constructor-pair");
  for (const command of [
    ["explain", "Orders"],
    ["graph", "--format", "html"],
  ]) {
    const expected = await runCli([...command, "--no-cache"], { cwd });
    expect(expected.stdout).toContain("Orders");
    expect([await runCli(command, { cwd }), await runCli(command, { cwd })]).toEqual([expected, expected]);
  }
});

const NAMES = ["a", "b", "c"];
const service = (name, needs, isDeferred, padding) => {
  const parameters = needs.map(
    (to) => `${isDeferred ? `@Inject(forwardRef(() => ${to.toUpperCase()})) ` : ""}${to}: ${to.toUpperCase()}`,
  );
  return `${"\n".repeat(padding)}import { Inject, Injectable, forwardRef } from "@nestjs/common";
${needs.map((to) => `import { ${to.toUpperCase()} } from "./${to}";`).join("\n")}
@Injectable() export class ${name.toUpperCase()} {
  constructor(${parameters}) { ${needs.map((to) => `${to}.run();`).join(" ")} }
  rates = [1];
  run() { return 0; }
}`;
};
const MAIN = `import { Module } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import { A } from "./a"; import { B } from "./b"; import { C } from "./c";
@Module({ providers: [A, B, C] }) class AppModule {}
NestFactory.create(AppModule);`;

const layOutServices = () =>
  layOut({
    ".git/HEAD": "",
    "src/main.ts": MAIN,
    ...Object.fromEntries(NAMES.map((each) => [`src/${each}.ts`, service(each, [each === "a" ? "b" : "a"], true, 0)])),
  });

const name = fc.constantFrom(...NAMES);
const write = (path, texts) => fc.constantFrom(...texts).map((text) => (cwd) => writeFiles(cwd, { [path]: text }));
const ifThere = (change) => (cwd) => {
  try {
    change(cwd);
  } catch (error) {
    if (error.code !== "ENOENT") throw error;
  }
};
const edit = fc.tuple(name, fc.subarray(NAMES), fc.boolean(), fc.nat(2)).map(
  ([own, needs, ...rest]) =>
    (cwd) =>
      writeFiles(cwd, {
        [`src/${own}.ts`]: service(
          own,
          needs.filter((to) => to !== own),
          ...rest,
        ),
      }),
);
const bodyEdit = fc
  .tuple(name, fc.constantFrom("return 1;", "return this.rates[0];", "\n\nreturn 0;"))
  .map(([own, body]) =>
    ifThere((cwd) => {
      const file = join(cwd, `src/${own}.ts`);
      writeFileSync(file, readFileSync(file, "utf8").replace(/run\(\) \{[^}]*/, `run() { ${body} `));
    }),
  );
const change = fc.oneof(
  { weight: 5, arbitrary: edit },
  { weight: 5, arbitrary: bodyEdit },
  fc
    .tuple(name, fc.constantFrom("a.ts", "b.tsx", "c.ts", "d.ts"))
    .map(([from, to]) => ifThere((cwd) => renameSync(join(cwd, `src/${from}.ts`), join(cwd, "src", to)))),
  fc
    .constantFrom("src/c.ts", "tsconfig.json", ".swcrc", "di-cycles.config.json")
    .map((path) => ifThere((cwd) => rmSync(join(cwd, path)))),
  write(
    "tsconfig.json",
    [true, false].map((emitDecoratorMetadata) =>
      json({ compilerOptions: { emitDecoratorMetadata, target: "es2022" } }),
    ),
  ),
  write("package.json", [json({ type: "module" }), json({ dependencies: { "@nestjs/core": "^10" } }), "{"]),
  write("di-cycles.config.json", [
    "{}",
    json({ container: "spring" }),
    json({ rules: { "resolvable-cycle": "off" } }),
    "[1",
  ]),
  write(".swcrc", ["{}"]),
  write(".gitignore", ["", "main.ts"]),
  write("src/b.ts", ["class {"]),
);

test.each([
  ["fresh files, which are compared by content", () => {}],
  ["settled files, which are compared by stamp", trustStamps],
])("cached and uncached reports are the same through random changes to %s", { tags: "slow" }, async (_, prepare) => {
  ownCache();
  prepare();
  const seen = new Set();
  const property = fc.asyncProperty(fc.array(change, { minLength: 8, maxLength: 8 }), async (changes) => {
    const cwd = layOutServices();
    for (const apply of changes) {
      apply(cwd);
      const expected = await outcome({ cwd, cache: false });
      expect([await outcome({ cwd }), await outcome({ cwd })]).toEqual([expected, expected]);
      for (const { rule } of expected.findings ?? []) seen.add(rule);
    }
  });
  await fc.assert(property, { seed: 7, numRuns: 30 });
  expect([...seen]).toEqual(expect.arrayContaining(["undefined-token", "early-use"]));
});

test("and so are those on git's index", { tags: "slow" }, async () => {
  ownCache();
  const property = fc.asyncProperty(fc.array(change, { minLength: 6, maxLength: 6 }), async (changes) => {
    const cwd = layOutServices();
    rmSync(join(cwd, ".git"), { recursive: true });
    git(cwd, "init", "-q");
    for (const apply of changes) {
      git(cwd, "add", "-A");
      apply(cwd);
      expect(await outcome({ cwd, staged: true })).toEqual(await outcome({ cwd, staged: true, cache: false }));
    }
  });
  await fc.assert(property, { seed: 13, numRuns: 8 });
});

test("an analyzer that stays open gives what a new one does, through random changes", { tags: "slow" }, async () => {
  ownCache();
  const attempt = (analyzer) => {
    try {
      const report = analyzer.check();
      return { report, fixes: report.findings.slice(0, 1).map((finding) => analyzer.fixFor(finding)) };
    } catch (error) {
      if (error.name !== "InputError") throw error;
      return error.message;
    }
  };
  const property = fc.property(fc.array(change, { minLength: 10, maxLength: 10 }), (changes) => {
    const cwd = layOutServices();
    const analyzer = createAnalyzer({ cwd });
    for (const apply of changes) {
      apply(cwd);
      expect(attempt(analyzer)).toEqual(attempt(createAnalyzer({ cwd, cache: false })));
    }
    analyzer.close();
  });
  fc.assert(property, { seed: 11, numRuns: 25 });
});

test("unsaved text is seen despite a trusted stamp, and never reaches the cache folder", async () => {
  const folder = ownCache();
  trustStamps();
  const cwd = layOut({ ".git/HEAD": "", "a.ts": "@Service() class A {}", "b.ts": "@Service() class B {}" });
  const analyzer = createAnalyzer({ cwd });
  expect(analyzer.check().summary.errors).toBe(0);
  const stored = readFiles(folder);
  const withBody = (body) => `@Service() class B { run() { ${body} } }`;
  analyzer.setFile("a.ts", "@Service() class A { constructor(a: A) {} }");
  analyzer.setFile("b.ts", withBody("return 1;"));
  expect(analyzer.check().summary.errors).toBe(1);
  analyses.mockClear();
  analyzer.setFile("b.ts", withBody("\nreturn 22;"));
  expect(analyzer.check().summary.errors).toBe(1);
  expect(analyses).not.toHaveBeenCalled();
  analyzer.close();
  expect(readFiles(folder)).toEqual(stored);
  expect(await filesParsedBy({ cwd })).toEqual([]);
  expect((await check({ cwd })).summary.errors).toBe(0);
});

test("a watch that is told of a folder sees a change to settings that are a link into it", () => {
  const cwd = layOut({ "configs/base.json": "{}" });
  const link = join(cwd, "tsconfig.json");
  symlinkSync("configs/base.json", link);
  const view = new MemoizedFileSystem(disk);
  const before = view.stamp(link);
  writeFiles(cwd, { "configs/base.json": "{ }" });
  expect(view.stamp(link)).toEqual(before);
  view.forget([join(cwd, "configs")]);
  expect(view.stamp(link)).not.toEqual(before);
});

test("an edit that keeps a file's size and modification time is seen", async () => {
  ownCache();
  trustStamps();
  const cwd = layOut({ "a.ts": "@Service() class A { constructor(a: B) {} }" });
  const file = join(cwd, "a.ts");
  utimesSync(file, 1000, 1000);
  expect((await check({ cwd })).summary.errors).toBe(0);
  const { ctimeMs } = statSync(file);
  // The clock is faked, so the real one must be seen to tick.
  while (statSync(file).ctimeMs === ctimeMs) {
    writeFileSync(file, "@Service() class A { constructor(a: A) {} }");
    utimesSync(file, 1000, 1000);
  }
  expect((await check({ cwd })).summary.errors).toBe(1);
});

test.each([
  ["cut short", (bytes) => bytes.subarray(0, bytes.length >> 1)],
  ["emptied", () => ""],
  [
    "altered but still valid JSON",
    (bytes) =>
      Buffer.from(bytes.toString("latin1").replaceAll('"error"', '"warnx"').replaceAll("Orders", "Others"), "latin1"),
  ],
])("a cache that is %s changes no verdict", { tags: "e2e" }, async (_, damage) => {
  const folder = ownCache();
  const cwd = layOut("spring/constructor-pair");
  const expected = await runCli(["check"], { cwd });
  expect(readdirSync(folder)).toHaveLength(2);
  for (const file of readdirSync(folder)) writeFileSync(join(folder, file), damage(readFileSync(join(folder, file))));
  expect(await runCli(["check"], { cwd })).toEqual(expected);
});

test("a cache that cannot be written, or is shared by runs at once, changes no verdict", { tags: "e2e" }, async () => {
  ownCache();
  const cwd = layOut("spring/constructor-pair");
  const expected = await runCli(["check", "--no-cache"], { cwd });
  const blocked = { DI_CYCLES_CACHE: join(cwd, "src/beans.ts/cache") };
  const runs = await Promise.all([blocked, {}, {}, {}].map((env) => runCli(["check"], { cwd, env })));
  expect(runs).toEqual(runs.map(() => expected));
  expect(expected.status).toBe(1);
});

test.each(["./config/shared/v1/base.json", "../shared/v1/base.json", "../base.json"])(
  "watching sees the base tsconfig %s appear, a folder at a time",
  { tags: "slow" },
  async (base) => {
    const root = layOut({
      ".git/HEAD": "",
      "app/src/a.ts": "@Service() class A {}",
      "app/tsconfig.json": JSON.stringify({ extends: base }),
    });
    const reports = watchCheck({ cwd: join(root, "app"), cache: false });
    onTestFinished(() => reports.return());
    expect((await reports.next()).value.notices).toHaveLength(1);
    const settled = (async () => {
      while ((await reports.next()).value.notices.length > 0);
    })();
    let folder = join(root, "app");
    for (const name of base.split("/").slice(0, -1)) {
      mkdirSync((folder = join(folder, name)), { recursive: true });
      // Each step is to be seen by itself. The test passes without the pause too.
      await new Promise((done) => setTimeout(done, 150));
    }
    writeFiles(folder, { "base.json": "{}" });
    await settled;
  },
);

test(
  "--watch answers an edit, a new file and a broken config, and ends quietly on Ctrl-C",
  { tags: "e2e" },
  async () => {
    const cwd = layOut({ ".git/HEAD": "", "src/a.ts": "@Service() class A {}" });
    const child = spawn(process.execPath, [CLI, "check", "--watch"], {
      cwd,
      env: { ...process.env, FORCE_COLOR: "0" },
    });
    onTestFinished(() => child.kill());
    let output = "";
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (data) => (output += data));
    const after = async (files, expected) => {
      output = "";
      writeFiles(cwd, files);
      await vi.waitFor(() => expect(output).toMatch(expected), { timeout: 60_000 });
    };
    await after({}, /0 errors.* in 1 component[^]*watching/);
    await after({ "src/a.ts": "@Service() class A { constructor(a: A) {} }" }, /1 error,/);
    await after({ "src/new/b.ts": "@Service() class B {}" }, /in 2 components/);
    await after({ "di-cycles.config.json": "{" }, /not valid JSON/);
    await after({ "di-cycles.config.json": "{}" }, /in 2 components[^]*watching/);
    child.kill("SIGINT");
    expect(await once(child, "close")).toEqual([null, "SIGINT"]);
    expect(output).not.toMatch(/^\s+at /m);
  },
);

test("splitting a line is no inert edit, since a deferral is needless only below the class that it names", async () => {
  ownCache();
  const first = "@Injectable() export class B {}";
  const second = "@Injectable() export class A { constructor(@Inject(forwardRef(() => B)) b: unknown) {} }";
  const services = (gap) => ({
    "src/a.ts": `import { Inject, Injectable, forwardRef } from "@nestjs/common";\n${first}${gap}${second}`,
  });
  const main = MAIN.replace(/import \{ A \}.*/, 'import { A, B } from "./a";').replace("B, C]", "B]");
  const cwd = layOut({ ".git/HEAD": "", "src/main.ts": main, ...services(" ") });
  expect((await check({ cwd })).findings).toEqual([]);
  writeFiles(cwd, services(`\n${" ".repeat(first.length + 1)}`));
  expect((await check({ cwd })).findings.map(({ rule }) => rule)).toEqual(["needless-deferral"]);
});

import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { showProgress } from "../src/cli/progress.js";
import { check } from "../src/index.js";
import { formatText } from "../src/report/text.js";
import { ProjectAnalyzer } from "../src/analyzer/analyzer.js";
import { disk } from "../src/workspace/fs/file-system.js";
import { reportProgress } from "../src/base/progress.js";
import { checkFiles, verdicts } from "./support/check.js";
import { json } from "./support/files.js";
import { layOut } from "./support/lay-out.js";

const mapValues = (files, change) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [path, change(text, path)]));

// Each file matters: without any one of them the verdict is another.
const CLEAN = {
  "package.json": json({ type: "module" }),
  "tsconfig.json": json({ extends: "./config/base.json" }),
  "config/base.json": json({
    compilerOptions: { module: "nodenext", emitDecoratorMetadata: true, paths: { "@/*": ["../src dir/*"] } },
  }),
  "di-cycles.config.json": json({ entries: ["src dir/main.ts"], rules: { "resolvable-cycle": "off" } }),
  "src dir/main.ts": `import { Module } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import { Café } from "@/café.js";
import { Thé } from "@/thé.js";
@Module({ providers: [Café, Thé] }) class AppModule {}
NestFactory.create(AppModule);
`,
  ...Object.fromEntries(
    [
      ["Café", "Thé"],
      ["Thé", "Café"],
    ].map(([own, other]) => [
      `src dir/${own.toLowerCase()}.ts`,
      `import { Inject, Injectable, forwardRef } from "@nestjs/common";
import { ${other} } from "@/${other.toLowerCase()}.js";
@Injectable()
export class ${own} {
  constructor(@Inject(forwardRef(() => ${other})) other: ${other}) {}
}
`,
    ]),
  ),
};

describe("files as people save them give the same report", () => {
  const inJson = (change) => (text, path) => (path.endsWith(".json") ? change(text) : text);
  test.each([
    ["a byte-order mark", (text) => `\ufeff${text}`],
    ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
    ["UTF-16, big-endian", (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
    ["UTF-16 with no mark", (text) => Buffer.from(text, "utf16le")],
    ["Latin-1", (text) => Buffer.from(text, "latin1")],
    ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
    ["comments and trailing commas", inJson((text) => `// ours\n${text.replace(/\n}\n$/, ", /* last */\n}\n")}`)],
    ["Windows separators", inJson((text) => text.replace(/(config|\.\.|\.|dir)\//g, "$1\\\\"))],
  ])("%s", async (_, change) => {
    const summarised = ({ findings, summary }) => ({
      summary,
      findings: findings.map(({ message, path, advice }) => ({ message, path, advice })),
    });
    const expected = await checkFiles(CLEAN);
    expect(expected).toMatchObject({
      findings: [{ rule: "undefined-token", explanation: expect.stringContaining("ReferenceError") }],
      notices: [],
    });
    expect(summarised(await checkFiles(mapValues(CLEAN, change)))).toEqual(summarised(expected));
  });
});

describe("every way to write TypeScript", () => {
  const B = "@Service() export class B { constructor(a: A) {} }";
  const pair = (extension, specifier) => ({
    [`a.${extension}`]: `import { B } from "./b${specifier}";\n@Service() export class A { constructor(b: B) {} }`,
    [`b.${extension}`]: `import { A } from "./a${specifier}";\n${B}`,
  });
  test.each([
    [".tsx", { ...pair("tsx", ""), "view.tsx": "export const View = () => { return <p>it's</p>; };" }],
    [".mts", pair("mts", ".mjs")],
    [".cts", pair("cts", ".cjs")],
    [
      "import x = require()",
      { ...pair("ts", ""), "a.ts": 'import b = require("./b");\n@Service() export class A { constructor(b: b.B) {} }' },
    ],
    [
      "export =",
      {
        "a.ts": 'import B = require("./b");\n@Service() export class A { constructor(b: B) {} }',
        "b.ts": `import { A } from "./a";\n${B.replace("export ", "")}\nexport = B;`,
      },
    ],
    [
      "standard decorators and accessor",
      {
        "a.ts":
          'export @Service @Scope("prototype") class A { @Inject(() => B) accessor #b!: B; }\nexport @Service @Scope("prototype") class B { @Inject accessor a!: A; }',
      },
    ],
  ])("%s", async (_, files) => {
    const report = await checkFiles(files);
    expect([verdicts(report), report.notices, report.unresolved]).toEqual([["error fatal-cycle"], [], []]);
  });
});

describe("what cannot be read is a located notice, and the rest is checked", () => {
  const SOUND = { "src/a.ts": "@Service() class A { constructor(a: A) {} }" };
  const expectNotice = (report, file, message) => {
    expect(verdicts(report)).toEqual(["error fatal-cycle"]);
    expect(report.notices).toMatchObject([{ file, message: expect.stringMatching(message) }]);
  };

  test.each([
    ["merge markers", "src/b.ts", "<<<<<<< ours\nlet a;\n=======\nlet b;\n>>>>>>> theirs\n", /Merge conflict marker/],
    ["a tsconfig that extends itself", "tsconfig.json", json({ extends: "./tsconfig.json" }), /leads back to it/],
    ["a broken package.json", "package.json", "{ name", /not valid JSON/],
    ["a binary file", "src/video.ts", Buffer.from([0x47, 0x40, 0x11, 0x10, 0xff, 0xfe, 0x80]), /syntax error/],
    ["a file over the size limit", "src/b.ts", " ".repeat(5 * 2 ** 20), /limit of 4 MiB/],
    ["dense data", "src/b.ts", `let a = [${"{a:1},".repeat(200_000)}];`, /limit of 200000 commas/],
    ["nesting over the limit", "src/b.ts", `let a = ${"[".repeat(450)}${"]".repeat(450)};`, /limit of 400 levels/],
    [
      "nesting that overflows the parser",
      "src/b.ts",
      `let a = ${"(".repeat(50_000)}1${")".repeat(50_000)};`,
      /limit of 400 levels/,
    ],
  ])("%s", async (_, path, content, message) => {
    expectNotice(await checkFiles({ ...SOUND, [path]: content }), path, message);
  });

  test.each([
    ["a link to a folder above", "src/up", "..", /folder above it/],
    ["a dangling link", "src/b.ts", "nowhere.ts", /leads nowhere/],
    ["a link to itself", "src/b.ts", "b.ts", /leads nowhere/],
  ])("%s", async (_, path, target, message) => {
    const cwd = layOut(SOUND);
    symlinkSync(target, join(cwd, path));
    expectNotice(await check({ cwd, cache: false }), path, message);
  });

  test.each([
    ["read", "src/secret.ts"],
    ["list", "src/secret"],
  ])("no permission to %s", (method, path) => {
    const cwd = layOut({ ...SOUND, "src/secret.ts": "", "src/secret/b.ts": "" });
    // Permissions do not bind root, so the refusal is the file system's.
    const refusing = (asked) => {
      if (asked === join(cwd, path)) throw Object.assign(new Error("refused"), { code: "EACCES" });
      return disk[method](asked);
    };
    expectNotice(
      new ProjectAnalyzer({ cwd, cache: false }).run({ ...disk, [method]: refusing }),
      path,
      /permission denied/,
    );
  });

  test("a long chain of operators is within the limits", async () => {
    const { notices } = await checkFiles({
      ...SOUND,
      "src/b.ts": `export const text = ${Array(5000).fill('"a"').join(" + ")};`,
    });
    expect(notices).toEqual([]);
  });
});

describe("large graphs end with a report of readable length", { tags: "slow" }, () => {
  const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i));
  const textLength = (report) => formatText(report, { color: false, verbose: false }).split("\n").length;

  test.each([
    [
      "a ring of 10,000 constructors",
      lines(10_000, (i) => `@Service() class C${i} { constructor(next: C${(i + 1) % 10_000}) {} }`),
      "error fatal-cycle",
    ],
    [
      "a ring of 10,000 fields",
      lines(10_000, (i) => `@Service() class C${i} { @Autowired() next: C${(i + 1) % 10_000}; }`),
      "info resolvable-cycle",
    ],
    [
      "200 that all inject each other",
      lines(
        200,
        (i) => `@Service() class C${i} { constructor(${lines(200, (j) => `c${j}: C${j}`).toSpliced(i, 1)}) {} }`,
      ),
      "error fatal-cycle",
    ],
  ])("%s", async (_, classes, verdict) => {
    const report = await checkFiles({ "a.ts": classes.join("\n") });
    expect(verdicts(report)).toEqual([verdict]);
    expect(textLength(report)).toBeLessThan(50);
  });

  test("a chain of 10,000 imports", async () => {
    const chain = lines(10_000, (i) => [`f${i}.ts`, `export * from "./f${i + 1}";`]);
    const report = await checkFiles({
      ...Object.fromEntries(chain),
      "main.ts": 'import { B } from "./f0";\n@Service() export class A {}\nnew B();',
      "f10000.ts": 'import { A } from "./main";\nexport class B extends A {}',
    });
    expect(verdicts(report)).toEqual(["error undefined-token"]);
    expect(textLength(report)).toBeLessThan(50);
  });
});

test("progress shows on a terminal, only after a second, and is wiped at the end", () => {
  const written = { terminal: [], pipe: [] };
  let time = 500;
  vi.stubEnv("TERM", "xterm");
  showProgress({ isTTY: true, write: (text) => written.terminal.push(text) }, () => time);
  showProgress({ isTTY: false, write: (text) => written.pipe.push(text) }, () => time);
  reportProgress({ activity: "reading", files: 1 });
  time = 1500;
  reportProgress({ activity: "reading", files: 2 });
  reportProgress({ activity: "done" });
  expect(written).toEqual({ terminal: ["\r\u001b[Kdi-cycles: reading the source, 2 files…", "\r\u001b[K"], pipe: [] });
});

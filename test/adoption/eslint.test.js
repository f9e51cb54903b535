import { join } from "node:path";
import { ESLint } from "eslint";
import tseslint from "typescript-eslint";
import { expect, test, vi } from "vitest";
import { ProjectAnalyzer } from "../../src/analyzer/analyzer.js";
import plugin from "../../src/eslint/index.js";
import { json, writeFiles } from "../support/files.js";
import { layOut } from "../support/lay-out.js";
import { beans, checkIn, config, nestApplication, service, springProject, under } from "./projects.js";
import { nestModule, shop } from "./shop.js";

function linterIn(cwd, settings) {
  const overrideConfig = [
    { files: ["**/*.ts"], languageOptions: { parser: tseslint.parser } },
    plugin.configs.recommended,
  ];
  if (settings) overrideConfig.push({ settings: { "di-cycles": settings } });
  const eslint = new ESLint({ cwd, overrideConfigFile: true, overrideConfig });
  const messagesOf = (results) => results.flatMap(({ messages }) => messages);
  return {
    files: async (...patterns) => messagesOf(await eslint.lintFiles(patterns)),
    text: async (path, text) => messagesOf(await eslint.lintText(text, { filePath: join(cwd, path) })),
  };
}

const levels = (messages) => messages.map(({ severity, ruleId }) => `${["warn", "error"][severity - 1]} ${ruleId}`);
const ERROR = "error di-cycles/fatal-cycle";

/** Two services that take each other by a token, so that their files form no ring. */
const byToken = (name, other) =>
  `import { Inject, Injectable } from "@nestjs/common";\n\n@Injectable()\nexport class ${name} {\n  constructor(@Inject("${other}") other: object) {}\n  run() {}\n}\n`;
const PAIR = nestApplication(
  {},
  {
    "src/a.ts": byToken("A", "B"),
    "src/b.ts": byToken("B", "A"),
    "src/app.module.ts": `import { Module } from "@nestjs/common";\nimport { A } from "./a.js";\nimport { B } from "./b.js";
@Module({ providers: [{ provide: "A", useClass: A }, { provide: "B", useClass: B }] })\nexport class AppModule {}\n`,
  },
);

test("each file on a cycle gets a mark on its injection, with the cycle", async () => {
  const messages = await linterIn(layOut(PAIR)).files("src");
  const mark = { line: 5, column: 15, endColumn: 41, message: expect.stringMatching(/A → B → A|B → A → B/) };
  expect(messages).toMatchObject([mark, mark]);
  expect(levels(messages)).toEqual([ERROR, ERROR]);
});

test("a removed export is marked in its module's file, with the fix as a suggestion", async () => {
  const linter = linterIn(layOut(shop()));
  const messages = await linter.text(
    "src/mail.module.ts",
    nestModule("MailModule", { providers: ["Mail"], exports: [] }),
  );
  expect(messages).toMatchObject([
    { ruleId: "di-cycles/missing-provider", line: 6, suggestions: [{ fix: { text: "Mail" } }] },
  ]);
});

test.each([
  [
    "a lower level",
    config({ rules: { "fatal-cycle": "warning" } }),
    "A(B) B(A)",
    "warn di-cycles/fatal-cycle-warning",
    2,
  ],
  [
    "a higher level",
    config({ rules: { "resolvable-cycle": "error" } }),
    "A{B} B{A}",
    "error di-cycles/resolvable-cycle",
    2,
  ],
  ["an info", {}, "A{B} B{A}", "", 0],
])("%s is as `check` has it", async (_, files, text, level, count) => {
  expect(levels(await linterIn(springProject(text, files)).files("src"))).toEqual(Array(count).fill(level));
});

test("the baseline and comments apply", async () => {
  const cwd = springProject("A(B) B(A)");
  const lint = linterIn(cwd);
  const commented = beans("A(B) B(A)").replace("b: B,", "$& // di-cycles-ignore fatal-cycle");
  expect([await lint.text("src/beans.ts", commented), levels(await lint.files("src"))]).toEqual([[], [ERROR, ERROR]]);
  new ProjectAnalyzer({ cwd, cache: false }).updateBaseline();
  expect(await lint.files("src")).toEqual([]);
});

test("a fix that edits other files is named, and not suggested", async () => {
  const cwd = layOut(
    nestApplication({ A: "./a.js", B: "./b.js" }, { "src/a.ts": service("A", "B"), "src/b.ts": service("B", "A") }),
  );
  const messages = await linterIn(cwd).files("src/a.ts");
  expect(messages.length).toBeGreaterThan(0);
  for (const { message, suggestions } of messages)
    expect([message, suggestions]).toEqual([expect.stringContaining("run `di-cycles check --fix`"), undefined]);
});

test("a file that is saved half typed keeps its marks in the other files, until it parses again", async () => {
  const cwd = layOut(PAIR);
  const lint = linterIn(cwd);
  await lint.files("src");
  for (const typed of ["run() { this. }", "run(", "ru"]) {
    writeFiles(cwd, { "src/a.ts": PAIR["src/a.ts"].replace("run() {}", typed) });
    expect(levels(await lint.files("src/b.ts"))).toEqual([ERROR]);
  }
  writeFiles(cwd, { "src/a.ts": service("A") });
  expect(await lint.files("src/b.ts")).toEqual([]);
});

test("unsaved text counts for its own file alone, since the editor may have discarded it", async () => {
  const lint = linterIn(layOut(PAIR));
  expect(await lint.text("src/a.ts", service("A"))).toEqual([]);
  expect(levels(await lint.files("src/b.ts"))).toEqual([ERROR]);
});

test("a monorepo is analysed once, and a library is judged within its application", async () => {
  const cwd = layOut({
    ".git/HEAD": "",
    "package.json": json({ workspaces: ["packages/*"] }),
    ...under("packages/app", { ...PAIR, "src/b.ts": 'export * from "../../library/b.js";\n' }),
    ...under("packages/library", {
      "package.json": "{}",
      "tsconfig.json": PAIR["tsconfig.json"],
      "b.ts": PAIR["src/b.ts"],
    }),
    ...under("packages/plain", { "package.json": "{}", "index.ts": "export {};\n" }),
  });
  const run = vi.spyOn(ProjectAnalyzer.prototype, "run");
  expect(levels(await linterIn(cwd).files("packages"))).toEqual([ERROR, ERROR]);
  expect(run).toHaveBeenCalledTimes(1);
  run.mockRestore();
  expect(await linterIn(join(cwd, "packages/plain")).files(".")).toEqual([]);
});

test("in a large project, typing starts no search for a fix", async () => {
  const filler = Object.fromEntries(Array.from({ length: 151 }, (_, index) => [`src/f${index}.ts`, "export {};\n"]));
  const cwd = layOut({ ...PAIR, ...filler });
  const lint = linterIn(cwd);
  const search = vi.spyOn(ProjectAnalyzer.prototype, "fixFor");
  const typed = (body) => lint.text("src/a.ts", PAIR["src/a.ts"].replace("run() {}", `run() { ${body} }`));
  expect((await typed("1;"))[0].message).toContain("to search for a fix");
  const [saved] = await lint.files("src/a.ts");
  expect(await typed("2;")).toEqual([saved]);
  expect(search).toHaveBeenCalledTimes(1);
  search.mockRestore();
  expect((await checkIn(cwd)).findings[0].fix).toBeDefined();
});

test.each([
  ["a bad config", config({ rulez: {} }), undefined, "di-cycles.config.json"],
  ["a bad setting", {}, { path: ["src"] }, "Did you mean `paths`?"],
  ["settings that are no object", {}, "src", "must be an object"],
])("%s is one message in each run", async (_, files, settings, words) => {
  const lint = linterIn(layOut({ ...PAIR, ...files }), settings);
  const expected = [{ ruleId: "di-cycles/setup", severity: 2, message: expect.stringContaining(words) }];
  expect([await lint.files("src"), await lint.files("src")]).toMatchObject([expected, expected]);
});

test.each(["check", "fixFor"])("a fault of ours in %s is one message, and the next run recovers", async (method) => {
  const lint = linterIn(layOut(PAIR));
  const broken = vi.spyOn(ProjectAnalyzer.prototype, method).mockImplementation(() => {
    throw new TypeError("broken");
  });
  const messages = await lint.files("src").finally(() => broken.mockRestore());
  expect(messages.filter(({ ruleId }) => ruleId === "di-cycles/setup")).toMatchObject([
    { message: expect.stringContaining("a fault of its own: broken") },
  ]);
  expect(levels(await lint.files("src"))).toEqual([ERROR, ERROR]);
});

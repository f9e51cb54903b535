import { rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { withAnalyzer } from "../../src/analyzer/analyzer.js";
import { check, createAnalyzer } from "../../src/index.js";
import { wordsOf } from "../../src/messages/finding.js";
import { json, readFiles, writeFiles } from "../support/files.js";
import { layOut } from "../support/lay-out.js";

const SOUND = "@Service() export class A {}";
const CYCLIC = "@Service() export class A { constructor(a: A) {} }";

function open(files) {
  const cwd = layOut({ ".git/HEAD": "", ...files });
  const analyzer = createAnalyzer({ cwd, cache: false });
  return { cwd, analyzer, errors: () => analyzer.check().summary.errors };
}

test("unsaved text stands for a file until it is taken back, and the disk is followed", () => {
  const { cwd, analyzer, errors } = open({ "src/a.ts": CYCLIC });
  expect(errors()).toBe(1);
  analyzer.setFile("src/a.ts", SOUND);
  expect(errors()).toBe(0);
  analyzer.setFile(join(cwd, "src/a.ts"), undefined);
  expect(errors()).toBe(1);
  writeFiles(cwd, { "src/a.ts": SOUND });
  expect(errors()).toBe(0);
});

test("unsaved text may be a new file in a new folder, a deleted file or a config", () => {
  const { cwd, analyzer, errors } = open({ "src/a.ts": SOUND, "src/b.ts": "@Service() class B {}" });
  analyzer.setFile("src/new/c.ts", "@Service() class C { constructor(c: C) {} }");
  analyzer.setFile("src/a.ts", SOUND);
  rmSync(join(cwd, "src/a.ts"));
  expect(analyzer.check().summary).toMatchObject({ components: 3, errors: 1 });
  analyzer.setFile("di-cycles.config.json", json({ rules: { "fatal-cycle": "off" } }));
  expect(errors()).toBe(0);
  analyzer.setFile("di-cycles.config.json", "{");
  expect(errors).toThrow(/not valid JSON/);
  analyzer.setFile("di-cycles.config.json", undefined);
  expect(errors()).toBe(1);
});

test.skipIf(process.platform === "win32")("a file may be named through a link", () => {
  const { cwd, analyzer, errors } = open({ "src/a.ts": CYCLIC });
  const link = join(layOut({}), "link");
  symlinkSync(cwd, link);
  analyzer.setFile(join(link, "src/a.ts"), SOUND);
  expect(errors()).toBe(0);
});

test("a caller that changes a report does not change the next", () => {
  const { analyzer } = open({ "a.ts": CYCLIC });
  analyzer.check().findings.pop();
  expect(analyzer.check().findings).toHaveLength(1);
});

test("a fix is given only when asked for, and fits the text as it now is", async () => {
  const cwd = layOut("nestjs/pair-no-forward-ref");
  const analyzer = createAnalyzer({ cwd, cache: false });
  const [{ fix, ...expected }] = (await check({ cwd, cache: false })).findings;
  const [finding] = analyzer.check().findings;
  expect(finding).toEqual(expected);
  expect(analyzer.fixFor(finding)).toEqual({ fix });
  expect(fix.steps[0].endColumn).toBeGreaterThan(fix.steps[0].column);
  const { file, line } = fix.edits[0];
  analyzer.setFile(file, `\n\n${readFiles(cwd)[file]}`);
  expect(analyzer.fixFor(finding).fix.edits[0].line).toBe(line + 2);
});

test("an error without a fix says why, and one that is gone has neither", () => {
  const { analyzer } = open({
    "a.ts": `import { Service } from "./di";\n${CYCLIC}`,
    "di.ts": "export const Service = () => () => {};",
  });
  const [finding] = analyzer.check().findings;
  expect(analyzer.fixFor(finding)).toMatchObject({ noFix: { reason: "no-safe-edit", cut: { from: "A", endLine: 2 } } });
  analyzer.setFile("a.ts", SOUND);
  expect(analyzer.fixFor(finding)).toEqual({});
});

test("explain and graph get the projects and the advice of check", async () => {
  const { cwd } = open({
    "one/di-cycles.config.json": "{}",
    "one/a.ts": `import { Service } from "./di";\n${CYCLIC}`,
    "one/di.ts": "export const Service = () => () => {};",
    "two/di-cycles.config.json": json({ exclude: ["b.ts"] }),
    "two/b.ts": "@Service() class B { constructor(b: B) {} }",
  });
  const { findings } = await check({ cwd, cache: false });
  const analysis = await withAnalyzer({ cwd, cache: false }, (analyzer) => analyzer.analyse());
  expect(findings).toHaveLength(1);
  expect(analysis.findings.map((finding) => wordsOf(finding).advice.text)).toEqual([findings[0].advice.text]);
});

test.each([
  [() => createAnalyzer({ path: "src" }), "unknown option `path`"],
  [() => createAnalyzer({ staged: true }), "`staged` is for `check` only"],
  [() => createAnalyzer().setFile("a.ts", 1), "`setFile` takes a path"],
  [() => createAnalyzer().fixFor(undefined), "`fixFor` takes a finding"],
])("misuse %# is an InputError", (misuse, message) => {
  expect(misuse).toThrow(expect.objectContaining({ name: "InputError", message: expect.stringContaining(message) }));
});

import { execFileSync } from "node:child_process";
import { appendFileSync, chmodSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { extractFacts } from "../../src/facts/extract.js";
import { Document } from "../../src/edit/document.js";
import { importEdits } from "../../src/edit/text/import-edits.js";
import { applyEdits, inOrder } from "../../src/edit/text/text-edits.js";
import { Snapshot } from "../../src/workspace/fs/snapshot.js";
import { writeFileSafely } from "../../src/workspace/fs/write-file.js";
import { runCli } from "../support/cli.js";
import { readFiles } from "../support/files.js";
import { layOut } from "../support/lay-out.js";
import { nestApp, optionsFor, planFixes } from "./projects.js";

const PAIR = nestApp({ A: "constructor(b: B) {}", B: "constructor(a: A) {}" });

const styled = (imports, decorator) =>
  `// Café\r\nimport {\r\n${imports}\tInjectable, // why\r\n} from '@nestjs/common'\r\nimport {A} from './a.js'\r\n\r\n` +
  `@Injectable()\r\nexport class B {\r\n\tconstructor(\r\n\t\t/* partner */ ${decorator}a: A,\r\n\t) {}\r\n}`;
const [BEFORE, AFTER] = [styled("", ""), styled("\tforwardRef,\r\n\tInject,\r\n", "@Inject(forwardRef(() => A)) ")];

const ENCODINGS = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-8 with a mark": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16LE": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16BE": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "Latin-1": (text) => Buffer.from(text, "latin1"),
};

describe("writing", () => {
  it.skipIf(process.platform === "win32").each(Object.keys(ENCODINGS))(
    "keeps style, line ends and mode in %s",
    (name) => {
      const cwd = layOut({ ...PAIR, "src/b.ts": ENCODINGS[name](BEFORE) });
      const file = join(cwd, "src/b.ts");
      chmodSync(file, 0o754);
      const { mode } = statSync(file);
      planFixes(optionsFor(cwd)).write();
      expect(readFileSync(file)).toEqual(ENCODINGS[name](AFTER));
      expect(statSync(file).mode).toBe(mode);
    },
  );

  it("refuses a file whose bytes would not survive", () => {
    const cwd = layOut({ ...PAIR, "src/b.ts": Buffer.concat([Buffer.from("\ufeff"), Buffer.from(BEFORE, "latin1")]) });
    expect(() => planFixes(optionsFor(cwd)).write()).toThrow(
      "src/b.ts: cannot be edited without damage to its encoding",
    );
  });

  it("refuses a file that changed since it was read", () => {
    const cwd = layOut(PAIR);
    const plan = planFixes(optionsFor(cwd));
    appendFileSync(join(cwd, "src/b.ts"), "// new\n");
    expect(() => plan.write()).toThrow("src/b.ts: changed since it was read");
    expect(readFiles(cwd)).toEqual({ ...PAIR, "src/b.ts": `${PAIR["src/b.ts"]}// new\n` });
  });

  it("puts back the files already written when one cannot be", () => {
    const cwd = layOut({ a: "old", b: "old" });
    const texts = new Map(["a", "b"].map((name) => [join(cwd, name), "new"]));
    const failOnB = (path, bytes) => {
      if (path.endsWith("b")) throw Object.assign(new Error(), { code: "ENOSPC" });
      writeFileSafely(path, bytes);
    };
    expect(() => new Snapshot().write(texts, (path) => path.at(-1), failOnB)).toThrow(
      "b: the disk is full. No file was changed.",
    );
    expect(readFiles(cwd)).toEqual({ a: "old", b: "old" });
  });
});

it("adds and removes imported names in any layout, and loses no other name and no comment", () => {
  const gap = fc.constantFrom("", " ", "\n  ", " // note\n  ", " /* note */ ");
  const names = (all) => fc.shuffledSubarray(all);
  const layout = fc.record({
    had: names([..."bDfH"]),
    added: names([..."aEz"]),
    removed: names([..."bDfH"]),
    gaps: fc.array(gap, { minLength: 5, maxLength: 5 }),
    comma: fc.boolean(),
  });
  const property = fc.property(layout, ({ had, added, removed, gaps, comma }) => {
    const list =
      had.map((name, index) => gaps[index] + name + gaps[(index + 2) % 5]).join(",") + (comma && had.length ? "," : "");
    const text = `import {${list}${gaps[4]}} from "x";\nrun();\n`;
    const imports = added.map((local) => ({ local, imported: local, specifier: "x" }));
    const edits = inOrder(importEdits(new Document({ path: "a.ts" }, text), imports, new Set(removed)));
    const edited = applyEdits(text, edits);
    const facts = extractFacts("a.ts", edited);
    expect([edited.match(/note/g), edited.match(/^run\(\);$/m)?.[0]]).toEqual([text.match(/note/g), "run();"]);
    expect(facts.syntaxError).toBeUndefined();
    expect(facts.imports.flatMap((each) => each.names.map(({ local }) => local)).sort()).toEqual(
      [...had.filter((name) => !removed.includes(name)), ...added].sort(),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

describe("the command", () => {
  it("prints with --fix-dry-run a diff that git applies, and --fix makes the same edits", { tags: "e2e" }, async () => {
    const files = { ...PAIR, "src/b.ts": `\ufeff${BEFORE}` };
    const [patched, mended] = [layOut(files), layOut(files)];
    const dryRun = await runCli(["check", "src", "--fix-dry-run"], { cwd: patched });
    expect([dryRun.status, readFiles(join(patched, "src"))["b.ts"]]).toEqual([1, files["src/b.ts"]]);
    execFileSync("git", ["apply", "--whitespace=nowarn"], { cwd: patched, input: dryRun.stdout });
    const { status, stdout } = await runCli(["check", "src", "--fix", "--format", "json"], { cwd: mended });
    expect([status, JSON.parse(stdout).fixed.map(({ rule }) => rule)]).toEqual([0, ["undefined-token"]]);
    expect(readFiles(join(mended, "src"))).toEqual(readFiles(join(patched, "src")));
  });

  it.each([[["--fix-type", "error"]], [["--fix", "--fix-type", "typo"]], [["--fix", "--staged"]]])(
    "refuses %j",
    { tags: "e2e" },
    async (flags) => {
      const { status, stderr } = await runCli(["check", ...flags], { cwd: layOut(PAIR) });
      expect([status, stderr]).toEqual([2, expect.stringContaining("--fix")]);
    },
  );
});

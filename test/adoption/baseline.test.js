import { existsSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "../../src/index.js";
import { ProjectAnalyzer } from "../../src/analyzer/analyzer.js";
import { runCli } from "../support/cli.js";
import { json, withFolder, writeFiles } from "../support/files.js";
import { layOut } from "../support/lay-out.js";
import {
  BASELINE,
  beans,
  checkIn,
  config,
  git,
  listed,
  nestApplication,
  service,
  springProject,
  under,
} from "./projects.js";

const textOf = (cwd, file = BASELINE) => readFileSync(join(cwd, file), "utf8");
const accept = (cwd, options) => new ProjectAnalyzer({ cwd, cache: false, ...options }).updateBaseline();

/** The report on `after`, with the baseline of `before`. */
function changed(before, after, others = {}) {
  const cwd = springProject(before);
  accept(cwd);
  writeFiles(cwd, { "src/beans.ts": beans(after), ...others });
  return checkIn(cwd);
}

test(
  "the command writes a baseline at the project's root, finds it, and fails only on what is new",
  { tags: "e2e" },
  async () => {
    const cwd = springProject("B(A) A(B) C{D} D{C}");
    const update = await runCli(["check", "--update-baseline"], { cwd: join(cwd, "src") });
    expect(update).toMatchObject({ status: 0, stderr: `di-cycles: ../${BASELINE} now accepts 2 findings\n` });
    expect(update.stdout).toContain("; 2 baselined");
    expect(textOf(cwd)).toBe(`{
  "version": 1,
  "accepted": [
    {
      "rule": "fatal-cycle",
      "severity": "error",
      "container": "spring",
      "entries": [],
      "parts": [
        { "name": "A -> B (constructor)", "file": "src/beans.ts" },
        { "name": "B -> A (constructor)", "file": "src/beans.ts" }
      ]
    },
    {
      "rule": "resolvable-cycle",
      "severity": "info",
      "container": "spring",
      "entries": [],
      "parts": [
        { "name": "C -> D", "file": "src/beans.ts" },
        { "name": "D -> C", "file": "src/beans.ts" }
      ]
    }
  ]
}
`);
    writeFiles(cwd, { "src/more.ts": beans("X(Y) Y(X)") });
    const { status, stdout } = await runCli(["check", "--format", "json"], { cwd });
    expect([status, listed(JSON.parse(stdout))]).toEqual([1, ["error fatal-cycle X,Y"]]);
  },
);

test("a named baseline is used in place of the usual one, and false uses none", async () => {
  const cwd = springProject("A(B) B(A)");
  await expect(checkIn(cwd, { baseline: "ci/known.json" })).rejects.toThrow(/ci\/known.json: .*no such file/);
  accept(cwd, { baseline: "ci/known.json" });
  expect(existsSync(join(cwd, BASELINE))).toBe(false);
  expect(listed(await checkIn(cwd, { baseline: "ci/known.json" }))).toEqual([]);
  accept(cwd);
  expect(listed(await checkIn(cwd, { baseline: false }))).toEqual(["error fatal-cycle A,B"]);
});

describe("an entry survives", () => {
  test.each([
    ["another way into the cycle", "A(B) B(C) C(A)", "Z(C) C(A) B(C) A(B)"],
    ["a tangle that shrinks", "A{B,C} B{A} C{A}", "A{B} B{A} C{A}"],
    ["a tangle that splits", "A{B} B{A,C} C{D} D{C,A}", "A{B} B{A} C{D} D{C}"],
    ["a fatal cycle that is mended and remains", "A(B) B(A)", "A{B} B{A}"],
  ])("%s", async (_, before, after) => {
    const report = await changed(before, after);
    expect(listed(report)).toEqual([]);
    expect(report.summary.baselined).toBeGreaterThan(0);
  });

  test("a moved file", async () => {
    const report = await changed("A(B) B(A)", "Z", { "src/deep/moved.ts": `\n\n${beans("A(B) B(A)")}` });
    expect(report).toMatchObject({ findings: [], reminders: [], summary: { baselined: 1 } });
  });

  test("a moved project, and a stricter config", async () => {
    const root = layOut(under("old", { "package.json": "{}", "src/beans.ts": beans("A{B} B{A}") }));
    accept(join(root, "old"));
    renameSync(join(root, "old"), join(root, "new"));
    writeFiles(join(root, "new"), config({ rules: { "resolvable-cycle": "error" } }));
    expect(await checkIn(root, { paths: ["new"] })).toMatchObject({ findings: [], summary: { baselined: 1 } });
  });

  test("a ring of files that is entered from another side, but no other ring does", async () => {
    const ring = { "src/a.ts": service("A", "B"), "src/b.ts": service("B", "C"), "src/c.ts": service("C", "A") };
    const from = (...names) => Object.fromEntries(names.map((name) => [name, `./${name.toLowerCase()}.js`]));
    const cwd = layOut(nestApplication(from("A", "B", "C"), ring));
    const before = await checkIn(cwd);
    accept(cwd);
    writeFiles(cwd, nestApplication(from("B", "C", "A")));
    const flipped = await checkIn(cwd, { baseline: false });
    expect(flipped.findings.map(({ rule }) => rule)).toEqual(["undefined-token"]);
    expect(flipped.findings[0].file).not.toBe(before.findings[0].file);
    expect(await checkIn(cwd)).toMatchObject({ findings: [], reminders: [] });
    writeFiles(
      cwd,
      nestApplication(from("A", "B", "C", "X", "Y"), { "src/x.ts": service("X", "Y"), "src/y.ts": service("Y", "X") }),
    );
    expect(listed(await checkIn(cwd))).toEqual(["error undefined-token src/x.ts,src/y.ts"]);
  });
});

describe("new is", () => {
  test.each([
    ["an accepted cycle that turns fatal", "A{B} B{A}", "A(B) B(A)", "error fatal-cycle A,B"],
    ["a cycle that joins a tangle", "A{B} B{A}", "A{B} B{A,C} C{B}", "info resolvable-cycle B,C"],
    ["a short cut within a tangle", "A{B} B{C} C{D} D{A}", "A{B} B{C} C{D,B} D{A}", "info resolvable-cycle B,C"],
    ["a fatal cycle that joins a fatal tangle", "A(B) B(A)", "A(B) B(A,C) C(D) D(B)", "error fatal-cycle B,C,D"],
    ["a cycle that turns fatal in a fatal tangle", "A(B) B(A){C} C{B}", "A(B) B(C,A) C(B)", "error fatal-cycle B,C"],
  ])("%s, which is the one shown", async (_, before, after, expected) => {
    const report = await changed(before, after);
    expect(listed(report)).toEqual([expected]);
    expect(report.findings[0].otherPaths).toBeUndefined();
    expect(report.reminders).toEqual([]);
  });

  test("a cycle of namesakes of the accepted classes", async () => {
    const { findings } = await changed("A(B) B(A)", "A(B) B(A)", { "src/a-copy.ts": beans("A(B) B(A)") });
    expect(findings.map(({ file }) => file)).toEqual(["src/a-copy.ts"]);
  });

  test("exactly a cycle that has an injection which no accepted cycle had", { tags: "slow" }, async () => {
    const names = ["A", "B", "C", "D", "E"];
    const graphs = fc.subarray(
      names.flatMap((from) => names.filter((to) => to !== from).map((to) => from + to)),
      { maxLength: 9 },
    );
    const source = (edges) =>
      beans(names.map((name) => `${name}{${edges.filter(([from]) => from === name).map(([, to]) => to)}}`).join(" "));
    const onCycles = (edges) =>
      edges.filter(([from, to]) => {
        const reached = new Set([to]);
        for (const name of reached) for (const edge of edges) if (edge[0] === name) reached.add(edge[1]);
        return reached.has(from);
      });
    const property = fc.asyncProperty(graphs, graphs, (before, after) =>
      withFolder({ "package.json": "{}", "src/beans.ts": source(before) }, async (cwd) => {
        accept(cwd);
        writeFiles(cwd, { "src/beans.ts": source(after) });
        const added = onCycles(after).filter((edge) => !onCycles(before).includes(edge));
        const paths = (await checkIn(cwd)).findings.flatMap(({ path, otherPaths = [] }) => [path, ...otherPaths]);
        const shown = paths.map((path) => path.map(({ from, to }) => from + to));
        expect(shown.flat()).toEqual(expect.arrayContaining(added));
        expect(shown.filter((cycle) => !cycle.some((edge) => added.includes(edge)))).toEqual([]);
      }),
    );
    await fc.assert(property, { seed: 6, numRuns: 60 });
  });
});

test("a deferred cycle that joins an accepted fatal one is reported before and after that is mended", async () => {
  const withLazyC = (text) => ({ "src/beans.ts": beans(text).replace("@Autowired() c", "@Lazy() @Autowired() c") });
  const cwd = springProject("A(B) B(A)");
  accept(cwd);
  writeFiles(cwd, withLazyC("A(B) B(A){C} C{B}"));
  expect(listed(await checkIn(cwd))).toEqual(["info resolvable-cycle B,C"]);
  writeFiles(cwd, withLazyC("A{B} B{A,C} C{B}"));
  expect(listed(await checkIn(cwd))).toEqual(["info resolvable-cycle B,C"]);
});

describe("what is stale", () => {
  test.each([
    ["A(B) B(A) C{D} D{C}", "A(B) B(A) C{D} D", 14, "The `resolvable-cycle` of `C`, `D` is no longer found"],
    ["A{B,C} B{A} C{A}", "A{B} B{A} C{A}", 4, "no longer has `A -> C`, `C -> A`"],
    ["A(B) B(A)", "A{B} B{A}", 4, "The `fatal-cycle` of `A`, `B` is no longer found"],
  ])("is reported at its line: %s, then %s", async (before, after, line, message) => {
    const { reminders } = await changed(before, after);
    expect(reminders).toEqual([
      {
        kind: "stale-baseline-entry",
        file: BASELINE,
        line,
        column: 1,
        endLine: line,
        endColumn: 1,
        message: expect.stringContaining(message),
      },
    ]);
  });

  test("is dropped by an update, unless its file merely cannot be parsed", async () => {
    const cwd = springProject("A(B) B(A)", { "src/other.ts": beans("Z") });
    accept(cwd);
    const before = textOf(cwd);
    writeFiles(cwd, { "src/beans.ts": "class {{" });
    accept(cwd);
    expect([textOf(cwd), (await checkIn(cwd)).reminders]).toEqual([before, []]);
    rmSync(join(cwd, "src/beans.ts"));
    accept(cwd);
    expect(JSON.parse(textOf(cwd)).accepted).toEqual([]);
  });
});

describe("in a monorepo", () => {
  const member = (name, text) =>
    under(`packages/${name}`, { "package.json": json({ name }), "src/beans.ts": beans(text) });
  const root = { "package.json": json({ workspaces: ["packages/*"] }) };

  test("a package neither drops, nor borrows, nor calls stale the others' entries", async () => {
    const cwd = layOut({ ...root, ...member("a", "A(B) B(A)"), ...member("b", "A(B) B(A)") });
    const [a, b] = [join(cwd, "packages/a"), join(cwd, "packages/b")];
    accept(a);
    expect(await checkIn(b)).toMatchObject({ findings: [{ rule: "fatal-cycle" }], reminders: [] });
    accept(b);
    expect(await checkIn(cwd)).toMatchObject({ findings: [], summary: { baselined: 2 } });
    writeFiles(cwd, member("b", "A B(A)"));
    accept(b);
    expect(JSON.parse(textOf(cwd)).accepted.map(({ parts }) => parts[0].file)).toEqual(["packages/a/src/beans.ts"]);
  });

  test("a library's cycle stays accepted for each application that has it", async () => {
    const app = (name, providers) => under(`packages/${name}`, nestApplication(providers));
    const shared = { A: "../../lib/a.js", B: "../../lib/b.js" };
    const library = under("packages/lib", {
      ...nestApplication({}),
      "a.ts": service("A", "B"),
      "b.ts": service("B", "A"),
    });
    const cwd = layOut({ ...root, ...library, ...app("one", shared), ...app("two", shared) });
    const entries = () => JSON.parse(textOf(cwd)).accepted.flatMap((entry) => entry.entries);
    accept(cwd, { paths: ["packages/one", "packages/two"] });
    expect(entries()).toEqual(["packages/one/src/main.ts", "packages/two/src/main.ts"]);
    writeFiles(cwd, app("one", {}));
    accept(join(cwd, "packages/one"));
    accept(join(cwd, "packages/lib"));
    expect(entries()).toEqual(["packages/two/src/main.ts"]);
    expect(await checkIn(join(cwd, "packages/two"))).toMatchObject({ findings: [], summary: { baselined: 1 } });
  });

  test("a project's own baseline is found from the repository's root", async () => {
    const cwd = layOut({ ".git/HEAD": "", ...member("a", "A(B) B(A)") });
    expect(accept(cwd)).toEqual([{ file: `packages/a/${BASELINE}`, entries: 1 }]);
    expect(await checkIn(cwd)).toMatchObject({ findings: [], summary: { baselined: 1 } });
  });
});

test("a baseline saved as UTF-16 with CRLF, comments and backslashes is the same baseline", async () => {
  const cwd = springProject("A(B) B(A)");
  accept(cwd);
  const text = `\ufeff// accepted\n${textOf(cwd).replaceAll("/", "\\\\")}`.replaceAll("\n", "\r\n");
  writeFiles(cwd, { [BASELINE]: Buffer.from(text, "utf16le"), "src/a-copy.ts": beans("A(B) B(A)") });
  expect((await checkIn(cwd)).findings.map(({ file }) => file)).toEqual(["src/a-copy.ts"]);
});

test.each([
  ["tabs and a byte-order mark", (text) => Buffer.from(`\ufeff${text.replaceAll("  ", "\t")}`)],
  ["four spaces and CRLF", (text) => Buffer.from(text.replaceAll("  ", "    ").replaceAll("\n", "\r\n"))],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
])("an update keeps %s", (_, styled) => {
  const [cwd, grown] = [springProject("A(B) B(A)"), springProject("A(B) B(A) C(D) D(C)")];
  for (const each of [cwd, grown]) accept(each);
  writeFiles(cwd, { [BASELINE]: styled(textOf(cwd)), "src/beans.ts": beans("A(B) B(A) C(D) D(C)") });
  accept(cwd);
  expect(readFileSync(join(cwd, BASELINE))).toEqual(styled(textOf(grown)));
});

describe("an entry is kept, and is not stale, while its file", () => {
  async function expectKept(cwd, remove) {
    accept(cwd);
    const before = textOf(cwd);
    remove();
    accept(cwd);
    expect(JSON.parse(before).accepted).toHaveLength(1);
    expect([textOf(cwd), (await checkIn(cwd)).reminders]).toEqual([before, []]);
  }

  test.each(["src/generated", "src/generated/index.ts"])("is still imported, with %s gone", async (gone) => {
    const cwd = springProject("Z", {
      "src/use.ts": 'import "./generated/index.js";',
      "src/generated/index.ts": beans("A(B) B(A)"),
      "src/generated/other.ts": "",
    });
    await expectKept(cwd, () => rmSync(join(cwd, gone), { recursive: true }));
  });

  test("is listed by a module that is not there", async () => {
    const module = (name, head, lists) =>
      `import { Module } from "@nestjs/common";\n${head}\n@Module({ ${lists} })\nexport class ${name} {}\n`;
    const pair = 'import { A } from "./a.js";\nimport { B } from "./b.js";';
    const cwd = layOut({
      ...nestApplication({}),
      "src/a.ts": service("A", "B"),
      "src/b.ts": service("B", "A"),
      "src/made.ts": module("Made", pair, "providers: [A, B]"),
      "src/app.module.ts": module("AppModule", 'import { Made } from "./made.js";', "imports: [Made]"),
    });
    await expectKept(cwd, () => rmSync(join(cwd, "src/made.ts")));
  });

  test("is outside a sparse checkout", async () => {
    const cwd = springProject("Z", { "other/beans.ts": beans("A(B) B(A)") });
    for (const command of ["init -q", "add -A", "commit -qm start"]) git(cwd, ...command.split(" "));
    await expectKept(cwd, () => git(cwd, "sparse-checkout", "set", "src"));
    expect(existsSync(join(cwd, "other/beans.ts"))).toBe(false);
  });
});

test.each([
  ["cut short", '{"version": 1, "accepted": [', /:1:29: the baseline is not valid JSON/],
  ["empty", "", /corrupt: "version" is missing/],
  ["of another shape", json({ version: 1, accepted: [{ rule: 3 }] }), /corrupt: "accepted.0.rule" is not valid/],
  ["in conflict", "{\n<<<<<<< ours\n=======\n>>>>>>> theirs\n}", /:2:1: the baseline has merge conflict markers/],
  ["from a newer version", json({ version: 2, other: [] }), /format version 2, from a newer di-cycles/],
])("a baseline that is %s is refused and left untouched", async (_, text, message) => {
  const cwd = springProject("A(B) B(A)", { [BASELINE]: text });
  await expect(checkIn(cwd)).rejects.toThrow(message);
  expect(() => accept(cwd)).toThrow(InputError);
  expect(textOf(cwd)).toBe(text);
});

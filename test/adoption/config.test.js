import { describe, expect, test } from "vitest";
import { runCli } from "../support/cli.js";
import { json } from "../support/files.js";
import { layOut } from "../support/lay-out.js";
import { beans, checkIn, config, listed, nestApplication, service, springProject, under } from "./projects.js";

test.each([
  [
    { "resolvable-cycle": "error", "fatal-cycle": "warning" },
    ["error resolvable-cycle C,D", "warning fatal-cycle A,B"],
    { errors: 1, warnings: 1, infos: 0 },
  ],
  [{ "fatal-cycle": "off" }, ["info resolvable-cycle C,D"], { errors: 0, suppressed: 0 }],
])("rules %j set the severity, the order and the counts", async (rules, expected, summary) => {
  const report = await checkIn(springProject("A(B) B(A) C{D} D{C}", config({ rules })));
  expect(listed(report)).toEqual(expected);
  expect(report.summary).toMatchObject(summary);
});

test.each([
  [{ exclude: ["src/legacy"] }, ["A,B"]],
  [{ exclude: ["./src\\legacy\\**"] }, ["A,B"]],
  [{ exclude: ["src", "!**/old.ts"] }, ["X,Y"]],
  [{ include: ["src/legacy/"] }, ["X,Y"]],
  [{ include: ["src/**/*.ts"], exclude: ["**/beans.ts"] }, ["X,Y"]],
])("%j chooses files from the config's folder", async (value, expected) => {
  const cwd = springProject("A(B) B(A)", { "src/legacy/old.ts": beans("X(Y) Y(X)"), ...config(value) });
  expect(listed(await checkIn(`${cwd}/src`))).toEqual(expected.map((names) => `error fatal-cycle ${names}`));
});

test("a folder that has a config of its own is checked by that, from above too", async () => {
  const member = (name, others) => under(name, { "package.json": "{}", "beans.ts": beans("A(B) B(A)"), ...others });
  const level = (severity) => config({ rules: { "fatal-cycle": severity } });
  const found = async (files) =>
    (await checkIn(layOut(files))).findings.map(({ severity, file }) => `${severity} ${file}`);
  const nested = { ...member("a", level("warning")), ...member("a/deep", level("info")) };
  expect(await found(nested)).toEqual(["warning a/beans.ts", "info a/deep/beans.ts"]);
  expect(await found({ ...nested, ...member("b"), ...config({ exclude: ["a/deep"] }) })).toEqual([
    "error b/beans.ts",
    "warning a/beans.ts",
  ]);
});

test("an excluded file that is imported is read, and only what lies wholly in such files is hidden", async () => {
  const files = nestApplication(
    { A: "./a.js", B: "./b.js" },
    { "src/a.ts": service("A", "B"), "src/b.ts": service("B", "A") },
  );
  const excluding = (...exclude) => checkIn(layOut({ ...files, ...config({ exclude }) }));
  expect((await excluding("src/b.ts")).summary.errors).toBe(1);
  expect((await excluding("src/{a,b}.ts")).summary).toMatchObject({ errors: 0, unresolved: 0 });
});

test.each([
  [{ exlude: [] }, 'unknown key "exlude". Did you mean "exclude"?'],
  [{ rules: { "fatal-cycles": "off" } }, 'unknown key "rules.fatal-cycles". Did you mean "fatal-cycle"?'],
  [{ spring: { allowCircularRefs: true } }, 'Did you mean "allowCircularReferences"?'],
  [
    { spring: { contexts: [{ nmae: "web", include: [] }] } },
    'unknown key "spring.contexts.0.nmae". Did you mean "name"?',
  ],
  [{ build: { zzzzzz: 1 } }, "The keys here are compiler, bundler, modules"],
  [{ rules: { "fatal-cycle": "warn" } }, 'not "warn". Did you mean "warning"?'],
  [{ container: "nest" }, 'Did you mean "nestjs"?'],
  [{ spring: { contexts: [{ name: "web" }] } }, '"spring.contexts.0.include" is missing'],
  [{ rules: [] }, '"rules" must be an object, not an array'],
  [{ include: "src" }, '"include" must be a list, not "src"'],
  [{ include: [""] }, '"include.0" must be a text that is not empty'],
  [{ include: ["source"] }, '"include" and "exclude" leave no file to check'],
  [null, "the config must be an object, not null"],
])("the config %j is refused", async (value, message) => {
  const error = await checkIn(springProject("A", config(value))).catch((fault) => fault);
  expect(error.name).toBe("InputError");
  expect(error.message).toMatch(/^di-cycles.config.json: /);
  expect(error.message).toContain(message);
});

describe("the command", { tags: "e2e" }, () => {
  const warned = { "package.json": json({ "di-cycles": { rules: { "fatal-cycle": "warning" } } }) };
  const run = (cwd, ...flags) => runCli(["check", ...flags], { cwd });

  test("--max-warnings fails above its count, even under --quiet, which prints nothing without errors", async () => {
    const cwd = springProject("A(B) B(A)", warned);
    expect(await run(cwd, "--max-warnings", "1", "--quiet")).toEqual({ status: 0, stdout: "", stderr: "" });
    expect(await run(cwd, "--max-warnings", "0", "--quiet")).toEqual({
      status: 1,
      stdout: "",
      stderr: "di-cycles: too many warnings: 1 (maximum: 0)\n",
    });
    expect(await run(cwd, "--max-warnings", "few")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("whole number"),
    });
  });

  test("--quiet keeps errors", async () => {
    const { status, stdout } = await run(springProject("A(B) B(A) C{D} D{C}"), "--quiet");
    expect([status, stdout.includes("fatal-cycle"), stdout.includes("resolvable")]).toEqual([1, true, false]);
  });

  test.each([
    ["unread", "class {{", "notice src/other.ts:1", "1 not read, 0 not resolved"],
    [
      "unresolved",
      '@Injectable() class B { constructor(@Inject("gone") gone) {} }',
      "unresolved src/other.ts:1",
      "0 not read, 1 not resolved",
    ],
  ])("--strict fails on what is %s, and shows it", async (_, text, shown, cause) => {
    const cwd = springProject("A", { "src/other.ts": text });
    expect((await run(cwd)).status).toBe(0);
    expect(await run(cwd, "--strict")).toEqual({
      status: 1,
      stdout: expect.stringContaining(shown),
      stderr: `di-cycles: --strict: ${cause}\n`,
    });
  });

  test("--strict passes when all is read", async () => {
    expect((await run(springProject("A"), "--strict")).status).toBe(0);
  });
});

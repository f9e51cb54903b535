import { mkdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { withAnalyzer } from "../../src/analyzer/analyzer.js";
import { watchCheck } from "../../src/analyzer/watch.js";
import { check, createAnalyzer, InputError } from "../../src/index.js";
import { formatReport } from "../../src/report/formats.js";
import { Git } from "../../src/workspace/git/git.js";
import { verdicts } from "../support/check.js";
import { runCli } from "../support/cli.js";
import { json, readFiles, writeFiles } from "../support/files.js";
import { layOut } from "../support/lay-out.js";
import { application, readScenario } from "../support/scenarios.js";
import { beans, checkIn, config, git, listed, service, under } from "./projects.js";
import { barrelProject, nestModule, shop } from "./shop.js";

const spring = (text) => ({ "package.json": "{}", "src/beans.ts": beans(text) });
const WITHOUT_EXPORT = { "src/mail.module.ts": nestModule("MailModule", { providers: ["Mail"], exports: [] }) };

function commit(cwd, files = {}) {
  writeFiles(cwd, files);
  git(cwd, "add", "-A");
  git(cwd, "commit", "-qm", "Change", "--allow-empty");
}

/** A repository whose `main` holds `base`, with `change` written over it on the branch `work`. */
function branch(base, change = {}) {
  const cwd = layOut({});
  git(cwd, "init", "-qb", "main");
  commit(cwd, base);
  git(cwd, "checkout", "-qb", "work");
  writeFiles(cwd, change);
  return cwd;
}

function move(cwd, from, to) {
  mkdirSync(dirname(join(cwd, to)), { recursive: true });
  renameSync(join(cwd, from), join(cwd, to));
}

const since = (cwd, options) => checkIn(cwd, { since: "main", ...options });
const goneIn = (report) => report.since.gone.map(({ severity, rule }) => `${severity} ${rule}`);
const causesIn = ({ causes = [] }) => causes.map(({ file, message }) => `${file} ${message}`);
const textOf = (report) => formatReport("text", report, {});
const NOTHING = { findings: [], unresolved: [], notices: [], reminders: [], since: { gone: [] } };

describe("what is new", () => {
  test("a new fault is reported, an old one is counted, and nothing is touched", async () => {
    const cwd = branch(spring("A(B) B(A) C(D) D"), spring("Z A(B) B(A) C(D) D(C)"));
    const before = readFiles(cwd);
    const report = await since(cwd);
    expect(listed(report)).toEqual(["error fatal-cycle C,D"]);
    expect(report).toMatchObject({
      summary: { errors: 1, baselined: 0 },
      since: { ref: "main", commit: git(cwd, "rev-parse", "main").trim(), unchanged: { findings: 1 }, gone: [] },
    });
    expect(readFiles(cwd)).toEqual(before);
  });

  test("the base is the merge base, so later work on the ref counts for nothing", async () => {
    const cwd = branch(spring("A(B) B(A)"));
    git(cwd, "checkout", "-q", "main");
    commit(cwd, spring("A(B) B C(D) D(C)"));
    git(cwd, "checkout", "-q", "work");
    commit(cwd, { "src/more.ts": beans("X") });
    expect(await since(cwd)).toMatchObject(NOTHING);
    git(cwd, "merge", "--no-commit", "-q", "main");
    expect(await since(cwd, { staged: true })).toMatchObject({ ...NOTHING, since: { unchanged: { findings: 1 } } });
  });

  test("moved files, a moved project and a renamed class bring nothing", async () => {
    const files = {
      ...spring("A(B) B(A)"),
      "src/ring.ts": `import "./absent.js";\n${beans("C{D} D{C}")}`,
      "src/bad.ts": "class {{",
    };
    const cwd = branch(files);
    move(cwd, "src/ring.ts", "src/deep/circle.ts");
    move(cwd, "src/bad.ts", "src/deep/worse.ts");
    expect(await since(cwd)).toMatchObject({ ...NOTHING, since: { unchanged: { findings: 2, unresolved: 1 } } });
    move(cwd, "src", "apps/api/src");
    expect(await since(cwd, { paths: ["apps/api"] })).toMatchObject(NOTHING);
    expect(await since(join(cwd, "apps/api"))).toMatchObject(NOTHING);
    writeFiles(cwd, { "apps/api/src/beans.ts": beans("Other(B) B(Other)") });
    expect(await since(cwd)).toMatchObject(NOTHING);
  });

  test("a copy of an old cycle is new", async () => {
    const report = await since(branch(spring("A(B) B(A)"), { "src/copy.ts": beans("A(B) B(A)") }));
    expect(report.findings.map(({ file }) => file)).toEqual(["src/copy.ts"]);
  });

  test("a new resolvable cycle is drawn, and a tangle that grew shows the added cycle", async () => {
    const report = await since(branch(spring("A{B} B{A} C{A} X{Y} Y"), spring("A{B} B{A,C} C{A} X{Y} Y{X}")));
    expect(listed(report)).toEqual(["info resolvable-cycle A,B,C", "info resolvable-cycle X,Y"]);
    expect(report.findings[0].message).toContain("a tangle that grew from 2 to 3 members");
    expect(await textOf(report)).toMatch(/┌─▶ X/);
  });

  test("a cycle that turns fatal is new, and so is a harmless cycle beside an old fatal one", async () => {
    const worse = await since(branch(spring("A{B} B{A}"), spring("A(B) B(A)")));
    expect([listed(worse), goneIn(worse)]).toEqual([["error fatal-cycle A,B"], []]);
    const grown = await since(branch(spring("A(B) B(A) C"), spring("A(B){C} B(A) C{A}")));
    expect(listed(grown)).toEqual(["info resolvable-cycle A,C"]);
  });

  test("an old error that stops a further application is new", async () => {
    const worker = (module) => ({ "src/worker.ts": shop()["src/main.ts"].replace("./app.module.js", module) });
    const idle = { "src/idle.module.ts": nestModule("AppModule", {}) };
    const cwd = branch(shop({ ...WITHOUT_EXPORT, ...idle, ...worker("./idle.module.js") }), worker("./app.module.js"));
    expect((await since(cwd, { entries: ["src/main.ts", "src/worker.ts"] })).summary.errors).toBe(3);
  });

  test("only new places count as not resolved", async () => {
    const importing = (...names) => ({
      "src/beans.ts": names.map((name) => `import "./${name}.js";\n`).join("") + beans("A"),
    });
    const report = await since(branch({ "package.json": "{}", ...importing("x") }, importing("y", "x")));
    expect(report).toMatchObject({ unresolved: [{ line: 1 }], summary: { unresolved: 1 } });
  });
});

describe("what is gone", () => {
  test("a mended fault is gone, and the cycle that remains is not new", async () => {
    const report = await since(branch(spring("A(B) B(A) C{D} D{C}"), spring("A{B} B{A} C{D} D")));
    expect([listed(report), goneIn(report)]).toEqual([[], ["error fatal-cycle", "info resolvable-cycle"]]);
    expect(await textOf(report)).toMatch(/^gone fatal-cycle {2}`A` cannot be created/);
  });

  test("an error is gone even if its repair leaves a warning", async () => {
    const ring = (back) =>
      shop({
        "src/mail.module.ts": nestModule("MailModule", {
          imports: ["OrdersModule"],
          providers: ["Mail"],
          exports: ["Mail"],
        })
          .replace("{ Module }", "{ forwardRef, Module }")
          .replace("[OrdersModule]", back),
      });
    const report = await since(branch(ring("[OrdersModule]"), ring("[forwardRef(() => OrdersModule)]")));
    expect([verdicts(report), goneIn(report)]).toEqual([["warning order-dependent"], ["error undefined-token"]]);
  });

  test("one miss of a class is gone while another stays", async () => {
    const needs = (...names) => ({
      "src/users.ts": `${service("Users").replace("constructor(\n", `constructor(${names.map((name) => `${name.toLowerCase()}: ${name}`)}`)}import { Orders } from "./orders.js";\nimport { Bills } from "./bills.js";\n`,
    });
    const report = await since(branch(shop(needs("Orders", "Bills")), needs("Orders")));
    expect(report).toMatchObject({ findings: [], since: { gone: [{ message: expect.stringContaining("`Bills`") }] } });
  });

  test("a fault that a comment or a syntax error hides is not gone", async () => {
    const hidden = beans("A(B) B(A)").replace("  constructor", "  // di-cycles-ignore fatal-cycle\n$&");
    expect(await since(branch(spring("A(B) B(A)"), { "src/beans.ts": hidden }))).toMatchObject(NOTHING);
    const broken = await since(
      branch({ ...spring("A(B) B(A)"), "src/c.ts": beans("C") }, { "src/beans.ts": "class {{" }),
    );
    expect([goneIn(broken), broken.notices.length]).toEqual([[], 1]);
  });
});

describe("the base as evidence", () => {
  const withUnknownImport = (lists) =>
    nestModule("UsersModule", lists).replace("imports: [", "imports: [...(globalThis as any).plugins, ");
  const BY_TOKEN = {
    "src/mail.module.ts": nestModule("MailModule", { providers: ["Mail"], exports: ["Mail"] })
      .replace("providers: [Mail", 'providers: [Mail, { provide: "SMTP", useValue: 1 }')
      .replace("exports: [Mail", 'exports: [Mail, "SMTP"'),
    "src/users.ts": `import { Inject, Injectable } from "@nestjs/common";\n@Injectable()\nexport class Users {\n  constructor(@Inject("SMTP") readonly smtp: unknown) {}\n}\n`,
    "src/users.module.ts": withUnknownImport({ imports: ["MailModule"], providers: ["Users"] }),
  };
  const WITHOUT_TOKEN = { "src/mail.module.ts": shop()["src/mail.module.ts"] };

  test("an injection that has lost its provider is a warning, where a plain check only counts it", async () => {
    const cwd = branch(shop(BY_TOKEN), WITHOUT_TOKEN);
    expect(verdicts(await checkIn(cwd))).toEqual([]);
    expect(await since(cwd)).toMatchObject({
      unresolved: [],
      findings: [
        {
          severity: "warning",
          rule: "missing-provider",
          file: "src/users.ts",
          explanation: expect.stringContaining("it was provided by `MailModule`"),
          assumption: {},
        },
      ],
    });
  });

  test("one that was not resolved there either is no news, and a comment hides the warning", async () => {
    expect(await since(branch(shop({ ...BY_TOKEN, ...WITHOUT_TOKEN })))).toMatchObject(NOTHING);
    const quiet = BY_TOKEN["src/users.ts"].replace("  constructor", "  // di-cycles-ignore missing-provider\n$&");
    const report = await since(branch(shop(BY_TOKEN), { ...WITHOUT_TOKEN, "src/users.ts": quiet }));
    expect(report).toMatchObject({ findings: [], summary: { suppressed: 1 } });
  });

  test("an optional injection that now gets nothing is a warning", async () => {
    const optional = BY_TOKEN["src/users.ts"]
      .replace("{ Inject,", "{ Optional, Inject,")
      .replace("@Inject(", "@Optional() $&");
    const files = shop({ ...BY_TOKEN, "src/users.ts": optional, "src/users.module.ts": shop()["src/users.module.ts"] });
    expect(verdicts(await since(branch(files, WITHOUT_TOKEN)))).toEqual(["warning missing-provider"]);
  });

  test("the line that the change wrote is the cause", async () => {
    const ring = await since(branch(spring("A(B) B(C) C"), spring("A(B) B(C) C(A)")));
    expect(causesIn(ring)).toEqual(["src/beans.ts `C` depends on `A` in a line that this change wrote"]);
    const barrel = await since(branch(barrelProject("./zone.js"), barrelProject()));
    expect(causesIn(barrel)).toEqual([expect.stringMatching(/^src\/lib\/clock\.ts .* the barrel/)]);
  });

  test("an import that leads into an old ring from its other side is the cause", async () => {
    const ring = nestModule("MailModule", { imports: ["OrdersModule"], providers: ["Mail"], exports: ["Mail"] })
      .replace("{ Module }", "{ forwardRef, Module }")
      .replace("[OrdersModule]", "[forwardRef(() => OrdersModule)]");
    const files = shop({ "src/mail.module.ts": ring });
    const cwd = branch(files, { "src/app.module.ts": `import "./mail.module.js";\n${files["src/app.module.ts"]}` });
    expect(causesIn(await since(cwd))).toEqual([
      "src/app.module.ts A changed import of mail.module.ts in app.module.ts leads into a ring of imports",
    ]);
  });

  test("a service that has moved without its imports is one cause", async () => {
    const both =
      service("Bills", "Mail").replace("  ) {}", "    readonly orders: Orders,\n$&") +
      'import { Orders } from "./orders.js";\n';
    const cwd = branch(shop({ "src/bills.ts": both }), {
      "src/orders.module.ts": nestModule("OrdersModule", { imports: ["MailModule"], providers: ["Orders"] }),
      "src/app.module.ts": nestModule("AppModule", { imports: ["OrdersModule", "UsersModule"], providers: ["Bills"] }),
    });
    expect(causesIn(await since(cwd))).toEqual([
      "src/app.module.ts `Bills` has moved from `OrdersModule` to `AppModule`",
    ]);
  });
});

describe("with other options", () => {
  test("--staged compares the index", async () => {
    const cwd = branch(spring("A(B) B(A) C(D) D"), spring("A(B) B(A) C(D) D(C)"));
    git(cwd, "add", "-A");
    writeFiles(cwd, spring("A(B) B(A) X(Y) Y(X)"));
    expect(listed(await since(cwd, { staged: true }))).toEqual(["error fatal-cycle C,D"]);
  });

  test("the baseline accepts a new fault, and dropping the baseline makes no fault new", async () => {
    const cwd = branch(spring("A(B) B(A)"), spring("A(B) B(A) C(D) D(C)"));
    await withAnalyzer({ cwd, cache: false }, (analyzer) => analyzer.updateBaseline());
    expect(await since(cwd)).toMatchObject({ ...NOTHING, summary: { baselined: 2 } });
    commit(cwd);
    rmSync(join(cwd, "di-cycles.baseline.json"));
    expect(await since(cwd, { since: "HEAD" })).toMatchObject(NOTHING);
  });

  test("--fix leaves the old faults alone", async () => {
    const old = { "src/users.module.ts": nestModule("UsersModule", { providers: ["Users"] }) };
    const cwd = branch(shop(old), { "src/orders.module.ts": nestModule("OrdersModule", { providers: ["Orders"] }) });
    await withAnalyzer({ cwd, cache: false, since: "main" }, (analyzer) => analyzer.planFixes().write());
    expect((await checkIn(cwd)).findings.map(({ file }) => file)).toEqual(["src/users.ts"]);
  });

  test("with --tests a renamed red spec is old, and a further red spec is new", async () => {
    const spec = `import { Test } from "@nestjs/testing";\nimport { Users } from "./users.js";\nit("builds", () => Test.createTestingModule({ providers: [Users] }).compile());\n`;
    const sources = Object.fromEntries(Object.entries(shop()).filter(([path]) => path.startsWith("src/")));
    const cwd = branch(
      application("nestjs", { ...sources, "src/a.spec.ts": spec }, { runner: "ts-jest" }).files,
      config({ tests: true }),
    );
    move(cwd, "src/a.spec.ts", "src/b.spec.ts");
    expect(await since(cwd)).toMatchObject({ ...NOTHING, since: { unchanged: { findings: 1 } } });
    writeFiles(cwd, { "src/c.spec.ts": spec });
    expect((await since(cwd)).findings.map(({ file }) => file)).toEqual(["src/c.spec.ts"]);
  });

  test("in a monorepo, paths choose the packages, and a new package has only new faults", async () => {
    const base = { "package.json": '{"workspaces":["packages/*"]}', ...under("packages/a", spring("A(B) B(A)")) };
    const cwd = branch(base, under("packages/b", spring("A(B) B(A)")));
    expect(await since(cwd, { paths: ["packages/a"] })).toMatchObject(NOTHING);
    for (const report of [
      await since(join(cwd, "packages/b")),
      await since(cwd, { paths: ["packages/b/src/beans.ts"] }),
    ])
      expect([listed(report), goneIn(report)]).toEqual([["error fatal-cycle A,B"], []]);
  });

  test("the base sees the generated files that git ignores", async () => {
    const cwd = branch(shop({ ...WITHOUT_EXPORT, ".gitignore": "mail.ts\n" }));
    expect(await since(cwd)).toMatchObject({ ...NOTHING, since: { unchanged: { findings: 3 } } });
  });

  test("a change of the container's major version is judged, though only the new one is installed", async () => {
    const { files } = readScenario("inversify/inversify-v6-multi-inject-unbound");
    const manifest = (version) => json({ dependencies: { inversify: `^${version}` } });
    const cwd = branch(
      { ...files, "package.json": manifest("7.0.0"), ".gitignore": "node_modules\n" },
      {
        "package.json": manifest("6.2.0"),
        "node_modules/inversify/package.json": json({ name: "inversify", version: "6.2.0" }),
      },
    );
    expect(verdicts(await since(cwd))).toEqual(["error missing-provider"]);
  });

  test("what a sparse checkout leaves out is not gone", async () => {
    const cwd = branch({ ...spring("A"), "other/beans.ts": beans("C(D) D(C)") });
    git(cwd, "sparse-checkout", "set", "src");
    expect(await since(cwd)).toMatchObject(NOTHING);
  });

  test("a base that cannot be checked gives a caution, and hides nothing", async () => {
    const report = await since(branch({ ...spring("A(B) B(A)"), ...config({ rulez: {} }) }, config({})));
    expect(report).toMatchObject({ summary: { errors: 1 }, cautions: [{ kind: "base-not-checked" }] });
  });

  test("an analyzer follows unsaved text, and a ref that moves", () => {
    const cwd = branch(spring("A(B) B"));
    const analyzer = createAnalyzer({ cwd, since: "HEAD", cache: false });
    onTestFinished(() => analyzer.close());
    analyzer.setFile("src/beans.ts", beans("A(B) B(A)"));
    expect(analyzer.check().summary.errors).toBe(1);
    analyzer.setFile("src/beans.ts", undefined);
    writeFiles(cwd, spring("A(B) B(A)"));
    expect(analyzer.check().summary.errors).toBe(1);
    commit(cwd);
    expect(analyzer.check().summary.errors).toBe(0);
  });

  test("--watch compares after each change", async () => {
    const cwd = branch(spring("A(B) B(A)"));
    const reports = watchCheck({ cwd, since: "main", cache: false });
    onTestFinished(() => reports.return());
    expect((await reports.next()).value).toMatchObject(NOTHING);
    writeFiles(cwd, spring("A(B) B(A) C(D) D(C)"));
    expect(listed((await reports.next()).value)).toEqual(["error fatal-cycle C,D"]);
  });
});

test("the base is checked once, and the cache changes no report", async () => {
  const cwd = branch(shop(), { "src/extra.ts": "export {};" });
  const blobs = vi.spyOn(Git.prototype, "blobs");
  onTestFinished(() => blobs.mockRestore());
  const cached = () => check({ cwd, since: "main" });
  await cached();
  expect(blobs).toHaveBeenCalled();
  blobs.mockClear();
  writeFiles(cwd, {
    "src/queue.ts": service("Queue"),
    "src/mail.ts": service("Mail").replace("Mail {", "Mail { x = 1;"),
  });
  expect(await cached()).toMatchObject(NOTHING);
  expect(blobs).not.toHaveBeenCalled();
  writeFiles(cwd, WITHOUT_EXPORT);
  expect(await cached()).toEqual(await since(cwd));
  commit(cwd);
  git(cwd, "branch", "-f", "main");
  expect(await cached()).toMatchObject({ ...NOTHING, since: { unchanged: { findings: 3 } } });
});

describe("without a base", () => {
  const messageOf = async (cwd, ref) => {
    const error = await since(cwd, { since: ref }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    return error.message;
  };

  test.each([
    ["origin/main", "--depth=1"],
    ["main", "--depth=1"],
    ["HEAD~1", "--depth=1"],
    ["origin/main", "--single-branch"],
  ])("%s in a clone with %s gets the command that cures it", async (ref, flag) => {
    const origin = branch(spring("A(B) B"));
    commit(origin, spring("A(B) B(A)"));
    const cwd = layOut({});
    git(cwd, "clone", "-q", flag, pathToFileURL(origin).href, ".");
    const [, command] = /`git (fetch.*?)`/.exec(await messageOf(cwd, ref));
    git(cwd, ...command.split(" "));
    expect(listed(await since(cwd, { since: ref }))).toEqual(["error fatal-cycle A,B"]);
  });

  test("each other cause is named", async () => {
    const cwd = branch({ ...spring("A"), ".gitignore": "vendor\n" }, under("vendor", spring("A(B) B(A)")));
    expect(await messageOf(cwd, "mian")).toMatch(/^--since mian: git knows no such ref/);
    expect(await messageOf(cwd, "--all")).toMatch(/no such ref/);
    expect(await messageOf(cwd, "")).toMatch(/the ref is empty/);
    expect(await messageOf(cwd, "main~5")).toMatch(/does not reach so far/);
    expect(await messageOf(join(cwd, "vendor"), "main")).toMatch(/is not tracked/);
    expect(await messageOf(layOut(spring("A")), "main")).toMatch(/^--since: not a git repository/);
    git(cwd, "checkout", "-q", "--orphan", "other");
    expect(await messageOf(cwd, "main")).toMatch(/no commit yet/);
    // With the same files, and within the same second, this commit would be the first one of main.
    writeFiles(cwd, { "other.txt": "" });
    commit(cwd);
    expect(await messageOf(cwd, "main")).toMatch(/shares no history/);
  });

  test("a missing object is an error, and no empty base", async () => {
    const cwd = branch(spring("A(B) B(A)"));
    const id = git(cwd, "rev-parse", "main:src/beans.ts").trim();
    rmSync(join(cwd, ".git/objects", id.slice(0, 2), id.slice(2)), { force: true });
    expect(await messageOf(cwd, "main")).toMatch(/git could not read src\/beans\.ts/);
  });
});

test("the command fails on a new fault alone, and with status 2 on a bad ref", { tags: "e2e" }, async () => {
  const cwd = branch(spring("A(B) B(A)"));
  const run = (...flags) => runCli(["check", "--since", ...flags], { cwd });
  expect(await run("main")).toMatchObject({ status: 0, stdout: expect.stringContaining("not the 1 finding") });
  writeFiles(cwd, spring("A(B) B(A) C(D) D(C)"));
  expect((await run("main", "--format", "markdown", "--output", "report.md")).status).toBe(1);
  expect(readFileSync(join(cwd, "report.md"), "utf8")).toMatch(/^## di-cycles: failed/);
  expect((await run("nowhere")).status).toBe(2);
  expect((await run("main", "--update-baseline")).status).toBe(2);
});

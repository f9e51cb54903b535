// Which files a fix may edit, which edit it prefers, and how far it goes.
import { execFileSync } from "node:child_process";
import { mkdirSync, renameSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { check } from "../../src/index.js";
import { verdictOn } from "../../src/report/verdict.js";
import { layOut } from "../support/lay-out.js";
import { fixed, nestApp, optionsFor, planFixes } from "./projects.js";

const takes = (name) => `constructor(readonly other: ${name}) {}`;
const PAIR = nestApp({ A: takes("B"), B: takes("A") });

describe("an edit that nobody can review", () => {
  const git = (cwd, ...args) => execFileSync("git", args, { cwd, stdio: "ignore" });

  async function expectNoEdit(cwd) {
    const [error] = (await check(optionsFor(cwd))).findings;
    expect([error.severity, error.fix, planFixes(optionsFor(cwd)).diff()]).toEqual(["error", undefined, ""]);
    return error.noFix.text;
  }

  it("is not made in a file that git ignores, until that file is tracked", async () => {
    const cwd = layOut({ ...PAIR, ".gitignore": "a.ts\nb.ts\n" });
    git(cwd, "init");
    expect(await expectNoEdit(cwd)).toMatch(/No edit was tried in src\/[ab]\.ts, which git ignores\.$/);
    git(cwd, "add", "--force", "src");
    expect(planFixes(optionsFor(cwd)).files).toBe(2);
  });

  /** The repository `app` has the application's module, and the pair lies beside that repository. */
  function withPairOutside(specifier) {
    const files = Object.fromEntries(Object.entries(PAIR).map(([path, text]) => [`app/${path}`, text]));
    files["app/src/app.module.ts"] = PAIR["src/app.module.ts"].replaceAll('"./', `"${specifier}/`);
    const top = layOut({ ...files, "tsconfig.json": PAIR["tsconfig.json"] });
    mkdirSync(join(top, "shared"));
    for (const name of ["a.ts", "b.ts"]) renameSync(join(top, "app/src", name), join(top, "shared", name));
    git(join(top, "app"), "init");
    return join(top, "app");
  }

  it("is not made outside the repository", () => expectNoEdit(withPairOutside("../../shared")));

  it.skipIf(process.platform === "win32")("is not made where a link leads out of the repository", () => {
    const cwd = withPairOutside("./linked");
    symlinkSync("../../shared", join(cwd, "src/linked"));
    return expectNoEdit(cwd);
  });
});

it("changes the one import through a barrel that closes a cycle of files, and defers nothing", async () => {
  const files = nestApp(
    { A: "", B: takes("A"), C: takes("A") },
    { files: { "src/limit.ts": "export const LIMIT = 1;\n" } },
  );
  files["src/index.ts"] = ["limit", "b", "c"].map((name) => `export * from "./${name}.js";\n`).join("");
  const direct = `import { LIMIT } from "./limit.js";\n${files["src/a.ts"]}export const twice = () => 2 * LIMIT;\n`;
  const { changed, report } = await fixed({ ...files, "src/a.ts": direct.replace("limit.js", "index.js") });
  expect([changed, report.findings]).toEqual([{ "src/a.ts": direct }, []]);
});

it("removes a cycle of files with `import type`, where the build keeps an import of types alone", async () => {
  const files = nestApp(
    { A: "owner?: B;", B: takes("A") },
    { compilerOptions: { verbatimModuleSyntax: true }, build: "tsc-esm" },
  );
  const { changed, report } = await fixed(files);
  expect([changed, report.findings]).toEqual([{ "src/a.ts": files["src/a.ts"].replace("{ B }", "type { B }") }, []]);
});

describe("a cycle that depends on timing", () => {
  const byTiming = {
    C: "constructor(readonly e: E, readonly d: D) {}",
    D: "constructor(readonly e: E) {}\n  @Inject(forwardRef(() => C)) c!: C;",
    E: "",
  };
  const pair = { A: takes("B"), B: takes("A") };
  const risks = ({ findings }) => findings.filter(({ message }) => message.includes("by timing"));

  it("is left alone where there is no error", async () => {
    const { changed, report } = await fixed(nestApp(byTiming));
    expect([changed, risks(report).length]).toEqual([{}, 1]);
  });

  it("goes too in an application that is mended", async () => {
    const { report } = await fixed(nestApp({ ...pair, ...byTiming }));
    expect([report.summary.errors, risks(report)]).toEqual([0, []]);
  });

  it("is not made by deferring only the request-scoped side of a pair", async () => {
    const files = nestApp(pair);
    files["src/b.ts"] = files["src/b.ts"]
      .replace("Injectable }", "Injectable, Scope }")
      .replace("@Injectable()", "@Injectable({ scope: Scope.REQUEST })");
    const { changed, report } = await fixed(files);
    expect([changed["src/a.ts"], risks(report)]).toEqual([expect.stringContaining("forwardRef(() => B)"), []]);
  });

  it("fails the run if it cannot go", async () => {
    const files = { ".gitignore": "c.ts\nd.ts\n" };
    const cwd = layOut(nestApp({ ...pair, ...byTiming }, { files }));
    const plan = planFixes(optionsFor(cwd));
    plan.write();
    const report = { ...(await check(optionsFor(cwd))), fixed: plan.applied };
    expect(report.summary.errors).toBe(0);
    expect(verdictOn(report, { failOn: "error", maxWarnings: -1, strict: false })).toEqual({
      fails: true,
      causes: [expect.stringContaining("starts or fails by timing")],
    });
  });
});

import { spawnSync } from "node:child_process";
import { chmodSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { ProjectAnalyzer } from "../../src/analyzer/analyzer.js";
import { CLI, runCli } from "../support/cli.js";
import { json, readFiles, writeFiles } from "../support/files.js";
import { layOut } from "../support/lay-out.js";
import {
  BASELINE,
  beans,
  checkIn,
  config,
  git,
  GIT_ENVIRONMENT,
  listed,
  nestApplication,
  service,
  under,
} from "./projects.js";

const SOUND = { "package.json": "{}", "src/beans.ts": beans("A(B) B") };
const FATAL = { "package.json": "{}", "src/beans.ts": beans("A(B) B(A)") };
const FINDING = ["error fatal-cycle A,B"];

function stage(cwd, files) {
  writeFiles(cwd, files);
  git(cwd, "add", "-A");
}

function repository(files, { commit = true } = {}) {
  const cwd = layOut({});
  git(cwd, "init", "-q");
  stage(cwd, files);
  if (commit) git(cwd, "commit", "-qm", "Start");
  return cwd;
}

const staged = (cwd, options) => checkIn(cwd, { staged: true, ...options });

test("a first commit gives the report that the same files give on disk", async () => {
  const cwd = repository({ ...FATAL, 'src/dé jà/"x".ts': beans("X{Y} Y{X}") }, { commit: false });
  const report = await staged(cwd);
  expect(report.findings).toHaveLength(2);
  expect(report).toEqual(await checkIn(cwd));
});

test("of a partly staged file, only the staged part counts, and neither side is touched", async () => {
  const cwd = repository(SOUND);
  stage(cwd, FATAL);
  writeFiles(cwd, SOUND);
  const before = [readFiles(cwd), readFileSync(join(cwd, ".git/index"))];
  expect(listed(await staged(cwd))).toEqual(FINDING);
  expect([readFiles(cwd), readFileSync(join(cwd, ".git/index"))]).toEqual(before);
  stage(cwd, { "src/beans.ts": beans("A(B) B Z") });
  writeFiles(cwd, { ...FATAL, "src/untracked.ts": beans("X(Y) Y(X)") });
  expect(await staged(cwd)).toMatchObject({ findings: [], summary: { components: 3 } });
});

test("renames and deletions count as staged, whatever is on disk", async () => {
  const cwd = repository({ ...FATAL, "other.ts": beans("Z") });
  git(cwd, "mv", "src", "lib");
  rmSync(join(cwd, "lib"), { recursive: true });
  expect((await staged(cwd, { paths: ["lib"] })).findings.map(({ file }) => file)).toEqual(["lib/beans.ts"]);
  git(cwd, "reset", "-q", "--hard");
  git(cwd, "rm", "-q", "--cached", "src/beans.ts");
  for (const paths of [[], ["src/beans.ts"]])
    expect(await staged(cwd, { paths })).toMatchObject({ findings: [], summary: { components: 1 } });
});

test("the config and the baseline come from the index too", async () => {
  const cwd = repository(FATAL);
  new ProjectAnalyzer({ cwd, cache: false }).updateBaseline();
  writeFiles(cwd, config({ rules: { "fatal-cycle": "off" } }));
  expect(listed(await staged(cwd))).toEqual(FINDING);
  git(cwd, "add", BASELINE);
  expect(await staged(cwd)).toMatchObject({ findings: [], summary: { baselined: 1 } });
});

test("symbolic links lead to what is staged, and installed packages come from the disk", async () => {
  const cwd = repository({
    ".gitignore": "node_modules",
    "node_modules/settings/package.json": "{}",
    "node_modules/settings/tsconfig.json": "{}",
    "tsconfig.json": json({ extends: "settings/tsconfig.json" }),
    "src/z.ts": beans("Z"),
    ...under("shared", FATAL),
  });
  symlinkSync("../shared/src", join(cwd, "src/linked"));
  symlinkSync("loop.ts", join(cwd, "src/loop.ts"));
  git(cwd, "add", "-A");
  writeFiles(cwd, under("shared", SOUND));
  const report = await staged(cwd, { paths: ["src"] });
  expect([listed(report), report.notices.map(({ file }) => file)]).toEqual([FINDING, ["src/loop.ts"]]);
});

test("a commit with nothing of ours passes quietly", { tags: "e2e" }, async () => {
  const cwd = repository(FATAL);
  stage(cwd, { "README.md": "# app", "src/beans.spec.ts": "" });
  expect(await runCli(["check", "--staged"], { cwd })).toEqual({ status: 0, stdout: "", stderr: "" });
  expect((await staged(repository({ "package.json": "{}" }, { commit: false }))).skipped).toMatch(/no components/);
});

test("what cannot be checked says why", async () => {
  await expect(staged(layOut(FATAL))).rejects.toThrow(/^--staged: not a git repository/);
  const cwd = repository(SOUND);
  await expect(staged(cwd, { paths: ["source"] })).rejects.toThrow("source: no such file");
  git(cwd, "checkout", "-qb", "side");
  stage(cwd, FATAL);
  git(cwd, "commit", "-qm", "One way");
  git(cwd, "checkout", "-q", "-");
  stage(cwd, { "src/beans.ts": beans("A(B) B(Z) Z") });
  git(cwd, "commit", "-qm", "Another");
  expect(() => git(cwd, "merge", "side")).toThrow();
  await expect(staged(cwd)).rejects.toThrow("src/beans.ts: has a merge conflict");
});

test("the variables of another repository's hook are not used", async () => {
  const [cwd, other] = [repository(FATAL), repository(SOUND)];
  onTestFinished(() => vi.unstubAllEnvs());
  vi.stubEnv("GIT_DIR", join(other, ".git")).stubEnv("GIT_INDEX_FILE", join(other, ".git/index"));
  expect(listed(await staged(cwd))).toEqual(FINDING);
});

describe.each(["the main working tree", "a linked worktree"])("a hook that changes folder, in %s", (where) => {
  test("sees the index that git commit builds", { tags: "e2e" }, () => {
    const main = repository(under("api", { ...SOUND, "src/other.ts": beans("Z") }));
    writeFiles(main, {
      ".git/hooks/pre-commit": `#!/bin/sh\ncd api && "${process.execPath}" "${CLI}" check --staged --no-cache\n`,
    });
    chmodSync(join(main, ".git/hooks/pre-commit"), 0o755);
    const cwd = where.includes("linked") ? layOut({}) : main;
    if (cwd !== main) git(main, "worktree", "add", "-q", cwd);
    const commit = (...args) =>
      spawnSync("git", ["commit", "-m", "Change", ...args], { cwd, env: GIT_ENVIRONMENT, encoding: "utf8" });
    const refused = { status: 1, stderr: expect.stringContaining("error fatal-cycle") };
    writeFiles(cwd, under("api", { ...FATAL, "src/other.ts": beans("Y Z") }));
    expect(commit("-a")).toMatchObject(refused);
    git(cwd, "add", "-A");
    expect(commit("api/src/other.ts")).toMatchObject({ status: 0, stderr: expect.stringContaining("in 4 components") });
    expect(commit()).toMatchObject(refused);
  });
});

describe("file arguments", () => {
  test("stand for their project, and pass quietly if none is ours", { tags: "e2e" }, async () => {
    const cwd = layOut({
      ...under("api", { ...FATAL, "src/other.ts": "", "README.md": "" }),
      ...under("web", { "package.json": "{}", "page.ts": "" }),
    });
    const paths = (...files) => files.map((file) => join(cwd, file));
    expect(listed(await checkIn(cwd, { paths: paths("api/README.md", "api/src/other.ts", "web/page.ts") }))).toEqual(
      FINDING,
    );
    expect(await runCli(["check", ...paths("api/README.md", "web/page.ts")], { cwd })).toEqual({
      status: 0,
      stdout: "",
      stderr: "",
    });
    await expect(checkIn(cwd, { paths: ["web"] })).rejects.toThrow("no components found in web");
  });

  test("from several packages are each checked by their own config", async () => {
    const cwd = layOut({
      ...under("a", { ...FATAL, ...config({ rules: { "fatal-cycle": "warning" } }) }),
      ...under("b", FATAL),
    });
    const { findings } = await checkIn(cwd, { paths: ["a/src/beans.ts", "b/src/beans.ts"] });
    expect(findings.map(({ severity, file }) => `${severity} ${file}`)).toEqual([
      "error b/src/beans.ts",
      "warning a/src/beans.ts",
    ]);
  });

  test.each(["a.ts", "tsconfig.json"])(
    "in a library are checked within the applications that use it: %s",
    async (file) => {
      const cwd = layOut({
        "package.json": json({ workspaces: ["packages/*"] }),
        ...under("packages/lib", {
          "package.json": json({ name: "lib", main: "index.ts" }),
          "tsconfig.json": nestApplication({})["tsconfig.json"].replace('["src"]', '["."]'),
          "index.ts": 'export * from "./a.js";\nexport * from "./b.js";\n',
          "a.ts": service("A", "B"),
          "b.ts": service("B", "A"),
        }),
        ...under("packages/user", nestApplication({ A: "lib", B: "lib" })),
        ...under("packages/stranger", nestApplication({}, { "src/broken.ts": "class {{" })),
      });
      expect(await checkIn(cwd, { paths: [`packages/lib/${file}`] })).toMatchObject({
        findings: [{ severity: "error", entries: ["packages/user/src/main.ts"] }],
        notices: [],
      });
    },
  );
});

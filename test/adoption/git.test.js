import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { ProjectAnalyzer } from "../../src/analyzer/analyzer.js";
import { disk } from "../../src/workspace/fs/file-system.js";
import { isIgnoredByGit } from "../../src/workspace/git/ignored.js";
import { Workspace } from "../../src/workspace/workspace.js";
import { runCli } from "../support/cli.js";
import { json, writeFiles } from "../support/files.js";
import { layOut } from "../support/lay-out.js";
import { BASELINE, beans, checkIn, git, listed, nestApplication, service, under } from "./projects.js";

const [SOUND, FATAL] = [beans("A(B) B"), beans("A(B) B(A)")];
const FINDING = ["error fatal-cycle A,B"];

function repository(files) {
  const cwd = layOut({ "package.json": "{}", ...files });
  git(cwd, "init", "-q");
  commit(cwd);
  return cwd;
}

function stage(cwd, files = {}) {
  writeFiles(cwd, files);
  git(cwd, "add", "-A");
}

function commit(cwd, files) {
  stage(cwd, files);
  git(cwd, "commit", "-qm", "Change");
}

const staged = (cwd) => checkIn(cwd, { staged: true });

/** Each of these files is read, though its name says that it is neither source nor settings. */
const READ = {
  "src/user.story.ts": "export {};",
  "src/plain.js": "exports.plain = 1;",
  "src/data.json": "{}",
  "config/base.json": json({ compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true } }),
};
const UNREAD = { "README.md": "# app", "src/other.story.ts": "export {};", "config/other.json": "{}" };
const application = {
  ...nestApplication({ A: "./a.js", B: "./b.js" }, { "src/a.ts": service("A", "B"), "src/b.ts": service("B", "A") }),
  "tsconfig.json": json({ extends: "./config/base.json" }),
  "src/more.ts": 'import "./user.story";\nimport "./plain";\nimport "./data.json";\n',
  ...READ,
  ...UNREAD,
};

describe("what the check reads decides whether a file matters", () => {
  test.each([...Object.keys(READ).map((file) => [file, true]), ...Object.keys(UNREAD).map((file) => [file, false])])(
    "%s, as an argument, edited or deleted: %s",
    async (file, matters) => {
      const cwd = repository(application);
      expect((await checkIn(cwd, { paths: [file] })).summary.errors > 0).toBe(matters);
      stage(cwd, { [file]: `${application[file]}\n` });
      expect((await staged(cwd)).summary.errors > 0).toBe(matters);
      git(cwd, "rm", "-qf", file);
      expect((await staged(cwd)).skipped === undefined).toBe(matters);
    },
  );

  test("a shared config stands for the projects that extend it, and no others", async () => {
    const cwd = layOut({
      "package.json": json({ workspaces: ["packages/*"] }),
      ...under("packages/settings", { "package.json": "{}", "tsconfig.base.json": READ["config/base.json"] }),
      ...under("packages/user", {
        ...application,
        "tsconfig.json": json({ extends: "../settings/tsconfig.base.json" }),
      }),
      ...under("packages/stranger", application),
    });
    const { findings } = await checkIn(cwd, { paths: ["packages/settings/tsconfig.base.json"] });
    expect(findings.map(({ entries }) => entries)).toEqual([["packages/user/src/main.ts"]]);
  });

  test("a submodule is read at the commit that is staged, whatever is checked out", async () => {
    const library = repository({ "beans.ts": SOUND });
    const cwd = repository({ "src/z.ts": beans("Z") });
    git(cwd, "-c", "protocol.file.allow=always", "submodule", "add", "-q", library, "src/library");
    commit(cwd);
    const submodule = join(cwd, "src/library");
    commit(submodule, { "beans.ts": FATAL });
    stage(cwd);
    git(submodule, "checkout", "-q", "HEAD~");
    expect([listed(await staged(cwd)), listed(await checkIn(cwd))]).toEqual([FINDING, []]);
  });
});

describe("what git ignores is git's own answer", () => {
  test.each([
    [".git/info/exclude", (cwd) => writeFiles(cwd, { ".git/info/exclude": "generated\n" })],
    [
      "the user's excludes",
      () => vi.stubEnv("XDG_CONFIG_HOME", layOut({ "git/ignore": "generated\n" })).stubEnv("GIT_CONFIG_GLOBAL", ""),
    ],
  ])("%s count, even where a report is cached", async (_, exclude) => {
    const cwd = repository({ "src/z.ts": beans("Z") });
    writeFiles(cwd, { "src/generated/beans.ts": FATAL });
    expect(listed(await checkIn(cwd, { cache: true }))).toEqual(FINDING);
    exclude(cwd);
    expect(listed(await checkIn(cwd, { cache: true }))).toEqual([]);
    expect(listed(await checkIn(cwd, { paths: ["src/generated"] }))).toEqual(FINDING);
  });

  test("a tracked file is never ignored", async () => {
    const cwd = repository({ "src/old/beans.ts": FATAL });
    commit(cwd, { ".gitignore": "old\n", "src/old/more.ts": beans("X(Y) Y(X)") });
    expect([listed(await checkIn(cwd)), listed(await staged(cwd))]).toEqual([FINDING, FINDING]);
    const isIgnored = (file) => isIgnoredByGit(new Workspace(disk, cwd), join(cwd, "src/old", file));
    expect(["beans.ts", "more.ts"].map(isIgnored)).toEqual([false, true]);
  });

  test("a repository within has an answer of its own", async () => {
    const cwd = repository({ "src/z.ts": beans("Z") });
    renameSync(
      repository({ ".gitignore": "more.ts", "beans.ts": FATAL, "more.ts": beans("X(Y) Y(X)") }),
      join(cwd, "src/inner"),
    );
    expect(listed(await checkIn(cwd))).toEqual(FINDING);
  });

  test("asking runs no program that the repository's settings name", async () => {
    const cwd = repository({ "src/beans.ts": FATAL });
    git(cwd, "config", "core.fsmonitor", "git init -q ran #");
    expect([listed(await checkIn(cwd)), listed(await staged(cwd))]).toEqual([FINDING, FINDING]);
    expect(existsSync(join(cwd, "ran"))).toBe(false);
  });
});

test.each(["false", "true"])("GIT_DIR alone names the repository, with core.bare %s", async (isBare) => {
  const cwd = repository({ "src/beans.ts": FATAL });
  git(cwd, "config", "core.bare", isBare);
  const elsewhere = join(layOut({}), "app.git");
  renameSync(join(cwd, ".git"), elsewhere);
  vi.stubEnv("GIT_DIR", elsewhere);
  expect(listed(await staged(cwd))).toEqual(FINDING);
});

test("git's remedy for a repository of another owner is passed on", async () => {
  const cwd = repository({ "src/beans.ts": FATAL });
  vi.stubEnv("GIT_TEST_ASSUME_DIFFERENT_OWNER", "1")
    .stubEnv("GIT_CONFIG_GLOBAL", "")
    .stubEnv("GIT_CONFIG_NOSYSTEM", "1");
  await expect(staged(cwd)).rejects.toThrow(/dubious ownership.*git config --global --add safe\.directory \S/);
  expect(listed(await checkIn(cwd))).toEqual(FINDING);
});

test("an update keeps the baseline's line endings", () => {
  const cwd = layOut({ "package.json": "{}", "src/beans.ts": FATAL });
  const update = () => (
    new ProjectAnalyzer({ cwd, cache: false }).updateBaseline(),
    readFileSync(join(cwd, BASELINE), "utf8")
  );
  const withCrlf = update().replaceAll("\n", "\r\n");
  writeFileSync(join(cwd, BASELINE), withCrlf);
  expect(update()).toBe(withCrlf);
});

test("a pipe on Azure Pipelines gets no colours", { tags: "e2e" }, async () => {
  const env = { TF_BUILD: "True", AGENT_NAME: "agent", FORCE_COLOR: undefined, NO_COLOR: undefined };
  const { stdout } = await runCli(["check"], { cwd: layOut({ "src/beans.ts": FATAL }), env });
  expect(stdout).toContain("error fatal-cycle");
  expect(stdout).not.toContain("\x1b");
});

import { spawnSync, type SpawnSyncReturns } from "node:child_process";
import { join } from "node:path";

/** A repository's own settings could otherwise name a program for git to run. */
const NO_PROGRAMS = ["-c", "core.fsmonitor=false"];

export function runGit(args: string[], cwd: string, env: NodeJS.ProcessEnv, input = ""): SpawnSyncReturns<Buffer> {
  return spawnSync("git", [...NO_PROGRAMS, ...args], {
    cwd,
    env: { ...env, GIT_OPTIONAL_LOCKS: "0" },
    input,
    maxBuffer: Infinity,
  });
}

/** The environment without the variables by which a hook's repository would stand in for the one around a folder. */
export function neutralEnvironment(): NodeJS.ProcessEnv {
  return { ...process.env, GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };
}

/** See `FileSystem.ignoredIn`. */
export function askGitForIgnored(folder: string): string[] | undefined {
  const args = ["ls-files", "--others", "--ignored", "--exclude-standard", "--directory", "-z"];
  const { status, stdout } = runGit(args, folder, neutralEnvironment());
  if (status !== 0) return undefined;
  const paths = stdout.toString().split("\0").filter(Boolean);
  return paths.some((path) => /^\.\.?\//.test(path)) ? undefined : paths.map((path) => path.replace(/\/$/, ""));
}

/** The paths that a repository has and its checkout may lack: those outside a sparse checkout, and submodules. */
export function askGitForLeftOut(repository: string): string[] {
  const { status, stdout } = runGit(["ls-files", "--stage", "-t", "-z"], repository, neutralEnvironment());
  const records = status === 0 ? stdout.toString().split("\0") : [];
  return records
    .filter((record) => /^(?:S|. 160000) /.test(record))
    .map((record) => join(repository, record.slice(record.indexOf("\t") + 1)));
}

import { existsSync, realpathSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { InputError } from "../../base/input-error.js";
import { causeOf, orUndefined } from "../fs/file-system.js";
import { neutralEnvironment, runGit } from "./run-git.js";

export interface IndexEntry {
  /** Absolute. */
  path: string;
  kind: "file" | "link" | "submodule";
  objectId: string;
  /** Left out of a sparse checkout, so its blob may have to be downloaded. */
  isSparse: boolean;
  /** The repository that has the object. */
  git: Git;
}

/** A path that the next commit adds, changes or deletes. A rename is two. */
export interface StagedChange {
  path: string;
  /** The last commit's entry at that path. */
  before?: IndexEntry;
  isDeleted: boolean;
}

const KINDS: Record<string, IndexEntry["kind"]> = { "120000": "link", "160000": "submodule" };

/** A repository's index and commits, read through git's own commands. None of them writes. */
export class Git {
  private constructor(
    readonly root: string,
    private readonly environment: NodeJS.ProcessEnv,
    /** The flag that needs git, with which error messages begin. */
    private readonly flag: string,
  ) {}

  /** The repository that holds a folder. Throws an `InputError` if git finds none. */
  static around(cwd: string, flag: string): Git {
    const [root = "", gitDirectory = ""] = locate(cwd, flag).toString().split(/\r?\n/);
    const real = realpathSync.native(root);
    const { GIT_INDEX_FILE } = process.env;
    return new Git(
      real,
      {
        ...process.env,
        GIT_DIR: gitDirectory,
        GIT_WORK_TREE: real,
        GIT_INDEX_FILE: GIT_INDEX_FILE && ownIndex(resolve(real, GIT_INDEX_FILE), gitDirectory),
      },
      flag,
    );
  }

  /** The output of a command, or nothing if it fails. */
  ask(...args: string[]): string | undefined {
    const { status, stdout } = runGit(args, this.root, this.environment);
    return status === 0 ? stdout.toString().trim() : undefined;
  }

  isMerging(): boolean {
    return existsSync(join(this.environment.GIT_DIR!, "MERGE_HEAD"));
  }

  entriesOf(commit: string): IndexEntry[] {
    return this.#records(["ls-tree", "-r", "-z", commit])
      .map(fieldsOf)
      .map(([[mode = "", , objectId = ""], path]) => this.#entry(path, mode, objectId));
  }

  entries(): IndexEntry[] {
    return this.#records(["ls-files", "--stage", "-t", "-z"]).map((record) => {
      const [[tag, mode = "", objectId = "", stage], path] = fieldsOf(record);
      if (stage !== "0")
        throw new InputError(`${path}: has a merge conflict. Resolve and stage it, or leave out --staged.`);
      return this.#entry(path, mode, objectId, tag === "S");
    });
  }

  /** Works in a repository with no commit yet, too. */
  stagedChanges(): StagedChange[] {
    const records = this.#records([
      "diff",
      "--cached",
      "--raw",
      "--no-abbrev",
      "--no-renames",
      "--ignore-submodules=none",
      "-z",
    ]);
    const changes: StagedChange[] = [];
    for (let index = 0; index < records.length; index += 2) {
      const [mode = "", , objectId = "", , status] = records[index]!.slice(1).split(" ");
      const entry = this.#entry(records[index + 1]!, mode, objectId);
      changes.push({ path: entry.path, before: status === "A" ? undefined : entry, isDeleted: status === "D" });
    }
    return changes;
  }

  /** The files of the commit that a submodule's entry names. Nothing, if that has not been fetched. */
  static entriesOfSubmodule({ path, objectId, git: { flag } }: IndexEntry): IndexEntry[] | undefined {
    if (!existsSync(join(path, ".git"))) return undefined;
    return orUndefined(() => new Git(path, neutralEnvironment(), flag).entriesOf(objectId));
  }

  /** The contents of blobs, by id, read by one process. A blob that is missing is left out. */
  blobs(objectIds: string[]): Map<string, Buffer> {
    const output = run(
      this.flag,
      ["cat-file", "--batch"],
      this.root,
      this.environment,
      objectIds.map((id) => `${id}\n`).join(""),
    );
    const blobs = new Map<string, Buffer>();
    for (let offset = 0; offset < output.length;) {
      const start = output.indexOf("\n", offset) + 1;
      const [objectId = "", , size] = output.toString("latin1", offset, start - 1).split(" ");
      if (size !== undefined) blobs.set(objectId, output.subarray(start, start + Number(size)));
      offset = size === undefined ? start : start + Number(size) + 1;
    }
    return blobs;
  }

  #entry(path: string, mode: string, objectId: string, isSparse = false): IndexEntry {
    return { path: join(this.root, path), kind: KINDS[mode] ?? "file", objectId, isSparse, git: this };
  }

  #records(args: string[]): string[] {
    return recordsIn(run(this.flag, args, this.root, this.environment));
  }
}

function recordsIn(output: Buffer): string[] {
  return output.toString().split("\0").filter(Boolean);
}

function fieldsOf(record: string): [fields: string[], path: string] {
  const tab = record.indexOf("\t");
  return [record.slice(0, tab).split(" "), record.slice(tab + 1)];
}

/** Asks git for the working tree's top and the repository's folder. */
function locate(cwd: string, flag: string): Buffer {
  const args = ["rev-parse", "--show-toplevel", "--absolute-git-dir"];
  const { GIT_DIR, GIT_WORK_TREE } = process.env;
  const neutral = neutralEnvironment();
  if (!GIT_DIR || GIT_WORK_TREE) return run(flag, args, cwd, { ...neutral, GIT_DIR, GIT_WORK_TREE });
  // Git gives a hook GIT_DIR alone, which misleads once the hook changes folder. So it counts only outside a repository.
  for (const environment of [neutral, { ...neutral, GIT_DIR }]) {
    const { status, stdout, stderr } = runGit(args, cwd, environment);
    if (status === 0) return stdout;
    if (stderr?.includes("safe.directory")) return run(flag, args, cwd, environment);
  }
  // A bare repository has no working tree of its own.
  return run(flag, args, cwd, { ...neutral, GIT_DIR, GIT_WORK_TREE: cwd });
}

/** `git commit -a` and `git commit <paths>` hand their hooks an index of their own. One of another repository is no use. */
function ownIndex(file: string, gitDirectory: string): string | undefined {
  if (!existsSync(file)) return undefined;
  const folder = realpathSync.native(dirname(file));
  return existsSync(join(folder, "HEAD")) && folder !== realpathSync.native(gitDirectory) ? undefined : file;
}

function run(flag: string, args: string[], cwd: string, env: NodeJS.ProcessEnv, input = ""): Buffer {
  const { error, status, stdout, stderr } = runGit(args, cwd, env, input);
  if (status === 0) return stdout;
  // The lines after the first may hold git's remedy.
  const said = stderr
    ?.toString()
    .trim()
    .replace(/^fatal: /, "")
    .replace(/\s*\n\s*/g, " ");
  throw new InputError(
    `${flag}: ${said || `git cannot be run in ${cwd}: ${error ? causeOf(error) : "it was stopped"}`}`,
  );
}

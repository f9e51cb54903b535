import { spawnSync } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { InputError } from "../base/input-error.js";
import { causeOf } from "./file-system.js";

export interface IndexEntry {
  /** From the repository's root, with forward slashes. */
  path: string;
  kind: "file" | "link" | "submodule";
  objectId: string;
  /** Left out of a sparse checkout, so its blob may have to be downloaded. */
  isSparse: boolean;
}

const KINDS: Record<string, IndexEntry["kind"]> = { "120000": "link", "160000": "submodule" };

/** A repository's index, read through git's own commands. None of them writes. */
export class Git {
  readonly root: string;
  readonly #environment: NodeJS.ProcessEnv;

  constructor(cwd: string) {
    // Git gives a hook GIT_DIR without GIT_WORK_TREE, and paths from the root. Both mislead once the hook changes folder.
    const { GIT_DIR, GIT_INDEX_FILE, ...plain } = process.env;
    const environment = plain.GIT_WORK_TREE ? { ...plain, GIT_DIR } : plain;
    const found = run(["rev-parse", "--show-toplevel", "--absolute-git-dir"], cwd, environment);
    const [root = "", gitDirectory = ""] = found.toString().split(/\r?\n/);
    this.root = realpathSync.native(root);
    this.#environment = {
      ...plain,
      GIT_DIR: gitDirectory,
      GIT_WORK_TREE: this.root,
      GIT_INDEX_FILE: GIT_INDEX_FILE && ownIndex(resolve(this.root, GIT_INDEX_FILE), gitDirectory),
      GIT_OPTIONAL_LOCKS: "0",
    };
  }

  entries(): IndexEntry[] {
    return this.#records(["ls-files", "--stage", "-t", "-z"]).map((record) => {
      const tab = record.indexOf("\t");
      const [tag, mode = "", objectId = "", stage] = record.slice(0, tab).split(" ");
      const path = record.slice(tab + 1);
      if (stage !== "0")
        throw new InputError(`${path}: has a merge conflict. Resolve and stage it, or leave out --staged.`);
      return { path, kind: KINDS[mode] ?? "file", objectId, isSparse: tag === "S" };
    });
  }

  /** The paths that the next commit adds, changes or deletes. A rename is both. It needs no earlier commit. */
  stagedPaths(): string[] {
    return this.#records(["diff", "--cached", "--name-only", "--no-renames", "-z"]);
  }

  /** The contents of blobs, by id, read by one process. A blob that is missing is left out. */
  blobs(objectIds: string[]): Map<string, Buffer> {
    const output = run(
      ["cat-file", "--batch"],
      this.root,
      this.#environment,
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

  #records(args: string[]): string[] {
    return run(args, this.root, this.#environment).toString().split("\0").filter(Boolean);
  }
}

/** `git commit -a` and `git commit <paths>` hand their hooks an index of their own. One of another repository is no use. */
function ownIndex(file: string, gitDirectory: string): string | undefined {
  if (!existsSync(file)) return undefined;
  const folder = realpathSync.native(dirname(file));
  return existsSync(join(folder, "HEAD")) && folder !== realpathSync.native(gitDirectory) ? undefined : file;
}

function run(args: string[], cwd: string, env: NodeJS.ProcessEnv, input = ""): Buffer {
  const { error, status, stdout, stderr } = spawnSync("git", args, { cwd, env, input, maxBuffer: Infinity });
  if (status === 0) return stdout;
  const said = stderr
    ?.toString()
    .trim()
    .split("\n")[0]
    ?.replace(/^fatal: /, "");
  throw new InputError(
    `--staged: ${said || `git cannot be run in ${cwd}: ${error ? causeOf(error) : "it was stopped"}`}`,
  );
}

import { dirname, resolve } from "node:path";
import type { CheckOptions } from "../analysis/scope/options.js";
import { InputError } from "../base/input-error.js";
import { Cache } from "../cache/cache.js";
import type { Observations } from "../cache/observations.js";
import type { Report } from "../report/report.js";
import { skippedReport } from "../report/skipped.js";
import { IndexFileSystem } from "../workspace/git/git-index.js";
import { Git, type IndexEntry, type StagedChange } from "../workspace/git/git.js";
import { findMergeBase } from "../workspace/git/merge-base.js";
import { bearsOnCheck } from "../workspace/settings-files.js";
import { isInside, Workspace } from "../workspace/workspace.js";
import { cachedCheck } from "./cached-check.js";

interface Attempt {
  outcome: Report | InputError;
  observations?: Observations;
}

/** Checks git's index. A commit that changes nothing that the check reads passes, but with nothing staged all is checked. */
export async function checkStaged(options: CheckOptions): Promise<Report> {
  const git = Git.around(resolve(options.cwd ?? "."), "--staged");
  // A wrong ref is an error even in a commit that needs no check.
  if (options.since !== undefined) findMergeBase(git.root, options.since);
  const [entries, changes] = [git.entries(), git.stagedChanges()];
  const changed = new Set(changes.map(({ path }) => path));
  // The search for fixes also reads tests, which bear on no verdict, so it waits until the commit is known to matter.
  const checkWith = (files: IndexEntry[], withFixes = false): Promise<Attempt> =>
    attempt(options, new IndexFileSystem(git.root, files, changed), changes, withFixes);
  const { outcome, observations } = await checkWith(entries);
  const deleted = changes.filter(({ isDeleted }) => isDeleted);
  const matters =
    changes.length === 0 ||
    changes.some(({ path }) => bearsOnCheck(path, options) || wasRead(path, observations)) ||
    // Only a check of the last commit can tell whether a file that is now gone was read.
    (deleted.length > 0 && wasAnyRead(deleted, await checkWith(lastCommit(entries, changes))));
  if (!matters) return skippedReport("the check reads nothing that is staged");
  const hasErrors = !(outcome instanceof InputError) && outcome.summary.errors > 0;
  const result = hasErrors ? (await checkWith(entries, true)).outcome : outcome;
  if (result instanceof InputError) throw result;
  return result;
}

async function attempt(
  options: CheckOptions,
  fileSystem: IndexFileSystem,
  changes: StagedChange[],
  withFixes: boolean,
): Promise<Attempt> {
  const workspace = new Workspace(fileSystem, fileSystem.realPath(resolve(options.cwd ?? ".")));
  // A file that the commit deletes still stands for its project.
  const paths = options.paths?.map((path) => {
    const file = resolve(workspace.cwd, path);
    const isGone = !workspace.entry(file) && changes.some((change) => change.path === file);
    return isGone ? (workspace.findUp(dirname(file), "package.json", "tsconfig.json") ?? ".") : path;
  });
  const cache = new Cache({ ...options, paths }, { withFixes });
  const outcome = await cachedCheck({ ...options, paths }, fileSystem, cache).catch((error: unknown) => {
    if (error instanceof InputError) return error;
    throw error;
  });
  return { outcome, observations: cache.observations };
}

function lastCommit(entries: IndexEntry[], changes: StagedChange[]): IndexEntry[] {
  const changed = new Set(changes.map(({ path }) => path));
  return [...entries.filter(({ path }) => !changed.has(path)), ...changes.flatMap(({ before }) => before ?? [])];
}

function wasAnyRead(changes: StagedChange[], { observations }: Attempt): boolean {
  return changes.some(({ path }) => wasRead(path, observations));
}

/** A submodule or a symbolic link counts if anything was read through it. */
function wasRead(changed: string, observations: Observations | undefined): boolean {
  if (!observations) return true;
  const { files, realPaths } = observations;
  return (
    files.some(({ path }) => isInside(changed, path)) ||
    realPaths.some(([path, real]) => path !== real && isInside(changed, path))
  );
}

import { dirname, join, resolve } from "node:path";
import type { Analysis } from "../analysis/analyse.js";
import { openSources } from "../analysis/open-sources.js";
import type { CheckOptions } from "../analysis/scope/options.js";
import { analyseTargets } from "../analysis/scope/targets.js";
import { inStage } from "../base/debug.js";
import { InputError } from "../base/input-error.js";
import { memoize } from "../base/memoize.js";
import type { Site } from "../base/site.js";
import type { Cache } from "../cache/cache.js";
import type { FactsProvider, Sources } from "../interpreter/files/sources.js";
import { wordsOf } from "../messages/finding.js";
import type { Base, BaseFacts } from "../triage/since/base.js";
import { recordBase } from "../triage/since/record.js";
import { triage } from "../triage/triage.js";
import { decode } from "../workspace/fs/decode.js";
import { orUndefined, type FileSystem } from "../workspace/fs/file-system.js";
import { IndexFileSystem } from "../workspace/git/git-index.js";
import type { IndexEntry } from "../workspace/git/git.js";
import type { MergeBase } from "../workspace/git/merge-base.js";
import { askGitForLeftOut } from "../workspace/git/run-git.js";
import { isInside, Workspace } from "../workspace/workspace.js";

/** Gives the base with which the analyses of a change are to be compared. */
export type BaseReader = (sources: Sources, analyses: Analysis[]) => Base;

const NO_FACTS: BaseFacts = { faults: [], tangles: [], components: [], remarks: [] };

/**
 * Reads the merge base as if it were checked out here: tracked files come from git's objects, and what git ignores,
 * such as packages and generated code, from the change's own file system.
 */
export function baseReader({ git, ref, commit }: MergeBase, options: CheckOptions, cache: Cache): BaseReader {
  return ({ project: { workspace } }, analyses) => {
    const ignored = (workspace.fileSystem.ignoredIn?.(git.root) ?? []).map((path) => join(git.root, path));
    const folders = analyses.flatMap(({ scope }) => scope.folders);
    const untracked = folders.find(
      (folder) => !isInside(git.root, folder) || ignored.some((path) => isInside(path, folder)),
    );
    if (untracked)
      throw new InputError(`--since: ${workspace.display(untracked)} is not tracked in the repository at ${git.root}`);
    const files = new IndexFileSystem(git.root, checkedOut(git.entriesOf(commit), git.root, workspace), new Set(), {
      fileSystem: workspace.fileSystem,
      ignored,
    });
    const request = optionsForBase(new Workspace(files, workspace.cwd), git.root, options, analyses);
    const check = (recorded: FileSystem, facts: FactsProvider): BaseFacts => {
      const result = inStage(`check the base ${commit}`, () => checkBase(request, recorded, facts), {
        hidesSteps: true,
      });
      if (files.lacking)
        throw new InputError(
          `--since ${ref}: git could not read ${workspace.display(files.lacking)} from ${commit}. Run \`git fetch --refetch --no-filter\`.`,
        );
      return result;
    };
    return {
      ...(folders.length > 0 ? cache.base(request, files, check) : NO_FACTS),
      ref,
      commit,
      isNew: newLineFinder(workspace, files),
    };
  };
}

/** A sparse checkout would leave the same files out of the base, and a partial clone would have to download them. */
function checkedOut(entries: IndexEntry[], root: string, workspace: Workspace): IndexEntry[] {
  const leftOut = new Set(askGitForLeftOut(root));
  return entries.flatMap((entry) => {
    if (!leftOut.has(entry.path)) return entry;
    return workspace.entry(entry.path) ? { ...entry, isSparse: true } : [];
  });
}

/** A folder that the base lacks is new or has moved, so the nearest folder above it stands in. */
function optionsForBase(base: Workspace, root: string, options: CheckOptions, analyses: Analysis[]): CheckOptions {
  const nearest = (folder: string): string =>
    folder === root || base.entry(folder) ? folder : nearest(dirname(folder));
  const exists = (path: string): boolean => base.isFile(resolve(base.cwd, path));
  const { container, entries, config, baseline, tests } = options;
  return {
    cwd: base.cwd,
    paths: [...new Set(analyses.flatMap(({ scope }) => scope.folders.map(nearest)))],
    container,
    entries: entries?.filter(exists),
    config: config && exists(config) ? config : undefined,
    baseline: baseline && (exists(baseline) ? baseline : false),
    // To turn the tests on in the config breaks no spec.
    tests: tests ?? analyses.some(({ specs }) => specs),
    allowEmpty: true,
  };
}

/** The change may be the very one that mends a broken config, so a base that cannot be checked stops nothing. */
function checkBase(options: CheckOptions, fileSystem: FileSystem, facts: FactsProvider): BaseFacts {
  try {
    const sources = openSources(options, fileSystem, facts);
    const { analyses } = analyseTargets(sources, options);
    return recordBase(analyses, triage(sources, analyses, options), (finding) => wordsOf(finding).message);
  } catch (error) {
    if (error instanceof InputError) return { ...NO_FACTS, failure: error.message };
    throw error;
  }
}

/** A file that the base lacks may only have moved, so none of its lines counts as new. */
function newLineFinder(workspace: Workspace, base: FileSystem): Base["isNew"] {
  const linesOf = (text: string): string[] =>
    text.split(/\r\n|[\r\n\u2028\u2029]/).map((line) => line.trim().replace(/,$/, ""));
  const newLines = new Map<string, boolean[]>();
  const compare = (file: string): boolean[] => {
    const old = orUndefined(() => new Set(linesOf(decode(base.read(file)))));
    return old ? linesOf(workspace.readText(file) ?? "").map((line) => !old.has(line)) : [];
  };
  return ({ file, line, endLine }: Site) =>
    memoize(newLines, file, () => compare(file))
      .slice(line - 1, endLine)
      .includes(true);
}

import { dirname, resolve } from "node:path";
import type { CheckOptions } from "../analysis/scope/options.js";
import { Cache } from "../cache/cache.js";
import { changedFiles, type Observations } from "../cache/observations.js";
import { InputError } from "../base/input-error.js";
import type { Report } from "../report/report.js";
import { MemoizedFileSystem } from "../workspace/fs/memoized-file-system.js";
import { disk, realPathAsFarAsExists, type FileSystem } from "../workspace/fs/file-system.js";
import { FolderWatcher } from "../workspace/fs/watch.js";
import { isInside } from "../workspace/workspace.js";
import { ProjectAnalyzer } from "./analyzer.js";

/**
 * Checks now, and again whenever something changes that the last check looked at. It ends only by throwing.
 * Input that is wrong at first is thrown; input that goes wrong later is a result, since the next edit may correct it.
 */
export async function* watchCheck(options: CheckOptions): AsyncGenerator<Report | InputError> {
  const cache = new Cache(options, { withFixes: true });
  const [analyzer, watcher] = [new ProjectAnalyzer(options, cache), new FolderWatcher()];
  try {
    // The first check always analyses, so that the first edit finds the facts in memory.
    for (let result: Report | InputError = analyzer.run(new MemoizedFileSystem(disk)); ;) {
      yield result;
      cache.save();
      const view = await nextChange(cache.observations!, watcher, options);
      result = orInputError(() => cache.lastReport(view) ?? analyzer.run(view));
    }
  } finally {
    watcher.close();
    analyzer.close();
  }
}

/** Waits until something differs from what was seen, and gives the view in which it does. */
async function nextChange(seen: Observations, watcher: FolderWatcher, options: CheckOptions): Promise<FileSystem> {
  watcher.watch(foldersOf(seen, options));
  // The first look is at everything, so it also catches what changed before the watch began.
  const view = new MemoizedFileSystem(disk);
  while (changedFiles(seen, view)?.length === 0) view.forget(await watcher.changes());
  return view;
}

function orInputError(check: () => Report): Report | InputError {
  try {
    return check();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** Folders above the repository are listed too, in the search for settings, but change for reasons of their own. */
function foldersOf({ listings, files }: Observations, { cwd = "." }: CheckOptions): Set<string> {
  const here = realPathAsFarAsExists(disk, resolve(cwd));
  const repository = listings.find(([folder, answer]) => isInside(folder, here) && /(?:^|\/)\.git\//.test(answer));
  const top = repository?.[0] ?? here;
  const listed = listings.map(([folder]) => folder).filter((folder) => folder === top || !isInside(folder, top));
  return new Set([here, ...files.map(({ path }) => dirname(path)), ...listed]);
}

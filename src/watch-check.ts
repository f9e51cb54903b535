import { dirname, resolve } from "node:path";
import type { CheckOptions } from "./analysis/options.js";
import { Cache } from "./cache/cache.js";
import { changedFiles, type Observations } from "./cache/observations.js";
import { InputError } from "./config/input-error.js";
import type { Report } from "./report/report.js";
import { runCheck } from "./run-check.js";
import { askingOnce } from "./workspace/ask-once.js";
import { disk, type FileSystem } from "./workspace/file-system.js";
import { FolderWatcher } from "./workspace/watch.js";
import { isInside } from "./workspace/workspace.js";

/**
 * Checks now, and again whenever something changes that the last check looked at. It ends only by throwing.
 * Input that is wrong at first is thrown; input that goes wrong later is a result, since the next edit may mend it.
 */
export async function* watchCheck(options: CheckOptions): AsyncGenerator<Report | InputError> {
  const cache = new Cache(options);
  let wake = (): void => {};
  const watcher = new FolderWatcher(() => wake());
  const run = (view: FileSystem): Report => cache.run(view, (fileSystem) => runCheck(options, fileSystem));
  try {
    for (let result: Report | InputError = run(disk); ;) {
      yield result;
      const seen = cache.observations!;
      watcher.watch(foldersOf(seen, options));
      let view: FileSystem;
      // This also catches what changed before the watch began.
      while (changedFiles(seen, (view = askingOnce(disk)))?.length === 0)
        await new Promise<void>((done) => (wake = done));
      result = orInputError(() => cache.lastReport(view) ?? run(view));
    }
  } finally {
    watcher.close();
    cache.close();
  }
}

function orInputError(check: () => Report): Report | InputError {
  try {
    return check();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** Folders above the project are listed too, in the search for settings, but change for reasons of their own. */
function foldersOf({ listings, files, realPaths }: Observations, { cwd = "." }: CheckOptions): Set<string> {
  const holders = files.map(({ path }) => dirname(path));
  const tops = [resolve(cwd), ...realPaths.map(([, real]) => real)];
  const listed = listings.map(([folder]) => folder).filter((folder) => tops.some((top) => isInside(top, folder)));
  return new Set([resolve(cwd), ...holders, ...listed]);
}

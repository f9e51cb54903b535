import type { CheckOptions } from "./analysis/options.js";
import { Cache } from "./cache/cache.js";
import type { Report } from "./report/report.js";
import { MemoizedFileSystem } from "./workspace/memoized-file-system.js";
import type { FileSystem } from "./workspace/file-system.js";

/** Gives what `runCheck` would. Where nothing has changed, the analysis is not even loaded. */
export async function cachedCheck(options: CheckOptions, fileSystem: FileSystem): Promise<Report> {
  if (options.cache === false) return (await import("./run-check.js")).runCheck(options, fileSystem);
  const [cache, view] = [new Cache(options), new MemoizedFileSystem(fileSystem)];
  try {
    const last = cache.lastReport(view);
    if (last) return last;
    const { runCheck } = await import("./run-check.js");
    return cache.run(view, (recorded) => runCheck(options, recorded));
  } finally {
    cache.save();
    cache.close();
  }
}

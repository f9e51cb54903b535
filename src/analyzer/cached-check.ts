import type { CheckOptions } from "../analysis/scope/options.js";
import { debugEvents } from "../base/debug.js";
import type { Cache } from "../cache/cache.js";
import type { Report } from "../report/report.js";
import type { FileSystem } from "../workspace/fs/file-system.js";
import { MemoizedFileSystem } from "../workspace/fs/memoized-file-system.js";

/** One check, after which `cache` is closed. Its observations then tell what the check read, even if it threw. */
export async function cachedCheck(options: CheckOptions, fileSystem: FileSystem, cache: Cache): Promise<Report> {
  const view = new MemoizedFileSystem(fileSystem);
  try {
    // A stored report has no stages to show.
    const stored = debugEvents.hasSubscribers ? undefined : cache.lastReport(view);
    // The analyzer's code is loaded only if the stored report no longer holds.
    return stored ?? new (await import("./analyzer.js")).ProjectAnalyzer(options, cache).run(view);
  } finally {
    cache.close();
  }
}

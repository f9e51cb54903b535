import type { CheckOptions } from "../analysis/options.js";
import { Cache } from "../cache/cache.js";
import { validateOptions } from "../config/check-options.js";
import type { Report } from "../report/report.js";
import { skippedReport } from "../report/skipped.js";
import { disk } from "../workspace/file-system.js";
import { MemoizedFileSystem } from "../workspace/memoized-file-system.js";

/**
 * Checks a project, and gives what `di-cycles check --format json` prints. It never prints or exits.
 * It rejects with an `InputError` where the command would exit with status 2.
 */
export async function check(options: CheckOptions = {}): Promise<Report> {
  validateOptions(options);
  const input = options.staged ? (await import("./staged.js")).openStaged(options) : { options, fileSystem: disk };
  if (!input) return skippedReport("nothing that is staged is source or settings");
  const cache = new Cache(input.options, { withFixes: true });
  const view = new MemoizedFileSystem(input.fileSystem);
  try {
    // The analyzer's code is loaded only if the stored report no longer holds.
    return (
      cache.lastReport(view) ?? new (await import("./analyzer.js")).ProjectAnalyzer(input.options, cache).run(view)
    );
  } finally {
    cache.close();
  }
}

import type { CheckOptions } from "../analysis/scope/options.js";
import { Cache } from "../cache/cache.js";
import { validateOptions } from "../config/check-options.js";
import type { Report } from "../report/report.js";
import { disk } from "../workspace/fs/file-system.js";
import { cachedCheck } from "./cached-check.js";

/**
 * Checks a project, and gives what `di-cycles check --format json` prints. It never prints or exits.
 * It rejects with an `InputError` where the command would exit with status 2.
 */
export async function check(options: CheckOptions = {}): Promise<Report> {
  validateOptions(options);
  if (options.staged) return (await import("./staged.js")).checkStaged(options);
  if (options.cache === false && options.since === undefined) return (await import("./pipeline.js")).checkOnce(options);
  return cachedCheck(options, disk, new Cache(options, { withFixes: true }));
}

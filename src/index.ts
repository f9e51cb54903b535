import type { CheckOptions } from "./analysis/options.js";
import { cachedCheck } from "./cached-check.js";
import { validateOptions } from "./config/check-options.js";
import type { Report } from "./report/report.js";
import { skippedReport } from "./report/skipped.js";
import { disk } from "./workspace/file-system.js";

export { InputError } from "./base/input-error.js";
export type { CheckOptions, Report };
export type { ReportedFinding as Finding } from "./report/report.js";

/**
 * Checks a project, and gives what `di-cycles check --format json` prints. It never prints or exits.
 * It rejects with an `InputError` where the command would exit with status 2.
 */
export async function check(options: CheckOptions = {}): Promise<Report> {
  validateOptions(options);
  const input = options.staged ? (await import("./staged.js")).openStaged(options) : { options, fileSystem: disk };
  if (!input) return skippedReport("nothing that is staged is source or settings");
  return cachedCheck(input.options, input.fileSystem);
}

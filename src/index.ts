import { analyse } from "./analysis/analyse.js";
import { openSources } from "./analysis/open-sources.js";
import type { CheckOptions } from "./analysis/options.js";
import { buildReport } from "./report/build-report.js";
import type { Report } from "./report/report.js";

export { InputError } from "./config/input-error.js";
export type { CheckOptions, Report };
export type { ReportedFinding as Finding } from "./report/report.js";

/**
 * Checks a project, and gives what `di-cycles check --format json` prints. It never prints or exits.
 * It rejects with an `InputError` where the command would exit with status 2.
 */
export function check(options: CheckOptions = {}): Promise<Report> {
  return Promise.resolve().then(() => buildReport(analyse(openSources(options), options)));
}

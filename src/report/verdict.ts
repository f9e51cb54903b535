import { plural } from "../base/phrases.js";
import { SEVERITIES, type Severity } from "../rules/finding.js";
import type { Report } from "./report.js";

/** The settings that decide whether a run fails. */
export interface Thresholds {
  failOn: Severity;
  /** -1 sets no limit. */
  maxWarnings: number;
  strict: boolean;
}

export function reaches(severity: Severity, { failOn }: Thresholds): boolean {
  return SEVERITIES.indexOf(severity) <= SEVERITIES.indexOf(failOn);
}

export function hasTooManyWarnings({ summary }: Report, { maxWarnings }: Thresholds): boolean {
  return maxWarnings >= 0 && summary.warnings > maxWarnings;
}

/** Whether the run fails, with a sentence for each cause other than an error, which speaks for itself. */
export function verdictOn(report: Report, thresholds: Thresholds): { fails: boolean; causes: string[] } {
  const { errors, warnings, notices, unresolved } = report.summary;
  const failing = report.findings.filter(({ severity }) => reaches(severity, thresholds)).length;
  const causes = [
    failing > 0 &&
      errors === 0 &&
      `--fail-on ${thresholds.failOn}: ${plural(failing, "finding")} at that severity or above`,
    hasTooManyWarnings(report, thresholds) && `too many warnings: ${warnings} (maximum: ${thresholds.maxWarnings})`,
    thresholds.strict && notices + unresolved > 0 && `--strict: ${notices} not read, ${unresolved} not resolved`,
    ...new Set(
      (report.fixed ?? []).flatMap(({ doubt }) =>
        doubt ? `--fix could not prove that the application starts: ${doubt}` : [],
      ),
    ),
  ].filter((cause) => typeof cause === "string");
  return { fails: failing > 0 || causes.length > 0, causes };
}

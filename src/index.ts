import type { CheckOptions } from "./analysis/scope/options.js";
import { ProjectAnalyzer, type Analyzer } from "./analyzer/analyzer.js";
import { InputError } from "./base/input-error.js";
import { validateOptions } from "./config/check-options.js";

export { check } from "./analyzer/check.js";
export { InputError };
export type { Analyzer, CheckOptions };
export type { Report, ReportedFinding as Finding } from "./report/report.js";

export type AnalyzerOptions = Omit<CheckOptions, "staged">;

/** Opens a project for repeated checks, as an editor makes them. Throws an `InputError` if an option is wrong. */
export function createAnalyzer(options: AnalyzerOptions = {}): Analyzer {
  validateOptions(options);
  if ((options as CheckOptions).staged)
    throw new InputError("an analyzer follows the working tree, so the option `staged` is for `check` only");
  return new ProjectAnalyzer(options);
}

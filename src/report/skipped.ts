import type { Report } from "./report.js";

/** The report of a run that had nothing to check. */
export function skippedReport(why: string): Report {
  return {
    schemaVersion: 1,
    directory: ".",
    skipped: why,
    summary: {
      files: 0,
      components: 0,
      injections: 0,
      unresolved: 0,
      errors: 0,
      warnings: 0,
      infos: 0,
      notices: 0,
      suppressed: 0,
      baselined: 0,
    },
    applications: [],
    cautions: [],
    findings: [],
    unresolved: [],
    notices: [],
    reminders: [],
  };
}

import { formatJson } from "../json.js";
import type { Report } from "../report.js";
import type { Thresholds } from "../verdict.js";
import { annotationsOf } from "./annotations.js";

const SEVERITIES = { error: "critical", warning: "minor", info: "info" };

/** GitLab's code quality report. */
export function formatGitlab(report: Report, thresholds: Thresholds): string {
  return formatJson(
    annotationsOf(report, thresholds).map(({ name, severity, file, line, message, fingerprint }) => ({
      description: message,
      check_name: name,
      fingerprint,
      severity: SEVERITIES[severity],
      location: { path: file, lines: { begin: line } },
    })),
  );
}

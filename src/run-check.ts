import { openSources } from "./analysis/open-sources.js";
import type { CheckOptions } from "./analysis/options.js";
import { analyseTargets } from "./analysis/targets.js";
import { offerFixes } from "./fix/offer.js";
import type { Sources } from "./interpreter/files/sources.js";
import { buildReport } from "./report/build-report.js";
import type { Report } from "./report/report.js";
import { triage } from "./triage/triage.js";
import type { FileSystem } from "./workspace/file-system.js";

/** The whole of a check. Its result depends on the options and on what it asks of `fileSystem`, and on nothing else. */
export function runCheck(options: CheckOptions, fileSystem: FileSystem): Report {
  return checkSources(options, openSources(options, fileSystem));
}

export function checkSources(options: CheckOptions, sources: Sources): Report {
  const { analyses, isIncidental } = analyseTargets(sources, options);
  const triaged = triage(sources, analyses, options);
  if (triaged.findings.some(({ severity }) => severity === "error")) {
    triaged.findings = offerFixes(sources, analyses, triaged.findings, options);
  }
  const report = buildReport(triaged);
  const { summary, findings, notices } = report;
  if (!isIncidental || summary.components + findings.length + notices.length > 0) return report;
  const skipped =
    analyses.length > 0 ? "no components were found around these files" : "none of these files is source or settings";
  return { ...report, skipped };
}

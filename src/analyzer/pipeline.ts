import { analyse, isEmpty, type Analysis, type JudgedContext, type AnalysisSettings } from "../analysis/analyse.js";
import { openSources } from "../analysis/open-sources.js";
import type { CheckOptions } from "../analysis/scope/options.js";
import { analyseTargets } from "../analysis/scope/targets.js";
import { inStage } from "../base/debug.js";
import { offerFixes } from "../fix/offer.js";
import { combineAnalyses } from "../fix/project-analysis.js";
import type { Sources } from "../interpreter/files/sources.js";
import { inReportOrder } from "../messages/finding.js";
import { describeFailedSearch } from "../messages/fixes.js";
import { buildReport } from "../report/build-report.js";
import type { Report, ReportedFinding } from "../report/report.js";
import { triageSince } from "../triage/since/triage-since.js";
import { mergedFindings, type Triage } from "../triage/triage.js";
import { disk } from "../workspace/fs/file-system.js";
import { MemoizedFileSystem } from "../workspace/fs/memoized-file-system.js";
import type { BaseReader } from "./read-base.js";

/** A report with what it was made from. Its findings are those of `triage`, in the same order. */
export interface CheckRun {
  analyses: Analysis[];
  triage: Triage;
  report: Report;
}

interface RunSettings extends Pick<AnalysisSettings, "earlier" | "stored"> {
  withFixes: boolean;
  /** Is called before any finding is triaged, fixed or reported. */
  onAnalysed?: (analyses: Analysis[]) => void;
  /** For `--since`. */
  readBase?: BaseReader;
}

/** The whole of a check. Its result depends on the options and on what `sources` reads, and on nothing else. */
export function runCheck(
  sources: Sources,
  options: CheckOptions,
  { withFixes, readBase, onAnalysed, ...settings }: RunSettings,
): CheckRun {
  const { analyses, isIncidental } = analyseTargets(sources, options, settings);
  onAnalysed?.(analyses);
  const base = readBase?.(sources, analyses);
  const triaged = inStage("apply the config, comments and baseline", () =>
    triageSince(sources, analyses, options, base),
  );
  triaged.findings = inReportOrder(triaged.findings);
  if (withFixes) triaged.findings = seekFixes(sources, analyses, triaged.findings, options);
  const report = buildReport(triaged);
  if (
    isIncidental &&
    analyses.every(isEmpty) &&
    report.summary.components + report.findings.length + report.notices.length === 0
  ) {
    report.skipped =
      analyses.length > 0 ? "no components were found around these files" : "none of these files is source or settings";
  }
  return { analyses, triage: triaged, report };
}

const seekFixes: typeof offerFixes = (...args) =>
  inStage("seek fixes", () => offerFixes(...args), { hidesSteps: true });

/** The fix for the error of `run` that `wanted` stands for. `wanted` may come from before its lines moved. */
export function fixIn(
  { analyses, triage: { sources, findings }, report }: CheckRun,
  wanted: ReportedFinding,
  options: CheckOptions,
): Pick<ReportedFinding, "fix" | "noFix"> {
  // Classes of the same names in two projects give the same fingerprint.
  const alike = report.findings.filter((each) => each.fingerprint === wanted.fingerprint && each.file === wanted.file);
  const match = alike.find(({ line }) => line === wanted.line) ?? alike[0];
  if (!match) return {};
  const { fix, noFix } = offerFixes(sources, analyses, [findings[report.findings.indexOf(match)]!], options)[0]!;
  return fix ? { fix } : noFix ? { noFix: describeFailedSearch(noFix) } : {};
}

/** The analyses that a check makes, as one, with the advice that a check gives. No finding is hidden. */
export function analyseAsOne(sources: Sources, options: CheckOptions): Analysis {
  const { analyses } = analyseTargets(sources, options);
  // A check lets a named file lead to nothing. Here that is an error, and `analyse` says why.
  if (analyses.every(isEmpty)) return analyse(sources, options);
  const findings = inReportOrder(
    mergedFindings(
      analyses,
      analyses.flatMap((each) => each.findings),
    ),
  );
  const offered = seekFixes(sources, analyses, findings, options);
  return {
    ...analyses[0]!,
    ...combineAnalyses(sources, analyses),
    // A spec's container is known only to its findings.
    contexts: [
      ...new Set([
        ...analyses.flatMap(({ contexts }) => contexts),
        ...(findings.flatMap(({ contexts }) => contexts) as JudgedContext[]),
      ]),
    ],
    scope: { ...analyses[0]!.scope, folders: analyses.flatMap(({ scope }) => scope.folders) },
    findings: findings.map((finding, index) => ({ ...finding, suggestion: offered[index]!.suggestion })),
  };
}

/** A check that nothing will follow, which need not note what it reads or store what it parses. */
export function checkOnce(options: CheckOptions): Report {
  return runCheck(openSources(options, new MemoizedFileSystem(disk)), options, { withFixes: true }).report;
}

import { posix } from "node:path";
import type { Severity } from "../../rules/finding.js";
import { label } from "../draw-path.js";
import { causesToMark, isOnSameLine, type FindingBlock } from "../finding-blocks.js";
import { distinctFingerprints, fingerprintOf } from "../fingerprint.js";
import type { Location, Report, ReportedCause, ReportedFinding, ReportedStep } from "../report.js";
import { printable } from "../terminal.js";
import type { Thresholds } from "../verdict.js";

const MOST_STEPS = 20;

/** A finding, cause, notice, reminder or unresolved place as every CI format needs it. Its path is from the repository's root. */
export interface CiAnnotation extends Location {
  /** The rule of a finding. For anything else its kind, such as `notice`. */
  name: string;
  severity: Severity;
  /** One line, with no control characters. */
  message: string;
  /** Further such lines: the cycle, what the container does, and the fix or suggestion. */
  details: string[];
  /** Unique within the report, since CI tools drop a result that repeats another's. */
  fingerprint: string;
  /** For a cause, its first finding. */
  finding?: ReportedFinding;
  isCause?: true;
  /** For a finding, its cause. For a cause, its findings. */
  related: (Location & { message: string })[];
}

/** Errors come first, and causes first among those, since CI tools show only so many. */
export function annotationsOf(report: Report, { strict }: Thresholds): CiAnnotation[] {
  const remark = (name: string, at: Location, message: string, severity: Severity): CiAnnotation => {
    const place = inRepository(report, at);
    const fingerprint = fingerprintOf([name, place.file, message]);
    return { name, severity, message: printable(message), details: [], related: [], fingerprint, ...place };
  };
  const marked = causesToMark(report);
  const causes = new Map(report.causes?.map((cause) => [cause.id, cause]));
  const all = [
    ...marked.map((block) => annotateCause(report, block)),
    ...report.findings.map((finding) => annotate(report, finding, causes.get(finding.cause ?? ""))),
    ...report.notices.map((each) => remark("notice", each, each.message, strict ? "error" : "info")),
    ...(strict ? report.unresolved.map((each) => remark("unresolved", each, each.reason, "error")) : []),
    ...report.reminders.map((each) => remark(each.kind, each, each.message, "info")),
  ];
  const distinct = distinctFingerprints();
  for (const each of all) each.fingerprint = distinct(each.fingerprint);
  return all.sort((a, b) => Number(b.severity === "error") - Number(a.severity === "error"));
}

export function inRepository({ directory }: Report, { file, line, column, endLine, endColumn }: Location): Location {
  return { file: posix.join(directory, file), line, column, endLine, endColumn };
}

export function describeStep({ directory }: Report, step: ReportedStep): string {
  const { from, to, via, file } = step;
  if (via !== "file-import") return `${printable(`${from} → ${to}`)}: ${label(step)}`;
  // In a ring of files, both ends of a step are paths too.
  return printable(from === file ? `${posix.join(directory, from)} → ${posix.join(directory, to)}` : `${from} → ${to}`);
}

function annotate(report: Report, finding: ReportedFinding, cause: ReportedCause | undefined): CiAnnotation {
  const { rule, severity, message, path, explanation, assumption, fingerprint } = finding;
  const elsewhere = cause && !isOnSameLine(cause, finding) ? [cause] : [];
  const details = [
    ...elsewhere.map((each) => `The cause is at ${placeOf(report, each)}.`),
    ...path.slice(0, MOST_STEPS).map((step) => `${describeStep(report, step)} (${placeOf(report, step)})`),
    path.length > MOST_STEPS && `… and ${path.length - MOST_STEPS} more steps`,
    explanation,
    assumption?.text,
    remedyOf(report, finding),
  ];
  return {
    name: rule,
    severity,
    message: printable(message),
    details: printableLines(details),
    related: elsewhere.map((each) => relatedTo(report, each)),
    fingerprint,
    finding,
    ...inRepository(report, finding),
  };
}

function annotateCause(report: Report, { first, others, cause }: Required<FindingBlock>): CiAnnotation {
  const findings = [first, ...others];
  const shown = findings.slice(0, MOST_STEPS);
  const details = [
    ...shown.map((each) => `${each.message} (${placeOf(report, each)})`),
    findings.length > shown.length && `… and ${findings.length - shown.length} more`,
    remedyOf(report, first),
  ];
  return {
    name: first.rule,
    severity: first.severity,
    message: printable(cause.message),
    details: printableLines(details),
    related: shown.map((each) => relatedTo(report, each)),
    fingerprint: cause.id,
    finding: first,
    isCause: true,
    ...inRepository(report, cause),
  };
}

function remedyOf(report: Report, { fix, advice }: ReportedFinding): string | undefined {
  if (fix)
    return `Fix, which --fix applies: ${fix.steps.map((step) => `${step.text} (${placeOf(report, step)})`).join("; ")}.`;
  return advice && `Suggestion: ${advice.text}${advice.file ? ` (${placeOf(report, advice)})` : ""}.`;
}

function relatedTo(report: Report, at: Location & { message: string }): CiAnnotation["related"][number] {
  return { ...inRepository(report, at), message: printable(at.message) };
}

function placeOf({ directory }: Report, { file = "", line }: Partial<Location>): string {
  return `${posix.join(directory, file)}:${line}`;
}

function printableLines(lines: (string | false | undefined)[]): string[] {
  return lines.flatMap((line) => (line ? printable(line) : []));
}

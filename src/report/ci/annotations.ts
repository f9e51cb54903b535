import { posix } from "node:path";
import type { Severity } from "../../rules/finding.js";
import { label } from "../draw-path.js";
import { fingerprintOf } from "../fingerprint.js";
import type { Location, Report, ReportedFinding, ReportedStep } from "../report.js";
import { printable } from "../terminal.js";
import type { Thresholds } from "../verdict.js";

const MOST_STEPS = 20;

/** A finding, notice, reminder or unresolved place as every CI format needs it. Its path is from the repository's root. */
export interface Annotation extends Location {
  /** The rule of a finding. For anything else its kind, such as `notice`. */
  name: string;
  severity: Severity;
  /** One line, with no control characters. */
  message: string;
  /** Further such lines: the cycle, what the container does, and the fix or suggestion. */
  details: string[];
  /** Unique within the report, since CI tools drop a result that repeats another's. */
  fingerprint: string;
  finding?: ReportedFinding;
}

/** Errors come first, since CI tools show only so many. */
export function annotationsOf(report: Report, { strict }: Thresholds): Annotation[] {
  const remark = (name: string, at: Location, message: string, severity: Severity): Annotation => {
    const place = inRepository(report, at);
    const fingerprint = fingerprintOf([name, place.file, message]);
    return { name, severity, message: printable(message), details: [], fingerprint, ...place };
  };
  const all = [
    ...report.findings.map((finding) => annotate(report, finding)),
    ...report.notices.map((each) => remark("notice", each, each.message, strict ? "error" : "info")),
    ...(strict ? report.unresolved.map((each) => remark("unresolved", each, each.reason, "error")) : []),
    ...report.reminders.map((each) => remark(each.kind, each, each.message, "info")),
  ];
  const counts = new Map<string, number>();
  for (const each of all) {
    const count = (counts.get(each.fingerprint) ?? 0) + 1;
    counts.set(each.fingerprint, count);
    if (count > 1) each.fingerprint += `-${count}`;
  }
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

function annotate(report: Report, finding: ReportedFinding): Annotation {
  const { rule, severity, message, path, explanation, assumption, advice, fingerprint } = finding;
  const placeOf = ({ file = "", line }: Partial<Location>): string => `${posix.join(report.directory, file)}:${line}`;
  const details = [
    ...path.slice(0, MOST_STEPS).map((step) => `${describeStep(report, step)} (${placeOf(step)})`),
    path.length > MOST_STEPS && `… and ${path.length - MOST_STEPS} more steps`,
    explanation,
    assumption?.text,
    finding.fix
      ? `Fix, which --fix applies: ${finding.fix.steps.map((step) => `${step.text} (${placeOf(step)})`).join("; ")}.`
      : advice && `Suggestion: ${advice.text}${advice.file ? ` (${placeOf(advice)})` : ""}.`,
  ].flatMap((line) => (line ? printable(line) : []));
  return {
    name: rule,
    severity,
    message: printable(message),
    details,
    fingerprint,
    finding,
    ...inRepository(report, finding),
  };
}

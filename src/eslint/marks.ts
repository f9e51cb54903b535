import type { Rule } from "eslint";
import { groupBy } from "../base/collections.js";
import { InputError } from "../base/input-error.js";
import { memoize } from "../base/memoize.js";
import { siteIn, siteKey } from "../base/site.js";
import { causesToMark, isOnSameLine } from "../report/finding-blocks.js";
import type { Location, Report, ReportedFinding, ReportedStep } from "../report/report.js";
import { printable } from "../report/terminal.js";
import { firstFew, plural } from "../base/phrases.js";

/** One underline. */
export interface Mark {
  ruleId: string;
  at: Location;
  message: string;
  suggestion?: LintSuggestion;
}

/** A proved fix that lies within the linted file. */
export interface LintSuggestion {
  title: string;
  edits: Rule.Fix[];
}

/** An error's fix as seen from one file: edits within the file, other files to edit, none, or not yet searched for. */
export type FixOffer = LintSuggestion | { files: string[] } | "none" | "not-searched";

/** A place where a finding is shown, with the cycle that runs through it. */
export interface Spot {
  finding: ReportedFinding;
  at: Location;
  cycle: ReportedStep[];
  /** Set at the line to change, with the number of further findings that have this cause. */
  cause?: { message: string; others: number };
}

export const SETUP_RULE = "setup";

const MOST_NAMES = 8;
const MOST_FILES = 3;
const FIX_COMMAND = "`di-cycles check --fix`";

export function ruleIdOf(rule: string, severity: string): string {
  return severity === "error" ? rule : `${rule}-warning`;
}

/** Where the errors and warnings are shown, by file as the report names it. ESLint has no level for the rest. */
export function spotsByFile(report: Report): Map<string, Spot[]> {
  const findings = report.findings.filter(({ severity }) => severity !== "info");
  const causes = causesToMark({ ...report, findings }).map(({ first, others, cause }): Spot => ({
    finding: first,
    at: cause,
    cycle: first.path,
    cause: { message: cause.message, others: others.length },
  }));
  const causeAt = new Map(causes.map(({ finding, at }) => [finding.cause, at]));
  const byFile = groupBy(causes, ({ at }) => at.file);
  for (const finding of findings) {
    const spots = new Map<string, Spot>();
    // The fault of a testing module is marked in the spec, and not in the classes that the module builds.
    for (const cycle of finding.test ? [] : [finding.path, ...(finding.otherPaths ?? [])])
      for (const at of cycle) memoize(spots, siteKey(at), () => ({ finding, at, cycle }));
    const isMarked = [...spots.values()].some(({ at }) => at.file === finding.file && at.line === finding.line);
    if (!isMarked) spots.set(siteKey(finding), { finding, at: finding, cycle: finding.path });
    // The one mark of a cause stands for all the cycles that run through its line.
    const cause = causeAt.get(finding.cause);
    for (const spot of spots.values())
      if (!cause || !isOnSameLine(spot.at, cause)) memoize(byFile, spot.at.file, () => []).push(spot);
  }
  return byFile;
}

export function markOf({ finding, at, cycle, cause }: Spot, offer: FixOffer): Mark {
  const { rule, severity, message, assumption } = finding;
  const line = cycle[0]?.via === "listing" ? "" : inOneLine(cycle);
  const sentences = [
    cause && cause.message !== message && `${cause.message}.`,
    line ? `${message} (${line}).` : `${message}.`,
    cause?.others && `The same cause is in ${plural(cause.others, "more place")}.`,
    finding.test && `It fails the test "${finding.test.name}".`,
    assumption?.text,
    remedy(finding, offer),
  ];
  return {
    ruleId: ruleIdOf(rule, severity),
    at,
    message: printable(sentences.filter(Boolean).join(" ")),
    suggestion: typeof offer === "object" && "edits" in offer ? offer : undefined,
  };
}

function inOneLine(cycle: ReportedStep[]): string {
  const names = [...cycle.map(({ from }) => from), ...cycle.slice(-1).map(({ to }) => to)];
  return (names.length > MOST_NAMES ? [...names.slice(0, MOST_NAMES - 2), "…", names.at(-1)] : names).join(" → ");
}

function remedy({ advice, test }: ReportedFinding, offer: FixOffer): string | undefined {
  if (typeof offer === "object") {
    return "edits" in offer
      ? `Fix: ${offer.title}.`
      : `The fix edits ${firstFew(offer.files, MOST_FILES)}: run ${FIX_COMMAND}.`;
  }
  if (offer === "not-searched" && !test) return `Run ${FIX_COMMAND} to search for a fix.`;
  return advice && `Suggestion: ${advice.text}${advice.file ? ` (${advice.file}:${advice.line})` : ""}.`;
}

/** Says why the project was not checked, at the top of a file. */
export function setupMark(error: unknown): Mark {
  const cause = error instanceof Error ? error.message : String(error);
  const message =
    error instanceof InputError
      ? `di-cycles did not check this project: ${cause}`
      : `di-cycles did not check this project, through a fault of its own: ${cause}. Please report it.`;
  return { ruleId: SETUP_RULE, at: siteIn(""), message: printable(message.replace(/\s*\n\s*/g, " ")) };
}

// The parts of a finding's text that `check` and `explain` share.
import type { ChalkInstance } from "chalk";
import type { Location, ReportedFinding } from "./report.js";
import { place, printable } from "./terminal.js";

/** Such as "error fatal-cycle", in the colour of the severity. */
export function badgeOf({ severity, rule }: ReportedFinding, chalk: ChalkInstance): string {
  const paint = { error: chalk.red, warning: chalk.yellow, info: chalk.cyan }[severity];
  return `${paint.bold(severity)} ${paint(rule)}`;
}

type Advice = NonNullable<ReportedFinding["advice"]>;

/** "Fix:" is kept for an edit that was proved. The sentence ends in a colon if `excerptLines` follows. */
export function adviceSentence({ text, source }: Advice): string {
  return `Suggestion: ${text}${source === undefined ? "." : ":"}`;
}

/** The line to change, if it is known. */
export function excerptLines(at: Partial<Location> & { source?: string }, chalk: ChalkInstance): string[] {
  if (at.source === undefined) return [];
  return [`    ${chalk.dim(`${place(at)} │`)} ${printable(at.source.trim())}`];
}

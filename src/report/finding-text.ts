// The parts of a finding's text that `check` and `explain` share.
import type { ChalkInstance } from "chalk";
import type { ReportedFinding } from "./report.js";
import { place, printable } from "./terminal.js";

/** Such as "error fatal-cycle", in the colour of the severity. */
export function badgeOf({ severity, rule }: ReportedFinding, chalk: ChalkInstance): string {
  const paint = { error: chalk.red, warning: chalk.yellow, info: chalk.cyan }[severity];
  return `${paint.bold(severity)} ${paint(rule)}`;
}

type Advice = NonNullable<ReportedFinding["advice"]>;

/** "Fix:" is kept for an edit that was proved. The sentence ends in a colon if `adviceExcerpt` follows. */
export function adviceSentence({ text, source }: Advice): string {
  return `Suggestion: ${text}${source === undefined ? "." : ":"}`;
}

/** The line to change, if it is known. */
export function adviceExcerpt(advice: Advice, chalk: ChalkInstance): string[] {
  if (advice.source === undefined) return [];
  return [`    ${chalk.dim(`${place(advice)} │`)} ${printable(advice.source.trim())}`];
}

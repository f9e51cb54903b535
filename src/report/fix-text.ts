import type { ChalkInstance } from "chalk";
import { plural } from "../base/phrases.js";
import type { Fix, FixStep, AppliedFix } from "../rules/fix.js";
import { place, printable } from "./terminal.js";

const STEPS_SHOWN = 8;
const LONGEST_LINE = 200;

function stepLine(step: FixStep, chalk: ChalkInstance): string {
  return `  • ${printable(step.text)}  ${chalk.dim(place(step))}`;
}

/** A proved fix: its steps, and then the lines that it changes. */
export function fixLines({ steps, diff }: Fix, chalk: ChalkInstance, verbose: boolean): string[] {
  const isBrief = steps.length > STEPS_SHOWN && !verbose;
  return [
    `  ${chalk.green.bold("Fix:")} --fix makes this change. A new simulation shows that it removes the error.`,
    ...steps.slice(0, isBrief ? STEPS_SHOWN : undefined).map((step) => stepLine(step, chalk)),
    ...(isBrief
      ? [chalk.dim(`  … and ${steps.length - STEPS_SHOWN} more, which --verbose shows`)]
      : changedLines(diff, chalk)),
  ];
}

function changedLines(diff: string, chalk: ChalkInstance): string[] {
  const files = diff.split(/^--- "?a\/.*\n\+\+\+ "?b\/(.*?)["\t]?\n(?=@@)/m).slice(1);
  return files.flatMap((part, index) => {
    if (index % 2 === 0) return ["", `    ${chalk.dim(printable(part))}`];
    return part
      .split(/\r?\n/)
      .filter((line) => /^[-+]/.test(line))
      .map((line) => {
        const shown = printable(`${line[0]} ${line.slice(1, LONGEST_LINE)}`.trimEnd());
        return `    ${line.startsWith("+") ? chalk.green(shown) : chalk.red(shown)}`;
      });
  });
}

/** The lines that list the fixes which `--fix` made. */
export function appliedFixLines(applied: AppliedFix[], chalk: ChalkInstance): string[] {
  const files = new Set(applied.flatMap(({ steps }) => steps.map(({ file }) => file)));
  return [
    ...applied.flatMap(({ rule, message, steps, doubt }) => [
      `${doubt ? chalk.yellow.bold("edited") : chalk.green.bold("fixed")} ${chalk.green(rule)}  ${printable(message)}`,
      ...steps.map((step) => stepLine(step, chalk)),
      "",
    ]),
    applied.length > 0
      ? `${applied.some(({ doubt }) => doubt) ? "Edited" : "Fixed"} ${plural(applied.length, "finding")} in ${plural(files.size, "file")}.`
      : "No file was changed.",
  ];
}

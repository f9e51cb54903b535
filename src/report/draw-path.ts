import type { ChalkInstance } from "chalk";
import type { ReportedStep } from "./report.js";
import { place, printable } from "./terminal.js";

const STEPS_SHOWN = 12;
const WIDEST_COLUMN = 48;

const VERBS = new Map([
  ["import", "imports"],
  ["file-import", "imports"],
  ["export", "exports"],
  ["listing", "builds"],
  ["call", "calls"],
  ["template", "shows"],
]);

export function label({ via, member, to, deferredBy }: ReportedStep): string {
  const verb = VERBS.get(via);
  const what = verb ? `${verb} ${to}` : via === "field" ? `field ${member}` : `${via}(${member ?? to})`;
  return printable(deferredBy ? `${what} with ${deferredBy}` : what);
}

/** Draws a cycle as a box with a line for each step. Unless `isWhole`, the middle of a long one is left out. */
export function drawPath(path: ReportedStep[], chalk: ChalkInstance, isWhole: boolean): string[] {
  const hidden = isWhole ? 0 : path.length - STEPS_SHOWN;
  const steps = hidden > 1 ? path.toSpliced(STEPS_SHOWN / 2, hidden) : path;
  const isLoop = path[0]?.from === path.at(-1)?.to && path[0]?.via !== "listing";
  const names = column(steps.map(({ from }) => printable(from)));
  const [labels, places] = [column(steps.map(label)), column(steps.map(place), Infinity)];
  const lines = steps.map((step, i) => {
    // A file's import already names the file, in its place.
    const cells =
      step.via === "file-import" && isLoop ? [places[i], label(step)] : [names[i], labels[i], chalk.dim(place(step))];
    return `  ${chalk.dim(isLoop ? frameOf(i, steps.length) : "   ")} ${cells.join("  ")}`;
  });
  const gap = chalk.dim(`  │   … ${hidden} more steps, which --verbose shows`);
  return hidden > 1 ? lines.toSpliced(STEPS_SHOWN / 2, 0, gap) : lines;
}

function column(cells: string[], limit = WIDEST_COLUMN): string[] {
  const widest = cells.reduce((width, cell) => Math.max(width, cell.length), 0);
  return cells.map((cell) => cell.padEnd(Math.min(widest, limit)));
}

function frameOf(index: number, count: number): string {
  if (count === 1) return " ↺ ";
  return index === 0 ? "┌─▶" : index === count - 1 ? "└──" : "│  ";
}

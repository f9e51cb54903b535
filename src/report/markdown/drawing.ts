import { uniqueBy } from "../../base/collections.js";
import { siteKey } from "../../base/site.js";
import { label as describeStep } from "../draw-path.js";
import { label } from "../graph/mermaid.js";
import type { Location, ReportedFinding } from "../report.js";
import { isOnSameLine } from "../finding-blocks.js";
import { printable } from "../terminal.js";

const MOST_CYCLES = 3;
const MOST_ARROWS = 12;
const LONGEST_LABEL = 60;

/** A finding's shortest cycles in Mermaid, with a thick arrow at the cause. Nothing, if there is no cycle that is small. */
export function drawCycles({ path, otherPaths = [] }: ReportedFinding, cause?: Location): string[] {
  const cycles = [path, ...otherPaths]
    .filter((steps) => steps.length > 0 && steps[0]!.from === steps.at(-1)!.to && steps[0]!.via !== "listing")
    .slice(0, MOST_CYCLES);
  const steps = cycles
    .map((_, index) => uniqueBy(cycles.slice(0, index + 1).flat(), (step) => `${siteKey(step)} ${step.to}`))
    .findLast(({ length }) => length <= MOST_ARROWS);
  if (!steps) return [];
  const names = [...new Set(steps.map(({ from }) => from))];
  const idOf = (name: string): string => `n${names.indexOf(name)}`;
  return [
    "flowchart LR",
    ...names.map((name) => `  ${idOf(name)}(${shortLabel(name)})`),
    ...steps.map((step) => {
      const arrow = cause && isOnSameLine(step, cause) ? "==>" : step.deferredBy ? "-.->" : "-->";
      const words = step.via === "file-import" ? "imports" : describeStep(step);
      return `  ${idOf(step.from)} ${arrow}|${shortLabel(words)}| ${idOf(step.to)}`;
    }),
  ];
}

/** The end of a long path says more than its start. */
function shortLabel(text: string): string {
  const characters = [...printable(text)];
  return label([(characters.length > LONGEST_LABEL ? "…" : "") + characters.slice(-LONGEST_LABEL).join("")]);
}

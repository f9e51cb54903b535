import { groupBy } from "../base/collections.js";
import { firstFew, plural } from "../base/phrases.js";
import { compareSeverities } from "../rules/finding.js";
import type { FixStep } from "../rules/fix.js";
import type { Location, Report, ReportedCause, ReportedFinding } from "./report.js";

const STEPS_IN_A_LINE = 2;

/** The findings of one cause: the first is shown in full, and the others in a line or two. */
export interface FindingBlock {
  first: ReportedFinding;
  others: ReportedFinding[];
  cause?: ReportedCause;
}

type Findings = Pick<Report, "findings" | "causes" | "since">;

/** Each cause with its findings. The most severe is first, and an application's finding before those of specs. */
function groupsOf({ findings, causes = [] }: Findings): FindingBlock[] {
  const byId = new Map(causes.map((cause) => [cause.id, cause]));
  return [...groupBy(findings, (finding) => finding.cause ?? finding).values()].map((alike) => {
    const sorted = alike.toSorted((a, b) => compareSeverities(a, b) || Number(!!a.test) - Number(!!b.test));
    const [first, ...others] = sorted as [ReportedFinding];
    return { first, others, cause: byId.get(first.cause ?? "") };
  });
}

/** The blocks of a report for people. A finding that stands alone tells its own cause, unless a change is under review. */
export function blocksOf(report: Findings): FindingBlock[] {
  return groupsOf(report).map((block) =>
    block.others.length > 0 || report.since ? block : { ...block, cause: undefined },
  );
}

/** The causes that need a mark of their own, since none of their findings is on that line. */
export function causesToMark(report: Findings): Required<FindingBlock>[] {
  return groupsOf(report).flatMap(({ first, others, cause }) =>
    cause && ![first, ...others].some((each) => isOnSameLine(each, cause)) ? { first, others, cause } : [],
  );
}

export function isOnSameLine(a: Location, b: Location): boolean {
  return a.file === b.file && a.line === b.line;
}

/** A finding's fix or suggestion in one line, unless the remedy of the block's first finding serves for both. */
export function ownRemedyOf({ fix, advice }: ReportedFinding, first: ReportedFinding): string | undefined {
  if (!fix) return advice && advice.text !== first.advice?.text ? `Suggestion: ${advice.text}.` : undefined;
  const isCovered = (step: FixStep): boolean =>
    !!first.fix?.steps.some((each) => each.text === step.text && isOnSameLine(each, step));
  const steps = fix.steps.filter((step) => !isCovered(step));
  const listed = steps.map(({ text, file, line }) => `${text} (${file}:${line})`);
  return steps.length > 0 ? `Fix: ${firstFew(listed, STEPS_IN_A_LINE)}.` : undefined;
}

/** Such as "29 more specs". */
export function whereElse(first: ReportedFinding, others: ReportedFinding[]): string {
  const specs = new Set(others.map(({ test }) => test?.file));
  const more = first.test ? "more " : "";
  if (specs.has(undefined) || others.every((each) => isOnSameLine(each, first)))
    return plural(others.length, "more place");
  if (specs.size === others.length && !specs.has(first.test?.file)) return plural(specs.size, `${more}spec`);
  return `${plural(others.length, `${more}testing module`)}, in ${plural(specs.size, "spec")}`;
}

import { groupBy } from "../base/collections.js";
import { siteKey } from "../base/site.js";
import type { ReportedFinding } from "./report.js";
import { plural } from "./terminal.js";

/** A finding that the text report shows in full, with those that it lists in a line or two. */
export interface FindingBlock {
  first: ReportedFinding;
  /** The findings that the same change causes. */
  sameCause: ReportedFinding[];
  /** The other providers that the same testing module lacks, and that no other finding is about. */
  sameModule: ReportedFinding[];
}

/** Findings share a block only if they have the same severity. An application's finding leads those of specs. */
export function blocksOf(findings: ReportedFinding[]): FindingBlock[] {
  const keyOf = (finding: ReportedFinding): unknown => {
    const { cause, severity, test, rule } = finding;
    if (cause) return cause + severity;
    return test && rule === "missing-provider" ? siteKey(finding) + severity : finding;
  };
  return [...groupBy(findings, keyOf).values()].map((alike) => {
    const [first, ...others] = alike.toSorted((a, b) => Number(!!a.test) - Number(!!b.test)) as [ReportedFinding];
    return { first, sameCause: first.cause ? others : [], sameModule: first.cause ? [] : others };
  });
}

/** Such as "29 more specs". */
export function whereElse(first: ReportedFinding, others: ReportedFinding[]): string {
  const specs = new Set(others.map(({ test }) => test?.file));
  const more = first.test ? "more " : "";
  if (specs.has(undefined)) return plural(others.length, "more place");
  if (specs.size === others.length && !specs.has(first.test?.file)) return plural(specs.size, `${more}spec`);
  return `${plural(others.length, `${more}testing module`)}, in ${plural(specs.size, "spec")}`;
}

import type { SharedFinding } from "../analysis/analyse.js";
import type { CheckOptions } from "../analysis/options.js";
import type { AppliedFix } from "../rules/fix.js";
import type { Change } from "./change.js";
import { describeSteps } from "./describe.js";
import { locatedParts } from "./verifier.js";
import { removeDeferrals } from "./remove-deferrals.js";
import { searchFix } from "./search.js";
import type { ProjectAnalysis } from "./project-analysis.js";
import { FixSandbox, type FixAttempt } from "./sandbox.js";

const SIMULATIONS_PER_FINDING = 200;

/** The findings that are to be fixed. */
export type Selection = (analysis: ProjectAnalysis) => SharedFinding[];

interface AppliedFixes {
  applied: AppliedFix[];
  /** The new text of each file that changes. */
  texts: ReadonlyMap<string, string>;
  /** The selected findings that are left. */
  remaining: SharedFinding[];
}

/**
 * Fixes one finding after another in memory, each proved on top of those before it.
 * It ends with a pass that fixes nothing, which is just what a second run would do.
 */
export function applyFixes(
  analysis: ProjectAnalysis,
  options: CheckOptions,
  select: Selection,
  seeksHints: boolean,
): AppliedFixes {
  const display = (path: string): string => analysis.sources.project.workspace.display(path);
  const applied: AppliedFix[] = [];
  let sandbox = new FixSandbox(analysis, options);
  const note = ({ rule, message }: SharedFinding, changes: Change[]): void =>
    void applied.push({ rule, message, steps: describeSteps(changes, display) });
  const keep = (attempt: FixAttempt): void => void (sandbox = sandbox.after(attempt, seeksHints));
  for (let before = -1; before < applied.length;) {
    before = applied.length;
    const tried = new Set<string>();
    const isNext = (finding: SharedFinding): boolean =>
      finding.rule !== "needless-deferral" && !tried.has(identityOf(finding));
    for (let next; (next = select(sandbox.analysis).find(isNext));) {
      tried.add(identityOf(next));
      const outcome = searchFix(sandbox, next, SIMULATIONS_PER_FINDING);
      if (outcome.kind !== "fixed") continue;
      note(next, outcome.attempt.changes);
      keep(outcome.attempt);
    }
    const hints = select(sandbox.analysis).filter(({ rule }) => rule === "needless-deferral");
    const { attempt, removals } = removeDeferrals(sandbox, hints);
    for (const { finding, changes } of removals) note(finding, changes.slice(0, 1));
    if (removals.length > 0) keep(attempt);
  }
  return { applied, texts: sandbox.texts, remaining: select(sandbox.analysis) };
}

function identityOf(finding: SharedFinding): string {
  return [finding.rule, ...locatedParts(finding)].join("\0");
}

import type { SharedFinding } from "../analysis/analyse.js";
import type { CheckOptions } from "../analysis/scope/options.js";
import { LIMITS } from "../base/limits.js";
import type { Change } from "../edit/change.js";
import type { FixStep } from "../rules/fix.js";
import { describeSteps } from "./describe.js";
import type { ProjectAnalysis } from "./project-analysis.js";
import { removeDeferrals } from "./remove-deferrals.js";
import { FixSandbox, type FixAttempt } from "./sandbox.js";
import { searchFix } from "./search.js";
import { locatedParts } from "./verifier.js";

/** Picks the findings to fix: the findings that the user asked for, and any for which `alsoWanted` holds. */
export type Selection = (analysis: ProjectAnalysis, alsoWanted: (finding: SharedFinding) => boolean) => SharedFinding[];

export interface KeptFix {
  finding: SharedFinding;
  steps: FixStep[];
  /** A cycle in the same application whose outcome depends on timing. */
  risk?: SharedFinding;
}

interface AppliedFixes {
  applied: KeptFix[];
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
  const fixes: { finding: SharedFinding; changes: Change[] }[] = [];
  let sandbox = new FixSandbox(analysis, options);

  const selected = (): SharedFinding[] =>
    select(sandbox.analysis, (risk) => fixes.some(({ finding }) => endangers(risk, finding) || spoils(risk, finding)));
  const keep = (attempt: FixAttempt): void => void (sandbox = sandbox.after(attempt, seeksHints));
  for (let before = -1; before < fixes.length;) {
    before = fixes.length;
    const tried = new Set<string>();
    const isNext = (finding: SharedFinding): boolean =>
      finding.rule !== "needless-deferral" && !tried.has(identityOf(finding));
    for (let next; (next = selected().find(isNext));) {
      tried.add(identityOf(next));
      const outcome = searchFix(sandbox, next, LIMITS.fixSimulationsWhenApplying.most);
      if ("failure" in outcome) continue;
      fixes.push({ finding: next, changes: outcome.attempt.changes });
      keep(outcome.attempt);
    }
    const hints = selected().filter(({ rule }) => rule === "needless-deferral");
    const { attempt, removals } = removeDeferrals(sandbox, hints);
    for (const { finding, changes } of removals) fixes.push({ finding, changes: changes.slice(0, 1) });
    if (removals.length > 0) keep(attempt);
  }
  const remaining = selected();
  const applied = fixes.map(({ finding, changes }) => ({
    finding,
    steps: describeSteps(changes, display),
    risk: remaining.find((risk) => endangers(risk, finding)),
  }));
  return { applied, texts: sandbox.texts, remaining };
}

/** Whether the components of a fixed finding would start, but surely with a wrong object or none. */
function spoils({ rule, assumption, evidence, components }: SharedFinding, fixed: SharedFinding): boolean {
  const isWrongObject = rule === "undefined-token" || (rule === "raw-injection" && evidence.cycles.length > 0);
  return (
    isWrongObject &&
    !assumption &&
    fixed.rule !== "needless-deferral" &&
    components.some((name) => fixed.components.includes(name))
  );
}

/** An application that had an error is not known to have ever started, so no cycle in it may be left to timing. */
function endangers(risk: SharedFinding, fixed: SharedFinding): boolean {
  const applicationsOf = ({ contexts }: SharedFinding): string[] =>
    contexts.map(({ application: { container, entry } }) => `${container} ${entry}`);
  return (
    !!risk.mayFailToday &&
    fixed.severity === "error" &&
    applicationsOf(risk).some((each) => applicationsOf(fixed).includes(each))
  );
}

function identityOf(finding: SharedFinding): string {
  return [finding.rule, ...locatedParts(finding)].join("\0");
}

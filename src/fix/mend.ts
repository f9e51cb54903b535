import type { SharedFinding } from "../analysis/analyse.js";
import type { CheckOptions } from "../analysis/options.js";
import type { Mended } from "../rules/fix.js";
import type { Change } from "./change.js";
import { describeSteps } from "./describe.js";
import { locatedParts } from "./judge.js";
import { removeDeferrals } from "./remove-deferrals.js";
import { searchCure } from "./search.js";
import type { Survey } from "./survey.js";
import { Workbench, type Trial } from "./workbench.js";

const SIMULATIONS_PER_FINDING = 200;

/** The findings that are to be mended. */
export type Selection = (survey: Survey) => SharedFinding[];

interface Mending {
  mended: Mended[];
  /** The new text of each file that changes. */
  texts: ReadonlyMap<string, string>;
  /** The selected findings that are left. */
  remaining: SharedFinding[];
}

/**
 * Mends one finding after another in memory, each proved on top of those before it.
 * It ends with a pass that mends nothing, which is just what a second run would do.
 */
export function mend(survey: Survey, options: CheckOptions, select: Selection, seeksHints: boolean): Mending {
  const display = (path: string): string => survey.sources.project.workspace.display(path);
  const mended: Mended[] = [];
  let workbench = new Workbench(survey, options);
  const note = ({ rule, message }: SharedFinding, changes: Change[]): void =>
    void mended.push({ rule, message, steps: describeSteps(changes, display) });
  const keep = (trial: Trial): void => void (workbench = workbench.after(trial, seeksHints));
  for (let before = -1; before < mended.length;) {
    before = mended.length;
    const tried = new Set<string>();
    const isNext = (finding: SharedFinding): boolean =>
      finding.rule !== "needless-deferral" && !tried.has(identityOf(finding));
    for (let next; (next = select(workbench.survey).find(isNext));) {
      tried.add(identityOf(next));
      const outcome = searchCure(workbench, next, SIMULATIONS_PER_FINDING);
      if (outcome.kind !== "cured") continue;
      note(next, outcome.trial.changes);
      keep(outcome.trial);
    }
    const hints = select(workbench.survey).filter(({ rule }) => rule === "needless-deferral");
    const { trial, removals } = removeDeferrals(workbench, hints);
    for (const { finding, changes } of removals) note(finding, changes.slice(0, 1));
    if (removals.length > 0) keep(trial);
  }
  return { mended, texts: workbench.texts, remaining: select(workbench.survey) };
}

function identityOf(finding: SharedFinding): string {
  return [finding.rule, ...locatedParts(finding)].join("\0");
}

import type { SharedFinding } from "../analysis/analyse.js";
import type { Change } from "./change.js";
import { undefer } from "./changes/undefer.js";
import { Judge } from "./judge.js";
import type { Trial, Workbench } from "./workbench.js";

interface Removal {
  finding: SharedFinding;
  /** The first is tried. */
  changes: Change[];
}

/** Removes needless deferrals, proved once more on the edited text. A batch that fails the proof is halved. */
export function removeDeferrals(
  workbench: Workbench,
  findings: SharedFinding[],
): { trial: Trial; removals: Removal[] } {
  const judge = new Judge(workbench.survey, []);
  const batches = [
    findings.map((finding) => removalOf(workbench, finding)).filter(({ changes }) => changes.length > 0),
  ];
  let proved = { trial: workbench.unchanged, removals: [] as Removal[] };
  for (let batch = batches.pop(); batch?.[0]; batch = batches.pop()) {
    const removals = [...proved.removals, ...batch];
    const trial = workbench.try(removals.flatMap(({ changes }) => changes.slice(0, 1)));
    const [{ finding, changes }, half] = [batch[0], batch.length >> 1];
    if (trial && judge.keepsWiring(trial.survey) && judge.obstaclesIn(trial.survey).length === 0)
      proved = { trial, removals };
    else if (half > 0) batches.push(batch.slice(half), batch.slice(0, half));
    else if (changes.length > 1) batches.push([{ finding, changes: changes.slice(1) }]);
  }
  return proved;
}

function removalOf(workbench: Workbench, finding: SharedFinding): Removal {
  const place = workbench.placeOf(finding.site, finding.subjects[0].application.container);
  return { finding, changes: place ? undefer(place, finding.path[0]?.deferredBy ?? "deferral") : [] };
}

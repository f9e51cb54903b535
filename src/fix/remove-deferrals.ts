import type { SharedFinding } from "../analysis/analyse.js";
import type { Change } from "../edit/change.js";
import type { FixAttempt, FixSandbox } from "./sandbox.js";
import { FixVerifier } from "./verifier.js";

interface Removal {
  finding: SharedFinding;
  /** The ways to remove the deferral. The first is the one being tried. */
  changes: Change[];
}

/** Removes needless deferrals, proved once more on the edited text. A batch that fails the proof is halved. */
export function removeDeferrals(
  sandbox: FixSandbox,
  findings: SharedFinding[],
): { attempt: FixAttempt; removals: Removal[] } {
  const verifier = new FixVerifier(sandbox.analysis, []);
  const batches = [findings.map((finding) => removalOf(sandbox, finding)).filter(({ changes }) => changes.length > 0)];
  let proved = { attempt: sandbox.unchanged, removals: [] as Removal[] };
  for (let batch = batches.pop(); batch?.[0]; batch = batches.pop()) {
    const removals = [...proved.removals, ...batch];
    const attempt = sandbox.tryKeepingWiring(removals.flatMap(({ changes }) => changes.slice(0, 1)));
    const [{ finding, changes }, half] = [batch[0], batch.length >> 1];
    if (attempt && verifier.obstaclesIn(attempt.analysis).length === 0) proved = { attempt, removals };
    else if (half > 0) batches.push(batch.slice(half), batch.slice(0, half));
    else if (changes.length > 1) batches.push([{ finding, changes: changes.slice(1) }]);
  }
  return proved;
}

function removalOf(sandbox: FixSandbox, finding: SharedFinding): Removal {
  const editPoint = sandbox.editPointAt(finding.site, finding.contexts[0].application.container);
  return { finding, changes: editPoint?.container.undefer?.(editPoint, finding.path[0]?.deferredBy) ?? [] };
}

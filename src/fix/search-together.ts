import type { SharedFinding } from "../analysis/analyse.js";
import { groupBy } from "../base/collections.js";
import { LIMITS } from "../base/limits.js";
import { distinct, keyOf, type Change } from "../edit/change.js";
import { faultOf } from "../rules/fault.js";
import type { FixAttempt, FixSandbox } from "./sandbox.js";
import { FixSearch, SPENT } from "./search.js";
import { FixVerifier } from "./verifier.js";

export interface ProvedFixes {
  /** The project with all of the fixes made. */
  attempt: FixAttempt;
  fixes: { finding: SharedFinding; changes: Change[] }[];
}

/** The first findings that have no file in common. */
export function unrelatedAmong(findings: SharedFinding[], most: number): SharedFinding[] {
  const taken = new Set<string>();
  const unrelated = findings.filter((finding) => {
    const files = filesOf(finding);
    const isApart = !files.some((file) => taken.has(file));
    for (const file of files) taken.add(file);
    return isApart;
  });
  return unrelated.slice(0, most);
}

/**
 * Seeks the fixes of unrelated findings side by side: one simulation tries the next changes of every search, and each
 * search sees the findings in its own files. That only guides the searches. Their fixes are then proved as one edit.
 * Gives nothing if the changes get in each other's way.
 */
export function searchTogether(sandbox: FixSandbox, targets: SharedFinding[]): ProvedFixes | undefined {
  const budget = LIMITS.fixSimulationsAtOnce.most;
  const owners = new Map(targets.flatMap((target) => filesOf(target).map((file) => [file, target] as const)));
  const before = viewsOf(sandbox.analysis.findings, owners);
  const searches = targets.map((target) => {
    const steps = new FixSearch(sandbox, target, budget, before(target)).run();
    return { target, steps, step: steps.next() };
  });
  const found: ProvedFixes["fixes"] = [];
  for (let round = 0, open = searches; open.length > 0; round++) {
    const wanted = open.flatMap(({ step }) => (step.done ? [] : step.value));
    const attempt = round < budget && wanted.length > 0 ? sandbox.tryKeepingWiring(distinct(wanted)) : SPENT;
    if (!attempt) return undefined;
    const after = viewsOf(attempt === SPENT ? [] : attempt.analysis.findings, owners);
    for (const search of open) {
      const { target, steps, step } = search;
      if (step.done) continue;
      search.step = steps.next(attempt === SPENT ? SPENT : seenBy(attempt, step.value, after(target)));
    }
    for (const { target: finding, step } of open)
      if (step.done && "attempt" in step.value) found.push({ finding, changes: step.value.attempt.changes });
    open = open.filter(({ step }) => !step.done);
  }
  const places = new Map(targets.map((target, index) => [target, index]));
  return proved(
    sandbox,
    found.sort((a, b) => places.get(a.finding)! - places.get(b.finding)!),
  );
}

function seenBy(attempt: FixAttempt, changes: Change[], findings: SharedFinding[]): FixAttempt {
  return { ...attempt, changes, analysis: { ...attempt.analysis, findings } };
}

/** Gives the findings that a target's search sees: those in its files, and those in the files of no target. */
function viewsOf(
  findings: SharedFinding[],
  owners: Map<string, SharedFinding>,
): (target: SharedFinding) => SharedFinding[] {
  const ownerOf = (finding: SharedFinding): SharedFinding | undefined =>
    filesOf(finding)
      .map((file) => owners.get(file))
      .find(Boolean);
  const byOwner = groupBy(
    findings.filter(({ severity }) => severity !== "info"),
    ownerOf,
  );
  return (target) => [...(byOwner.get(target) ?? []), ...(byOwner.get(undefined) ?? [])];
}

function filesOf(finding: SharedFinding): string[] {
  return [finding, ...finding.path, ...faultOf(finding).links].map(({ site }) => site.file);
}

function proved(sandbox: FixSandbox, found: ProvedFixes["fixes"]): ProvedFixes | undefined {
  if (found.length === 0) return { attempt: sandbox.unchanged, fixes: [] };
  const attempt = sandbox.tryKeepingWiring(distinct(found.flatMap(({ changes }) => changes)));
  const targets = found.map(({ finding }) => finding);
  if (!attempt || !new FixVerifier(sandbox.analysis, targets).accepts(attempt.analysis)) return undefined;
  // An edit that cures several findings is listed once, for the first.
  const listed = new Set<string>();
  const fixes = found.flatMap(({ finding, changes }) => {
    const own = changes.filter((change) => !listed.has(keyOf(change)));
    for (const change of own) listed.add(keyOf(change));
    return own.length > 0 ? { finding, changes: own } : [];
  });
  return { attempt, fixes };
}

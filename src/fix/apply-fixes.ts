import type { SharedFinding } from "../analysis/analyse.js";
import type { CheckOptions } from "../analysis/scope/options.js";
import { LIMITS } from "../base/limits.js";
import type { FixStep } from "../rules/fix.js";
import { droppableFirst } from "./candidates.js";
import { describeSteps } from "./describe.js";
import { sizeOf, type ProjectAnalysis } from "./project-analysis.js";
import { removeDeferrals } from "./remove-deferrals.js";
import { FixSandbox } from "./sandbox.js";
import { searchFix } from "./search.js";
import { searchTogether, unrelatedAmong, type ProvedFixes } from "./search-together.js";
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
  /** Whether the search stopped at its limit, so that some of those may have a fix. */
  isCutOff: boolean;
}

/** Up to this many findings are fixed one by one, which may take fewer edits, since one fix can make another needless. */
const FEW = 8;

/**
 * Fixes findings in memory, each proved on top of those before it.
 * It ends with a pass that fixes nothing, which is just what a second run would do.
 */
export function applyFixes(
  analysis: ProjectAnalysis,
  options: CheckOptions,
  select: Selection,
  seeksHints: boolean,
): AppliedFixes {
  return new FixRun(new FixSandbox(analysis, options), select, seeksHints).run();
}

class FixRun {
  readonly #fixes: ProvedFixes["fixes"] = [];
  /** The findings of this pass that were searched for by themselves, and those that were in a batch. */
  readonly #searched = new Set<string>();
  readonly #batched = new Set<string>();
  #batchSize: number = LIMITS.fixesAtOnce.most;
  /** How many more simulations may go to searches that find nothing. */
  #spare: number;

  constructor(
    private sandbox: FixSandbox,
    private readonly select: Selection,
    private readonly seeksHints: boolean,
  ) {
    this.#spare = Math.ceil(LIMITS.fixWorkInVain.most / sizeOf(sandbox.analysis));
  }

  run(): AppliedFixes {
    for (let before = -1; before < this.#fixes.length;) {
      before = this.#fixes.length;
      this.#fixFaults();
      this.#removeDeferrals();
    }
    const { texts, analysis } = this.sandbox;
    const remaining = this.#selected();
    const applied = this.#fixes.map(({ finding, changes }) => ({
      finding,
      steps: describeSteps(changes, (path) => analysis.sources.project.workspace.display(path)),
      risk: remaining.find((risk) => endangers(risk, finding)),
    }));
    return { applied, texts, remaining, isCutOff: this.#spare <= 0 && remaining.length > 0 };
  }

  #selected(): SharedFinding[] {
    return this.select(this.sandbox.analysis, (risk) =>
      this.#fixes.some(({ finding }) => endangers(risk, finding) || spoils(risk, finding)),
    );
  }

  #fixFaults(): void {
    this.#searched.clear();
    this.#batched.clear();
    while (this.#spare > 0) {
      const pending = this.#selected().filter(
        (finding) => finding.rule !== "needless-deferral" && !this.#searched.has(identityOf(finding)),
      );
      if (pending.length === 0) return;
      const unbatched = pending.length > FEW ? pending.filter((each) => !this.#batched.has(identityOf(each))) : [];
      const batch = unrelatedAmong(unbatched, this.#batchSize);
      const { simulations } = this.sandbox;
      const found =
        batch.length > 1 ? this.#searchBatch(batch) : this.#searchAlone(droppableFirst(pending, this.sandbox)[0]!);
      if (found?.fixes.length) this.#keep(found);
      else this.#spare -= this.sandbox.simulations - simulations;
      const nextSize = batch.length > 1 && !found ? batch.length >> 1 : 2 * this.#batchSize;
      this.#batchSize = Math.min(nextSize, LIMITS.fixesAtOnce.most);
    }
  }

  #searchAlone(finding: SharedFinding): ProvedFixes | undefined {
    this.#searched.add(identityOf(finding));
    const outcome = searchFix(this.sandbox, finding, Math.min(LIMITS.fixSimulationsWhenApplying.most, this.#spare));
    return "attempt" in outcome ? { ...outcome, fixes: [{ finding, changes: outcome.attempt.changes }] } : undefined;
  }

  /** A finding whose fix is not found in a batch gets the longer search later, by itself. */
  #searchBatch(batch: SharedFinding[]): ProvedFixes | undefined {
    const found = searchTogether(this.sandbox, batch);
    if (found) for (const finding of batch) this.#batched.add(identityOf(finding));
    return found;
  }

  #removeDeferrals(): void {
    const hints = this.#selected().filter(({ rule }) => rule === "needless-deferral");
    const { attempt, removals } = removeDeferrals(this.sandbox, hints);
    const fixes = removals.map(({ finding, changes }) => ({ finding, changes: changes.slice(0, 1) }));
    if (fixes.length > 0) this.#keep({ attempt, fixes });
  }

  #keep({ attempt, fixes }: ProvedFixes): void {
    this.#fixes.push(...fixes);
    this.sandbox = this.sandbox.after(attempt, this.seeksHints);
  }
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

import type { SharedFinding } from "../analysis/analyse.js";
import { distinct, extended, keyOf, type Change } from "../edit/change.js";
import type { FailedSearch } from "../rules/fix.js";
import { candidatesFor } from "./candidates.js";
import { keepsWiring } from "./kept-wiring.js";
import type { FixAttempt, FixSandbox } from "./sandbox.js";
import { FixVerifier, locatedParts } from "./verifier.js";

export type Outcome = { attempt: FixAttempt } | { failure: FailedSearch };

/** A set of changes that does not remove the finding yet. It does not keep its analysis, which can be large. */
interface SearchNode {
  changes: Change[];
  /** How many links of faults the changes leave. */
  distance: number;
  untried: Change[][];
}

/** How many extensions of one attempt are tried before the search moves to the best attempt so far. */
const BREADTH = 5;

/** Looks for the fewest changes that remove a finding, in at most `budget` simulations. */
export function searchFix(sandbox: FixSandbox, target: SharedFinding, budget: number): Outcome {
  return new FixSearch(sandbox, target, budget).run();
}

function keyOfSet(changes: Change[]): string {
  return changes.map(keyOf).sort().join("\n");
}

function warningsIn({ analysis }: FixAttempt): number {
  return analysis.findings.filter(({ severity }) => severity === "warning").length;
}

class FixSearch {
  /** It reads every finding, so it is made only if the budget allows an attempt. */
  #verifier?: FixVerifier;
  readonly #limit: number;
  readonly #tried = new Set<string>();
  readonly #attempts: SearchNode[] = [];
  #refused: { steps: string[]; harm: SharedFinding } | undefined;

  constructor(
    private readonly sandbox: FixSandbox,
    private readonly target: SharedFinding,
    private readonly budget: number,
  ) {
    this.#limit = sandbox.simulations + budget;
  }

  run(): Outcome {
    this.#remember(this.sandbox.unchanged, [this.target]);
    for (let node = this.#nearest(); node; node = this.#nearest()) {
      for (const more of node.untried.splice(0, BREADTH)) {
        const changes = extended(node.changes, more);
        if (this.#tried.has(keyOfSet(changes))) continue;
        if (this.#isSpent()) return { failure: { reason: "out-of-budget", simulations: this.budget } };
        const tried = this.#try(changes);
        if (tried?.obstacles.length === 0) return { attempt: this.#pruned(tried.attempt) };
        if (tried) this.#remember(tried.attempt, tried.obstacles);
      }
    }
    return { failure: { reason: "no-safe-edit", refused: this.#refused } };
  }

  #isSpent(): boolean {
    return this.sandbox.simulations >= this.#limit;
  }

  /** The attempt that is nearest to a fix. The newest wins a tie, since a fix often uncovers the next fault. */
  #nearest(): SearchNode | undefined {
    const open = this.#attempts.filter(({ untried }) => untried.length > 0);
    return open.sort((a, b) => a.distance - b.distance || b.changes.length - a.changes.length)[0];
  }

  #try(changes: Change[]): { attempt: FixAttempt; obstacles: SharedFinding[] } | undefined {
    const key = keyOfSet(changes);
    if (this.#tried.has(key)) return undefined;
    this.#tried.add(key);
    const attempt = this.sandbox.try(changes);
    if (!attempt || !keepsWiring(this.sandbox.analysis, attempt)) return undefined;
    this.#verifier ??= new FixVerifier(this.sandbox.analysis, [this.target]);
    return { attempt, obstacles: this.#verifier.obstaclesIn(attempt.analysis) };
  }

  #remember(attempt: FixAttempt, obstacles: SharedFinding[]): void {
    const { changes } = attempt;
    const options = obstacles.map((obstacle) => candidatesFor(obstacle, attempt, this.sandbox));
    const harm = obstacles.find(({ rule }, index) => options[index]?.length === 0 || rule === "early-use");
    if (harm && changes.length > 0 && harm.rule !== this.target.rule)
      this.#refused ??= { steps: changes.map(({ description }) => description), harm };
    if (options.some(({ length }) => length === 0)) return;
    const distance = obstacles.reduce((sum, obstacle) => sum + locatedParts(obstacle).length, 0);
    // Faults are mostly independent, so the likeliest fix for each is tried together before they are taken one by one.
    const together = distinct(options.flatMap(([likeliest = []]) => likeliest));
    this.#attempts.push({ changes, distance, untried: [together, ...(options[0] ?? [])] });
  }

  /** Leaves out each change that a later one made needless, unless it spares the user a warning. */
  #pruned(fix: FixAttempt): FixAttempt {
    let smallest = fix;
    for (const change of fix.changes) {
      if (smallest.changes.length === 1 || this.#isSpent()) break;
      const tried = this.#try(smallest.changes.filter((each) => each !== change));
      if (tried?.obstacles.length === 0 && warningsIn(tried.attempt) <= warningsIn(smallest)) smallest = tried.attempt;
    }
    return smallest;
  }
}

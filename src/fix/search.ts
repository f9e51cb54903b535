import type { SharedFinding } from "../analysis/analyse.js";
import { distinct, extended, keyOfSet, type Change } from "../edit/change.js";
import type { FailedSearch } from "../rules/fix.js";
import { candidatesFor } from "./candidates.js";
import type { FixAttempt, FixSandbox } from "./sandbox.js";
import { FixVerifier, locatedParts } from "./verifier.js";

export type Outcome = { attempt: FixAttempt } | { failure: FailedSearch };

/** The answer to a search that asks for a simulation too many. */
export const SPENT = "spent";

/** A search gives the changes that it wants tried, and is answered with the attempt, or with nothing for a void one. */
export type SearchSteps<Result = Outcome> = Generator<Change[], Result, FixAttempt | undefined | typeof SPENT>;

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
  const limit = sandbox.simulations + budget;
  const steps = new FixSearch(sandbox, target, budget).run();
  for (let step = steps.next(); ;) {
    if (step.done) return step.value;
    const isAffordable = sandbox.simulations < limit || sandbox.hasJustTried(step.value);
    step = steps.next(isAffordable ? sandbox.tryKeepingWiring(step.value) : SPENT);
  }
}

function warningsIn({ analysis }: FixAttempt): number {
  return analysis.findings.filter(({ severity }) => severity === "warning").length;
}

export class FixSearch {
  /** It reads every finding, so it is made only if the budget allows an attempt. */
  #verifier?: FixVerifier;
  readonly #tried = new Set<string>();
  readonly #attempts: SearchNode[] = [];
  #refused: { steps: string[]; harm: SharedFinding } | undefined;

  constructor(
    private readonly sandbox: FixSandbox,
    private readonly target: SharedFinding,
    private readonly budget: number,
    /** The findings that the search sees before any change. */
    private readonly before = sandbox.analysis.findings,
  ) {}

  *run(): SearchSteps {
    this.#remember(this.sandbox.unchanged, [this.target]);
    for (let node = this.#nearest(); node; node = this.#nearest()) {
      for (const more of node.untried.splice(0, BREADTH)) {
        const tried = yield* this.#try(extended(node.changes, more));
        if (tried === SPENT) return { failure: { reason: "out-of-budget", simulations: this.budget } };
        if (tried?.obstacles.length === 0) return { attempt: yield* this.#pruned(tried.attempt) };
        if (tried) this.#remember(tried.attempt, tried.obstacles);
      }
    }
    return { failure: { reason: "no-safe-edit", refused: this.#refused } };
  }

  /** The attempt that is nearest to a fix. The newest wins a tie, since a fix often uncovers the next fault. */
  #nearest(): SearchNode | undefined {
    const open = this.#attempts.filter(({ untried }) => untried.length > 0);
    return open.sort((a, b) => a.distance - b.distance || b.changes.length - a.changes.length)[0];
  }

  *#try(
    changes: Change[],
  ): SearchSteps<{ attempt: FixAttempt; obstacles: SharedFinding[] } | undefined | typeof SPENT> {
    const key = keyOfSet(changes);
    if (this.#tried.has(key)) return undefined;
    this.#tried.add(key);
    const attempt = yield changes;
    if (!attempt || attempt === SPENT) return attempt;
    this.#verifier ??= new FixVerifier({ findings: this.before }, [this.target]);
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
  *#pruned(fix: FixAttempt): SearchSteps<FixAttempt> {
    let smallest = fix;
    for (const change of fix.changes) {
      if (smallest.changes.length === 1) break;
      const tried = yield* this.#try(smallest.changes.filter((each) => each !== change));
      if (tried === SPENT) break;
      if (tried?.obstacles.length === 0 && warningsIn(tried.attempt) <= warningsIn(smallest)) smallest = tried.attempt;
    }
    return smallest;
  }
}

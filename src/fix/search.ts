import type { SharedFinding } from "../analysis/analyse.js";
import { isInstalled } from "../base/installed-paths.js";
import type { Site } from "../base/site.js";
import { distinct, extended, keyOfSet, stepsOf, type Change } from "../edit/change.js";
import type { EditPoint } from "../edit/edit-point.js";
import type { FailedSearch, LockedFile } from "../rules/fix.js";
import { candidatesFor } from "./candidates.js";
import type { FixAttempt, FixSandbox } from "./sandbox.js";
import { FixVerifier, locatedParts } from "./verifier.js";

export type SearchOutcome = { attempt: FixAttempt } | { failure: FailedSearch };

/** The answer to a search that asks for a simulation too many. */
export const SPENT = "spent";

/**
 * A search gives the changes that it wants tried, and is answered with the attempt, or with nothing if the attempt is
 * void.
 */
type SearchSteps<Result = SearchOutcome> = Generator<Change[], Result, FixAttempt | undefined | typeof SPENT>;

/** A set of changes that does not remove the finding yet. It does not keep its analysis, which can be large. */
interface SearchNode {
  changes: Change[];
  /** How many links of faults the changes leave. */
  distance: number;
  untried: Change[][];
}

/** How many extensions of one attempt are tried before the search moves to the best attempt so far. */
const BREADTH = 5;

/** How many more attempts go into removing a warning, once the error is gone. */
const TRIES_FOR_WARNINGS = 16;

/** Looks for the fewest changes that remove a finding, in at most `budget` simulations. */
export function searchFix(sandbox: FixSandbox, target: SharedFinding, budget: number): SearchOutcome {
  const limit = sandbox.simulations + budget;
  const steps = new FixSearch(sandbox, target, budget).run();
  for (let step = steps.next(); ;) {
    if (step.done) return step.value;
    const isAffordable = sandbox.simulations < limit || sandbox.hasJustTried(step.value);
    step = steps.next(isAffordable ? sandbox.tryKeepingWiring(step.value) : SPENT);
  }
}

export class FixSearch {
  /** The verifier reads every finding, so it is made only if the budget allows an attempt. */
  #verifier?: FixVerifier;
  readonly #tried = new Set<string>();
  readonly #attempts: SearchNode[] = [];
  #refused: { steps: string[]; harm: SharedFinding } | undefined;
  #locked: LockedFile | undefined;

  constructor(
    private readonly sandbox: FixSandbox,
    private readonly target: SharedFinding,
    private readonly budget: number,
    /** The findings that the search sees before any change. */
    private readonly before = sandbox.analysis.findings,
  ) {}

  *run(): SearchSteps {
    this.#remember(this.sandbox.unchanged, [this.target]);
    let lastResort: { attempt: FixAttempt; until: number } | undefined;
    for (let node = this.#nearest(); node; node = this.#nearest()) {
      for (let count = 0; count < BREADTH && node.untried.length > 0; count++) {
        const more = node.untried.shift()!;
        const tried = yield* this.#try(extended(node.changes, more));
        if (tried === SPENT) return lastResort ?? { failure: { reason: "out-of-budget", simulations: this.budget } };
        if (tried?.obstacles.length === 0) return { attempt: yield* this.#pruned(tried.attempt) };
        if (tried && this.#verifier!.areBearable(tried.obstacles))
          lastResort ??= { attempt: tried.attempt, until: this.#tried.size + TRIES_FOR_WARNINGS };
        if (this.#tried.size === lastResort?.until) return lastResort;
        if (!tried) continue;
        this.#remember(tried.attempt, tried.obstacles);
        // Only a warning is left, so the edit that removes it comes before the other ways to remove the error.
        if (lastResort?.attempt === tried.attempt) break;
      }
    }
    return lastResort ?? { failure: { reason: "no-safe-edit", refused: this.#refused, locked: this.#locked } };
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
    const options = obstacles.map((obstacle) =>
      candidatesFor(obstacle, attempt, (site) => this.#locate(site, obstacle, attempt)),
    );
    const harm = obstacles.find(({ rule }, index) => options[index]?.length === 0 || rule === "early-use");
    if (harm && changes.length > 0 && harm.rule !== this.target.rule)
      this.#refused ??= { steps: changes.map(({ description }) => description), harm };
    if (options.some(({ length }) => length === 0)) return;
    const isNearlyDone = changes.length > 0 && this.#verifier!.areBearable(obstacles);
    const distance = isNearlyDone ? 0 : obstacles.reduce((sum, obstacle) => sum + locatedParts(obstacle).length, 0);
    // Faults are mostly independent, so the likeliest fix for each is tried together before they are taken one by one.
    const together = distinct(options.flatMap(([likeliest = []]) => likeliest));
    this.#attempts.push({ changes, distance, untried: [together, ...(options[0] ?? [])] });
  }

  #locate(
    site: Site,
    { contexts: [{ application, display }] }: SharedFinding,
    attempt: FixAttempt,
  ): EditPoint | undefined {
    const lock = this.sandbox.lockOn(site.file);
    if (lock && !isInstalled(site.file)) this.#locked ??= { file: display(site.file), lock };
    return this.sandbox.editPointAt(site, application.container, attempt);
  }

  /** Leaves out each change that a later one made needless. */
  *#pruned(fix: FixAttempt): SearchSteps<FixAttempt> {
    let smallest = fix;
    for (const step of stepsOf(fix.changes)) {
      if (smallest.changes.length === step.length) break;
      const tried = yield* this.#try(smallest.changes.filter((each) => !step.includes(each)));
      if (tried === SPENT) break;
      if (tried?.obstacles.length === 0) smallest = tried.attempt;
    }
    return smallest;
  }
}

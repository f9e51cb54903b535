import { LIMITS } from "../../base/limits.js";
import type { Site } from "../../base/site.js";
import type { ActiveCall, InterpreterState } from "./state.js";

/** Each file that loads adds this many steps to the application's limit. */
const STEPS_PER_FILE = 5_000;

/** A budget that has been set aside. */
interface OuterBudget {
  used: number;
  hasStopped: boolean;
}

/** Decides when evaluation has taken too many steps, and which call is then left unfinished. */
export class Budget {
  /** Set once code outside any creation has been left for lack of steps, though it may reach a container. */
  hasCutStartUp = false;
  /** The step from which the current budget counts. */
  #start = Infinity;
  #hasStopped = false;
  #haveSearchesStopped = false;
  /** With more stops than this, the present work is of no use. */
  #mostStops = Infinity;

  constructor(
    private readonly state: InterpreterState,
    private readonly mayReachContainer: (call: ActiveCall) => boolean,
  ) {}

  /** Whether no budget is running, and the application's own is not spent. */
  get isIdle(): boolean {
    return !this.#hasStopped && this.#start === Infinity;
  }

  /** Whether the application has so many steps left. */
  allows(steps: number): boolean {
    return this.#stepsOfApplication + steps <= LIMITS.stepsPerApplication.most;
  }

  /** Sets the present budget aside, until `end` is given it. */
  begin(): OuterBudget {
    const outer = { used: this.state.steps - this.#start, hasStopped: this.#hasStopped };
    this.#start = this.state.steps;
    this.#hasStopped &&= !this.allows(0);
    return outer;
  }

  end(outer: OuterBudget): void {
    this.#start = this.state.steps - outer.used;
    this.#hasStopped = outer.hasStopped || (this.#hasStopped && !this.allows(0));
  }

  untilFirstStop<Result>(action: () => Result): Result {
    const outer = this.#mostStops;
    this.#mostStops = Math.min(outer, this.state.limits.stops.length);
    const result = action();
    this.#mostStops = outer;
    return result;
  }

  /** Whether the action of `untilFirstStop` has met a limit. */
  get isInVain(): boolean {
    return this.state.limits.stops.length > this.#mostStops;
  }

  /** Whether evaluation must stop going deeper. Only the first stop within a budget is recorded. */
  isSpent(site: Site): boolean {
    const { state } = this;
    if ((state.abandoned ??= this.#callToAbandon()) || this.#hasStopped || this.isInVain) return true;
    const isCallSpent = state.limits.isOver("stepsPerCall", state.steps - this.#start, site);
    if (isCallSpent) this.#blameRunaway();
    this.#hasStopped = isCallSpent || state.limits.isOver("stepsPerApplication", this.#stepsOfApplication, site);
    this.hasCutStartUp ||= this.#hasStopped && !state.isCreating;
    return this.#hasStopped;
  }

  /** Whether the application's steps for write searches are used up. Only the first such stop gives a notice. */
  areSearchesSpent(site: Site): boolean {
    const { limits, writeSearchSteps } = this.state;
    if (this.#haveSearchesStopped) limits.stopAgain(site);
    return (this.#haveSearchesStopped ||= limits.isOver("writeSearchStepsPerApplication", writeSearchSteps, site));
  }

  get #stepsOfApplication(): number {
    return this.state.steps - STEPS_PER_FILE * this.state.files.size;
  }

  /** Blames the innermost call that took half of the budget, unless that is the call which the budget is for. */
  #blameRunaway(): void {
    const latestStart = this.state.steps - LIMITS.stepsPerCall.most / 2;
    const culprit = this.state.calls.findLast(({ firstStep }) => firstStep <= latestStart);
    if (culprit && culprit.firstStep > this.#start) this.state.markAs("runawayFunctions", culprit.syntax);
  }

  /** Of the calls past the limit on idle steps: the outermost that cannot reach a container, or that has run away before. */
  #callToAbandon(): ActiveCall | undefined {
    const { state } = this;
    const latestStart = state.steps - LIMITS[state.stepLimitName].most;
    for (const call of state.calls) {
      if (call.firstStep > latestStart) break;
      if (call.isNeeded || call.hasReturned) continue;
      if (!this.mayReachContainer(call)) return call;
      // Start-up's own sure calls make the wiring, so those get a whole budget each time.
      if ((state.isCreating || call.assumption) && state.isKnownAs("runawayFunctions", call.syntax))
        return this.#asRunaway(call);
      call.isNeeded = true;
    }
    return state.isCreating && state.runawayFunctions.size > 0 ? this.#costlyGuess() : undefined;
  }

  /**
   * The innermost call under a condition that is past `stepsPerGuess`. Where one function runs away, others mostly do
   * too. The look-ups under a condition give warnings at most, so they are not worth a whole budget each.
   */
  #costlyGuess(): ActiveCall | undefined {
    const latestStart = this.state.steps - LIMITS.stepsPerGuess.most;
    const guess = this.state.calls.findLast(
      ({ firstStep, assumption, hasReturned }) => firstStep < latestStart && assumption && !hasReturned,
    );
    return guess && this.#asRunaway(guess);
  }

  #asRunaway(call: ActiveCall): ActiveCall {
    this.state.markAs("runawayFunctions", call.syntax);
    this.state.limits.stopAgain(call.site);
    this.hasCutStartUp ||= !this.state.isCreating;
    return call;
  }
}

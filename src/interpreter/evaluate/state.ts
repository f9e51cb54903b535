import type { FunctionSyntax } from "../../facts/syntax.js";
import type { Build } from "../../workspace/build.js";
import type { Site } from "../../base/site.js";
import type { Target } from "../files/names.js";
import type { SourceFile } from "../files/source-file.js";
import type { Sources } from "../files/sources.js";
import type { LoadFailure } from "../load/early-read.js";
import type { LoadedFile } from "../load/loaded-file.js";
import type { Assumption } from "../../base/statement.js";
import type { ClassValue, FunctionValue, NativeFunction, ExternalValue, Value } from "../values/value.js";
import { assume } from "../../base/assumptions.js";

/** Gives the behaviour of a package's function, for those that a container models. */
export type Intrinsics = (callee: ExternalValue) => NativeFunction | undefined;

/** Gives the values of a package's constants, by `package#name`, for those that wiring computes with. */
export type Constants = Record<string, (site: Site) => Value>;

export const LIMITS = {
  /** Steps for each call made at or near the top level of a file. */
  stepsPerCall: 250_000,
  /** Steps for one application, on top of `stepsPerFile` for each file that it loads. */
  steps: 5_000_000,
  stepsPerFile: 5_000,
  callDepth: 48,
  /** Expressions within each other, across calls. It keeps evaluation well within the stack. */
  depth: 500,
  loopTurns: 20_000,
  listLength: 100_000,
  textLength: 10_000,
};

/** The state of one evaluation of one application. Nothing of the user's is ever run. */
export class InterpreterState {
  readonly files = new Map<SourceFile, LoadedFile>();
  /** The files that are loading, the entry point first. */
  readonly loading: LoadedFile[] = [];
  readonly classes: ClassValue[] = [];
  readonly failures: LoadFailure[] = [];
  readonly calls: { syntax: FunctionSyntax; assumption?: Assumption }[] = [];
  readonly called = new Set<FunctionSyntax>();
  /** One value for each export of a package, however many files import it. */
  readonly externalImports = new Map<Target, { value: Value } | undefined>();
  /** Imports that could not be followed, so that each is the same unknown wherever it is read. */
  readonly unknownImports = new Map<string, Value>();

  intrinsics: Intrinsics = () => undefined;
  constants: Constants = {};
  ignoresOnMember?: (decorator: ExternalValue) => boolean;
  /** Told of each function value as it is made. */
  onFunction?: (made: FunctionValue) => void;

  /** The unknown condition under which the current code runs. */
  assumption?: Assumption;
  /** Set while files load in an order that is a guess. */
  orderAssumption?: Assumption;
  /** Whether an exception here would be caught, or would only reject a promise. */
  isErrorCaught = false;
  /** Whether the current code runs after an `await`, and so after loading and construction are over. */
  isAfterAwait = false;
  /** How deep calls are followed while `isAfterAwait` is set. A replay that cares only for what runs at once lowers it. */
  laterCallDepth = Infinity;
  /** The call whose result is being awaited. If it rejects, that throws in the caller. */
  awaitedCall?: Site;
  /** The class being defined or variable being declared at a file's top level. */
  owner?: string;
  /** Where the outermost decorator being applied is written. */
  decoratorSite?: Site;

  /** Counts the import statements that have run, to tell which came first. */
  clock = 0;
  /** How many `require()` and `import()` calls are under way. */
  lateLoads = 0;
  /** How many expressions are being evaluated, one within another, across all calls. */
  depth = 0;
  steps = 0;
  callDeadline = Infinity;

  constructor(
    readonly sources: Sources,
    readonly buildOf: (file: SourceFile) => Build,
  ) {}

  /** Whether evaluation must stop going deeper. It leaves a notice at the place that went too far. */
  isOverBudget(site: Site): boolean {
    if (this.steps > this.#cutOff) return true;
    const total = LIMITS.steps + LIMITS.stepsPerFile * this.files.size;
    if (this.steps <= Math.min(total, this.callDeadline)) return false;
    if (!this.#isBudgetNoticed) {
      const limit =
        this.steps > total ? `${total} steps for the application` : `${LIMITS.stepsPerCall} steps for one call`;
      this.sources.project.workspace.notice(site, `evaluation stopped here, at the limit of ${limit}`);
    }
    this.#isBudgetNoticed = true;
    return true;
  }

  #isBudgetNoticed = false;
  #cutOff = Infinity;

  /** Runs code that is seldom wiring for a few steps only. The caller says so if that was not enough. */
  withStepLimit<Result>(steps: number, action: () => Result): { result: Result; isCutShort: boolean } {
    const outer = this.#cutOff;
    this.#cutOff = Math.min(outer, this.steps + steps);
    const outcome = { result: action(), isCutShort: this.steps > this.#cutOff };
    this.#cutOff = outer;
    return outcome;
  }

  withFreshBudget<Result>(action: () => Result): Result {
    const [deadline, before] = [this.callDeadline, this.steps];
    this.callDeadline = before + LIMITS.stepsPerCall;
    try {
      return action();
    } finally {
      this.callDeadline = deadline + this.steps - before;
      this.#isBudgetNoticed &&= this.steps > LIMITS.steps;
    }
  }

  /** Runs an action as if nothing had led to it: under no condition, and within no call. */
  inFreshContext<Result>(action: () => Result): Result {
    const { assumption, isErrorCaught, isAfterAwait } = this;
    const calls = this.calls.splice(0);
    Object.assign(this, { assumption: undefined, isErrorCaught: false, isAfterAwait: false });
    try {
      return this.withFreshBudget(action);
    } finally {
      Object.assign(this, { assumption, isErrorCaught, isAfterAwait });
      this.calls.push(...calls);
    }
  }

  assuming<Result>(assumption: Assumption | undefined, action: () => Result): Result {
    const outer = this.assumption;
    this.assumption = assumption ?? outer;
    try {
      return action();
    } finally {
      this.assumption = outer;
    }
  }
}

export function branchAssumption(site: Site): Assumption {
  return assume("condition", site);
}

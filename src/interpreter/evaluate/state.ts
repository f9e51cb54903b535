import type { Assumption } from "../../base/caveat.js";
import { LIMITS, type Limits } from "../../base/limits.js";
import type { Site } from "../../base/site.js";
import type { Expression, FunctionSyntax, Statement } from "../../facts/syntax.js";
import type { Build } from "../../toolchain/build.js";
import type { Branches } from "../branches.js";
import { AS_PUBLISHED } from "../files/installed-sources.js";
import type { Target } from "../files/names.js";
import type { SourceFile } from "../files/source-file.js";
import type { Sources } from "../files/sources.js";
import { InstalledCode, type PackageSteps } from "../load/installed-code.js";
import { UnimportedFiles } from "../load/unimported-files.js";
import type { OwnEffects } from "../sharing/own-effects.js";
import type { Recording } from "../sharing/recording.js";
import type { SharedFiles } from "../sharing/shared-files.js";
import type { LoadFailure } from "../values/early-read.js";
import { LoadedFile } from "../values/loaded-file.js";
import type { ModelledApi } from "../values/modelled-api.js";
import type { Completion, Scope } from "../values/scope.js";
import type { UndefinedArgument } from "../values/undefined-argument.js";
import {
  entriesAt,
  pastLimit,
  type ClassValue,
  type Compound,
  type Entry,
  type FunctionValue,
  type ObjectValue,
  type Value,
} from "../values/value.js";
import { Budget } from "./budget.js";
import { ClassGuesses } from "./class-guesses.js";
import { ExternalWrites } from "./external-writes.js";
import type { Journal } from "./journal.js";
import { KeptCallbacks } from "./kept-callbacks.js";
import { Tasks } from "./tasks.js";
import { made } from "./writes.js";

/** Evaluation is recursive. The parts below these functions reach them through the state, so no files import each other. */
interface Semantics {
  evaluate(state: InterpreterState, node: Expression, scope: Scope): Value;
  execute(state: InterpreterState, node: Statement, scope: Scope): Completion;
  call(state: InterpreterState, callee: Value, args: Entry[], site: Site, self: Value): Value;
  construct(state: InterpreterState, callee: Value, args: Entry[], site: Site): Value;
  mayReachContainer(state: InterpreterState, roots: Value[]): boolean;
  packageSteps(state: InterpreterState): PackageSteps;
}

export interface ActiveCall {
  syntax: FunctionSyntax;
  assumption?: Assumption;
  /** The callee, its `this` and its arguments: all that the call can start from. */
  roots: Value[];
  site: Site;
  /** The step at which it began. */
  firstStep: number;
  /** Set once the call is known to be able to reach a container. */
  isNeeded: boolean;
  /** Set on the calls that led to background work, while that work runs. */
  hasReturned: boolean;
}

export interface WrittenCall {
  site: Site;
  args: Expression[];
  /** The call is a whole statement, with or without `await`. */
  isDiscarded: boolean;
  /** The caller is suspended before it waits for the result. */
  isAwaitedLater: boolean;
  /** The call is part of a `?.` chain. */
  isOptional?: boolean;
}

/** How the current code was reached. */
type Context = Pick<
  InterpreterState,
  "assumption" | "isErrorCaught" | "isErrorSwallowed" | "isAfterAwait" | "callback"
>;

const NO_CONTEXT: Context = {
  assumption: undefined,
  isErrorCaught: false,
  isErrorSwallowed: false,
  isAfterAwait: false,
  callback: undefined,
};

export const FUNCTION_KINDS = [
  "abandonedFunctions",
  "reachingFunctions",
  "runawayFunctions",
  "skippedFunctions",
] as const;
export type FunctionKind = (typeof FUNCTION_KINDS)[number];

/** About what a small callback takes. */
const STEPS_PER_CALLBACK = 20;

/**
 * The state of one evaluation of one application. Only `Program` shows any of it to later stages.
 * Code that reads or changes a field while a file loads must tell `recording` of that, or call `stopRecording`.
 */
export class InterpreterState {
  readonly limits: Limits;
  installed: InstalledCode;
  readonly files = new Map<SourceFile, LoadedFile>();
  /** The files that are loading, the entry point first. */
  readonly loading: LoadedFile[] = [];
  readonly classes: ClassValue[] = [];
  readonly failures: LoadFailure[] = [];
  readonly undefinedArguments: UndefinedArgument[] = [];
  /** The latest call of code that cannot be read, and that may be the user's own. */
  unreadOwnCall?: Site;
  /** Where a file is loaded by a path that is computed. */
  readonly computedLoads: Site[] = [];
  readonly unimportedFiles = new UnimportedFiles(this);
  /** The values that unreadable code has got hold of, and whether each was handed to that code itself. */
  readonly escaped = new WeakMap<Compound, boolean>();
  /** During a creation: its new instances, to which only code that was seen has written. */
  unescapedInstances?: Set<Value>;
  readonly #chooseArm: ReturnType<Branches["chooser"]>;
  calls: ActiveCall[] = [];
  /** A call that `budget` has given up. Evaluation unwinds to it, and its result is unknown. */
  abandoned?: ActiveCall;
  /** The functions of such calls. They are not entered again unless they can reach a container by then. */
  readonly abandonedFunctions = new Set<FunctionSyntax>();
  /** The functions that were found able to reach a container. */
  readonly reachingFunctions = new Set<FunctionSyntax>();
  /** The functions in which a call has used up a budget. From then on they get no more steps than an idle call. */
  readonly runawayFunctions = new Set<FunctionSyntax>();
  /** The functions that a write search had no steps left for, and that were then searched by themselves. */
  readonly skippedFunctions = new Set<FunctionSyntax>();
  classGuesses = new ClassGuesses();
  readonly called = new Set<FunctionSyntax>();
  /** One value for each export of a package, however many files import it. */
  readonly externalImports: Map<Target, { value: Value } | undefined>;
  /** Imports that could not be followed, so that each is the same unknown wherever it is read. */
  readonly unknownImports: Map<string, Value>;
  readonly externalWrites = new ExternalWrites((key) => this.recording?.noteExternalKey(key));
  readonly tasks = new Tasks(this);
  /** The journals of the tasks and `try` blocks that the current code runs in. */
  journals: readonly Journal[] = [];
  /** The journal of the innermost `try` block whose `catch` block carries on. */
  attempt?: Journal;
  readonly keptCallbacks = new KeptCallbacks();
  writeSearchSteps = 0;
  api: ModelledApi = {};
  /** Set while the statements of a file are recorded for other programs. */
  recording?: Recording;
  /** The entry file while its own effects are watched, and the watch once its first statement has begun. */
  watched?: { file: SourceFile; effects?: OwnEffects };
  isReleased = false;
  /** Told of each function value as it is made. */
  onFunction?: (made: FunctionValue) => void;

  /** The unknown condition under which the current code runs. */
  assumption?: Assumption;
  /** Set while files load in an order that is a guess. */
  orderAssumption?: Assumption;
  /** Whether an exception here would be caught, or would only reject a promise. */
  isErrorCaught = false;
  /** Whether an exception here would reach a `catch` block that carries on. */
  isErrorSwallowed = false;
  /** Whether the current code runs after an `await`, and so after loading and construction are over. */
  isAfterAwait = false;
  /** The innermost run of a callback that a promise or a package calls later. */
  callback?: { args: Value[] };
  /** The expression that is awaited, or is returned to a caller that awaits it. */
  awaited?: Expression;
  /** The call whose result is being awaited. If it rejects, that throws in the caller. */
  awaitedCall?: Site;
  /** The call that is being made, as it is written. */
  writtenCall?: WrittenCall;
  /** The expression of the statement that is running, whose value is dropped. */
  discarded?: Expression;
  /** The operand of an `await` at which the current function is suspended. */
  awaitedLater?: Expression;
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
  readonly budget = new Budget(this, ({ roots }) => this.semantics.mayReachContainer(this, roots));

  constructor(
    readonly sources: Sources,
    readonly buildOf: (file: SourceFile) => Build,
    readonly branches: Branches,
    private readonly semantics: Semantics,
    readonly sharedFiles?: SharedFiles,
  ) {
    this.installed = new InstalledCode(this, semantics.packageSteps(this));
    this.#chooseArm = branches.chooser();
    this.limits = sources.project.workspace.limits;
    this.externalImports = sharedFiles?.externalImports ?? new Map<Target, undefined>();
    this.unknownImports = sharedFiles?.unknownImports ?? new Map<string, Value>();
    sharedFiles?.begin(this);
  }

  /** Lets go of the program's values, which the classes and failures that later stages keep would otherwise lead to. */
  release(): void {
    if (this.isReleased) return;
    this.isReleased = true;
    for (const file of this.files.values()) {
      if (!this.sharedFiles?.isShared(file.scope)) file.scope.variables.clear();
      file.functions.length = file.classes.length = 0;
    }
    this.files.clear();
    this.called.clear();
    this.classes.length = 0;
    this.api = {};
    this.installed = new InstalledCode(this, this.semantics.packageSteps(this));
  }

  /** Whether a file that loads now runs as it would by itself: within no call, condition, `try` or task. */
  get isAtRest(): boolean {
    const isNested = this.depth > 0 || this.calls.length > 0 || this.lateLoads > 0 || this.journals.length > 0;
    const isGuarded = this.assumption ?? this.callback ?? (this.isErrorCaught || this.isErrorSwallowed);
    const isWatched =
      this.recording ?? this.unescapedInstances ?? this.onFunction ?? this.decoratorSite ?? this.api.onEscape;
    return !isNested && !isGuarded && !isWatched && this.budget.isIdle;
  }

  /** Whether a constructor, factory or hook is being replayed. */
  get isCreating(): boolean {
    return !!this.unescapedInstances;
  }

  /** The limit on a call that cannot reach a container. */
  get stepLimitName(): "idleSteps" | "idleStepsInCreation" {
    return this.isCreating ? "idleStepsInCreation" : "idleSteps";
  }

  /** The current file does something that cannot be replayed, so each program runs its statements. */
  stopRecording(): void {
    this.recording = undefined;
  }

  /** Must be called before a change to a value, table or variable that the current statement has not just made. */
  willChange(place: object): void {
    this.sharedFiles?.willChange(this, place);
    this.watched?.effects?.noteChange(place);
  }

  /** Makes a change to the program, and to each program that takes the current file over. `kept` are the values it stores. */
  perform(effect: (state: InterpreterState) => void, kept?: Value[]): void {
    effect(this);
    this.recording?.noteEffect(effect, kept);
  }

  /** The arm to take at an unknown condition, if only that arm is to be followed. */
  chooseArm(site: Site, arms: number, testArm?: number): number | undefined {
    if (this.recording && this.branches.choosesAtAny([site])) this.stopRecording();
    this.recording?.noteCondition(site);
    this.recording?.noteEffect(choosing(site, arms, testArm));
    return this.#chooseArm(site, arms, testArm);
  }

  /** Whether a function is in one of the sets that `FunctionKind` names. */
  isKnownAs(kind: FunctionKind, syntax: FunctionSyntax): boolean {
    const isKnown = this[kind].has(syntax);
    this.recording?.noteKind(kind, syntax, isKnown);
    return isKnown;
  }

  markAs(kind: FunctionKind, syntax: FunctionSyntax): void {
    this.isKnownAs(kind, syntax);
    this.perform(marking(kind, syntax));
  }

  evaluate(node: Expression, scope: Scope): Value {
    return this.semantics.evaluate(this, node, scope);
  }

  execute(node: Statement, scope: Scope): Completion {
    return this.semantics.execute(this, node, scope);
  }

  call(callee: Value, args: Entry[], site: Site, self?: Value): Value {
    return this.semantics.call(this, callee, args, site, self);
  }

  construct(callee: Value, args: Entry[], site: Site): Value {
    return this.semantics.construct(this, callee, args, site);
  }

  /** Calls a function with plain values, all placed at the call. */
  callWith(callee: Value, values: Value[], site: Site, self?: Value): Value {
    return this.call(callee, entriesAt(site, values), site, self);
  }

  /** Calls a promise's callback, which runs once the present work is over. */
  callLater(callee: Value, values: Value[], site: Site): Value {
    const { isAfterAwait, callback } = this;
    this.isAfterAwait = true;
    this.callback = { args: values };
    const result = this.callWith(callee, values, site);
    this.isAfterAwait = isAfterAwait;
    this.callback = callback;
    return result;
  }

  /** Whether no other code runs between the call at `site` and the end of the work that it starts. */
  isAwaitedAtOnce(site: Site): boolean {
    return this.awaitedCall === site && !(this.writtenCall?.site === site && this.writtenCall.isAwaitedLater);
  }

  /** Notes that an exception may end the enclosing `try` block here. */
  mayThrow(): void {
    this.attempt?.mayStopHere();
  }

  emptyInstance(instanceOf: ClassValue): ObjectValue {
    return { kind: "object", properties: made(this, new Map<string, Entry>()), instanceOf, madeUnder: this.assumption };
  }

  fileOf(source: SourceFile): LoadedFile {
    const known = this.files.get(source);
    if (known) return known;
    if (this.isReleased) throw new Error("a program is used after its release");
    const build = source.isInstalled ? AS_PUBLISHED : this.buildOf(source);
    const file = this.sharedFiles?.fileOf(source, build) ?? new LoadedFile(source, build);
    this.files.set(source, file);
    return file;
  }

  /** Runs an action whose classes are counted apart from those of the code around it. */
  withFreshGuesses<Result>(action: () => Result): Result {
    const outer = this.classGuesses;
    this.classGuesses = new ClassGuesses();
    const result = action();
    this.classGuesses = outer;
    return result;
  }

  /** Runs an action one level deeper, for recursion that passes through no expression. */
  nested(site: Site, action: () => Value): Value {
    if (this.limits.isOver("expressionDepth", this.depth, site)) return pastLimit("expressionDepth");
    this.steps++;
    this.depth++;
    const result = action();
    this.depth--;
    return result;
  }

  /** Whether to call a callback for each of so many items. */
  isWorthRepeating(count: number, callback: Value, items: Value): boolean {
    return (
      count * STEPS_PER_CALLBACK <= LIMITS[this.stepLimitName].most ||
      this.semantics.mayReachContainer(this, [callback, items])
    );
  }

  /** The action's steps do not count against the call around it. */
  withFreshBudget<Result>(action: () => Result): Result {
    const outer = this.budget.begin();
    const result = this.withFreshGuesses(action);
    this.budget.end(outer);
    return result;
  }

  /** Runs an action as if nothing had led to it: under no condition, and within no call. */
  inFreshContext<Result>(action: () => Result): Result {
    const { abandoned } = this;
    this.abandoned = undefined;
    const result = this.withoutJournals(() => this.#inContext(NO_CONTEXT, [], () => this.withFreshBudget(action)));
    this.abandoned = abandoned;
    return result;
  }

  /** Runs code whose writes are not part of the task or `try` block around it: a file that loads, or a creation. */
  withoutJournals<Result>(action: () => Result): Result {
    const { journals, attempt, tasks } = this;
    const { current } = tasks;
    this.journals = [];
    this.attempt = tasks.current = undefined;
    const result = action();
    [this.journals, this.attempt, tasks.current] = [journals, attempt, current];
    return result;
  }

  /** Gives a way to run code later, under the conditions and within the calls that hold now. */
  keepContext(): (action: () => Value) => Value {
    const { assumption, isErrorCaught, isErrorSwallowed, callback } = this;
    const context = { assumption, isErrorCaught, isErrorSwallowed, callback, isAfterAwait: true };
    const calls = [...this.calls];
    this.steps += calls.length;
    // Those calls have returned by then, so they can no longer be abandoned. They still bound a recursion.
    return (action) => this.#inContext(context, calls.map(asReturned), action);
  }

  #inContext<Result>(context: Context, calls: ActiveCall[], action: () => Result): Result {
    const { assumption, isErrorCaught, isErrorSwallowed, isAfterAwait, callback, calls: outerCalls } = this;
    this.#enter(context, calls);
    const result = action();
    this.#enter({ assumption, isErrorCaught, isErrorSwallowed, callback, isAfterAwait }, outerCalls);
    return result;
  }

  #enter(context: Context, calls: ActiveCall[]): void {
    this.assumption = context.assumption;
    this.isErrorCaught = context.isErrorCaught;
    this.isErrorSwallowed = context.isErrorSwallowed;
    this.isAfterAwait = context.isAfterAwait;
    this.callback = context.callback;
    this.calls = calls;
  }

  assuming<Result>(assumption: Assumption | undefined, action: () => Result): Result {
    const outer = this.assumption;
    this.assumption = assumption ?? outer;
    const result = action();
    this.assumption = outer;
    return result;
  }

  /**
   * Acts on the options of a choice. An option that was made under the choice's condition surely changes, unless a
   * further condition holds here. Then a copy of the assumption, under which nothing was made, keeps the old values.
   */
  withinChoice<Result>({ assumption }: { assumption: Assumption }, action: () => Result): Result {
    return this.assuming(this.assumption ? { ...assumption } : assumption, action);
  }
}

function asReturned(call: ActiveCall): ActiveCall {
  return call.hasReturned ? call : { ...call, hasReturned: true };
}

// A recording keeps these closures, so they are made where they cannot hold on to a program.

function choosing(site: Site, arms: number, testArm: number | undefined): (state: InterpreterState) => void {
  return (state) => void state.chooseArm(site, arms, testArm);
}

function marking(kind: FunctionKind, syntax: FunctionSyntax): (state: InterpreterState) => void {
  return (state) => void state[kind].add(syntax);
}

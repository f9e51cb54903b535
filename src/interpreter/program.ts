import type { Assumption } from "../base/caveat.js";
import type { Limits } from "../base/limits.js";
import type { Site } from "../base/site.js";
import type { Expression, FunctionSyntax, TypeSyntax } from "../facts/syntax.js";
import type { Build } from "../toolchain/build.js";
import { Branches } from "./branches.js";
import { setMember } from "./evaluate/assignment.js";
import { call } from "./evaluate/calls.js";
import { construct, initialise } from "./evaluate/construction.js";
import { applyDecorator } from "./evaluate/decorators.js";
import { evaluate } from "./evaluate/expressions.js";
import { memberOf } from "./evaluate/members.js";
import { emittedType } from "./evaluate/metadata.js";
import { copyProperties, ownProperties } from "./evaluate/objects.js";
import { mayReachContainer } from "./evaluate/reach.js";
import { InterpreterState } from "./evaluate/state.js";
import { execute } from "./evaluate/statements.js";
import type { SourceFile } from "./files/source-file.js";
import type { Sources } from "./files/sources.js";
import type { InstalledCode } from "./load/installed-code.js";
import { loadFile } from "./load/load-file.js";
import { packageSteps } from "./load/package-steps.js";
import { declaredValue, peek } from "./load/read-import.js";
import type { SharedFiles } from "./sharing/shared-files.js";
import type { Decorated } from "./values/classes.js";
import type { LoadFailure } from "./values/early-read.js";
import type { LoadedFile } from "./values/loaded-file.js";
import type { ModelledApi } from "./values/modelled-api.js";
import type { Scope } from "./values/scope.js";
import type { UndefinedArgument } from "./values/undefined-argument.js";
import {
  entriesAt,
  is,
  type ClassValue,
  type Compound,
  type Entry,
  type FunctionValue,
  type ObjectValue,
  type Value,
} from "./values/value.js";

export { SharedFiles } from "./sharing/shared-files.js";

/** One application's files, loaded in their order. Later stages use the interpreter through this class alone. */
export class Program {
  readonly #state: InterpreterState;
  #loadedWithEntry?: Set<SourceFile>;

  constructor(
    readonly sources: Sources,
    readonly buildOf: (file: SourceFile) => Build,
    branches = new Branches(),
    sharedFiles?: SharedFiles,
  ) {
    const semantics = { evaluate, execute, call, construct, mayReachContainer, packageSteps };
    this.#state = new InterpreterState(sources, buildOf, branches, semantics, sharedFiles);
  }

  /** Frees the program's values. A program that shares files is also released when the next such program is made. */
  release(): void {
    this.#state.release();
    this.#loadedWithEntry = undefined;
  }

  get isReleased(): boolean {
    return this.#state.isReleased;
  }

  /** The work done so far. It is the same whether or not files are shared. */
  get steps(): number {
    return this.#state.steps + this.#state.writeSearchSteps;
  }

  /** A container must call this before it changes a value that it has not made itself, since the value may be shared. */
  willChange(value: Compound): void {
    this.#state.willChange(value);
  }

  get limits(): Limits {
    return this.#state.limits;
  }

  /** The code of installed packages. */
  get installed(): InstalledCode {
    return this.#state.installed;
  }

  /** Every class that loading has defined, in that order. */
  get classes(): readonly ClassValue[] {
    return this.#state.classes;
  }

  /** Every file that loading has met, the entry point first. */
  get files(): LoadedFile[] {
    return [...this.#state.files.values()];
  }

  /** The file of the innermost function that is running, or else the file that is loading. */
  get runningFile(): SourceFile | undefined {
    const [callee] = this.#state.calls.at(-1)?.roots ?? [];
    return (is(callee, "function") ? callee.scope.file : this.#state.loading.at(-1))?.source;
  }

  get loadFailures(): readonly LoadFailure[] {
    return this.#state.failures;
  }

  /** The undefined arguments that packages were handed. The container's own decorators are among the callees. */
  get undefinedArguments(): readonly UndefinedArgument[] {
    return this.#state.undefinedArguments;
  }

  /** Whether the call that is being made at this place runs code which cannot be read, and may be the user's own. */
  callsUnreadOwnCodeAt(site: Site): boolean {
    return this.#state.unreadOwnCall === site;
  }

  /** Whether start-up's own code ran out of steps, so that functions which it calls may seem never to be called. */
  get wasCutShort(): boolean {
    return this.#state.budget.hasCutStartUp;
  }

  /** Where a file is loaded by a path that is computed. */
  get computedLoads(): readonly Site[] {
    return this.#state.computedLoads;
  }

  /** Whether evaluation may have looked at files that no import leads to. */
  get mayReadUnimportedFiles(): boolean {
    return this.#state.computedLoads.length > 0 || this.#state.unimportedFiles.wereRead;
  }

  /** The unknown condition under which the current code runs. */
  get assumption(): Assumption | undefined {
    return this.#state.assumption;
  }

  /** How the current code was reached. */
  get control(): Control {
    const { isAfterAwait, isErrorCaught, isErrorSwallowed, callback, loading, owner } = this.#state;
    return { isAfterAwait, isErrorCaught, isErrorSwallowed, callback, loading, declaring: owner };
  }

  /** Adds to the behaviour of the packages that a container models. */
  model(api: ModelledApi): void {
    this.#state.api = { ...this.#state.api, ...api };
  }

  /** Loads a file. `orderAssumption` says why its place in the order is a guess, if it is. */
  load(file: SourceFile, orderAssumption?: Assumption): void {
    this.assumeLoadOrder(orderAssumption);
    this.#state.tasks.complete(() => void loadFile(this.#state, this.#state.fileOf(file)), true);
  }

  /** Loads an entry point after the files that its command preloads. It is the first of `files` all the same. */
  loadEntry(entry: SourceFile, preloads: SourceFile[]): void {
    this.#state.fileOf(entry);
    for (const file of [...preloads, entry]) this.load(file);
    this.#loadedWithEntry = new Set([...this.#state.files.keys()].filter((file) => this.hasLoaded(file)));
  }

  /**
   * Runs `start`, which loads an entry file. Gives whether that file's own code ran, and left all that its imports had
   * made as it was.
   */
  leavesImportsUnchanged(entry: SourceFile, start: () => void): boolean {
    const watched: InterpreterState["watched"] = (this.#state.watched = { file: entry });
    start();
    this.#state.watched = undefined;
    return !!watched.effects?.areHarmless;
  }

  /** Whether a file had loaded by the time that the entry point had, if only through an `import()`. */
  wasLoadedWithEntry(file: SourceFile): boolean {
    return !!this.#loadedWithEntry?.has(file);
  }

  /** Says why the order of the files that load from now on is a guess. */
  assumeLoadOrder(assumption: Assumption | undefined): void {
    this.#state.orderAssumption = assumption;
  }

  hasLoaded(file: SourceFile): boolean {
    return this.#state.files.get(file)?.state === "done";
  }

  hasCalled(syntax: FunctionSyntax): boolean {
    return this.#state.called.has(syntax);
  }

  /** Runs an action as code that runs only if the assumption holds. */
  assuming<Result>(assumption: Assumption | undefined, action: () => Result): Result {
    return this.#state.assuming(assumption, action);
  }

  /** Runs an action as if nothing had led to it: under no condition, and within no call. */
  inFreshContext<Result>(action: () => Result): Result {
    return this.#state.inFreshContext(action);
  }

  /** As `inFreshContext`, for constructors and hooks. Most of what those compute is no wiring, so it is given up sooner. */
  creating<Result>(action: () => Result): Result {
    const state = this.#state;
    const { unescapedInstances } = state;
    state.unescapedInstances = new Set();
    const result = this.inFreshContext(action);
    state.unescapedInstances = unescapedInstances;
    return result;
  }

  /** Runs an action whose outcome is of no use unless it is whole. After a stop at any limit, no further code is followed. */
  untilFirstStop<Result>(action: () => Result): Result {
    return this.#state.budget.untilFirstStop(action);
  }

  /** Runs an action whose steps do not count against the call around it. */
  withFreshBudget<Result>(action: () => Result): Result {
    return this.#state.withFreshBudget(action);
  }

  /** Calls a function, runs the background work that it starts, and gives the value of its promise. */
  call(callee: Value, args: Value[], site: Site, self?: Value): Value {
    return this.#state.tasks.complete(() => this.#state.callWith(callee, args, site, self), true);
  }

  /** As `call`, for a caller that goes on at once. Later code may or may not see the writes of the background work. */
  callWithoutWaiting(callee: Value, args: Value[], site: Site, self?: Value): Value {
    return this.#state.tasks.complete(() => this.#state.callWith(callee, args, site, self), false);
  }

  /** Makes a call on behalf of the user's code, with arguments that keep their own places. */
  apply(callee: Value, args: Entry[], site: Site, self?: Value): Value {
    return this.#state.call(callee, args, site, self);
  }

  /** As `call`, for a caller that waits for the promise, and so fails if it is rejected. */
  callAndAwait(callee: Value, args: Value[], site: Site, self?: Value): Value {
    this.#state.awaitedCall = site;
    return this.call(callee, args, site, self);
  }

  /** What `await` gives for a value. */
  awaited(promise: Value): Value {
    return this.#state.tasks.complete(() => promise, true);
  }

  member(holder: Value, key: string, site: Site): Value {
    return memberOf(this.#state, holder, key, { site });
  }

  setMember(holder: Value, key: string, value: Value, site: Site): void {
    setMember(this.#state, holder, key, value, site);
  }

  construct(callee: Value, args: Value[], site: Site): Value {
    return this.#state.tasks.complete(() => construct(this.#state, callee, entriesAt(site, args), site), false);
  }

  /** An instance on which no constructor has run. */
  emptyInstance(owner: ClassValue): ObjectValue {
    return this.#state.emptyInstance(owner);
  }

  /** Runs the constructors of `owner` on an instance, and gives what `new` would. `onFunction` hears of each closure made. */
  initialise(
    owner: ClassValue,
    instance: ObjectValue,
    args: Value[],
    onFunction: (made: FunctionValue) => void,
  ): Value {
    const outer = this.#state.onFunction;
    this.#state.onFunction = onFunction;
    const run = (): Value => initialise(this.#state, owner, instance, entriesAt(owner.site, args), owner.site);
    const result = this.#state.tasks.complete(run, false);
    this.#state.onFunction = outer;
    return result;
  }

  evaluate(node: Expression, scope: Scope): Value {
    return this.#state.evaluate(node, scope);
  }

  applyDecorator(decorator: Value, target: Decorated, site: Site): void {
    applyDecorator(this.#state, decorator, target, site);
  }

  /** The value that decorator metadata would hold for a type. */
  emittedType(type: TypeSyntax | undefined, scope: Scope): Value {
    return emittedType(this.#state, type, scope);
  }

  /** A value's own enumerable properties, or nothing if they are not known. */
  ownProperties(value: Value, site: Site): [string, Entry][] | undefined {
    return ownProperties(this.#state, value, site);
  }

  /** `Object.assign(target, source)`. */
  copyProperties(target: ObjectValue, source: Value, site: Site): void {
    copyProperties(this.#state, target, source, site);
  }

  /** The scope of a file's top level. */
  scopeOf(file: SourceFile): Scope {
    const loaded = this.#state.fileOf(file);
    loaded.wasReadEarly ||= loaded.state !== "done";
    return loaded.scope;
  }

  /** The value of a file's top-level name, once that file has loaded. */
  valueOf(file: SourceFile, name: string): Value {
    return declaredValue(this.#state, this.#state.fileOf(file), name)?.value;
  }

  /** The value of a name in a scope, if it is set by now. Unlike evaluating the name, this has no effect. */
  peek(name: string, scope: Scope): Value {
    return peek(this.#state, name, scope);
  }
}

interface Control {
  isAfterAwait: boolean;
  /** Whether an exception here would be caught, or would only reject a promise. */
  isErrorCaught: boolean;
  /** Whether an exception here would reach a `catch` block that neither throws nor exits. */
  isErrorSwallowed: boolean;
  /** The innermost run of a callback that a promise or a package calls later. */
  callback?: { args: Value[] };
  /** The files that are loading, the entry point first. */
  loading: readonly LoadedFile[];
  /** The class or variable that is being declared at a file's top level. */
  declaring?: string;
}

import { LIMITS } from "../../base/limits.js";
import { memoize } from "../../base/memoize.js";
import type { Site } from "../../base/site.js";
import type { FunctionSyntax } from "../../facts/syntax.js";
import type { FunctionKind, InterpreterState } from "../evaluate/state.js";
import type { SourceFile } from "../files/source-file.js";
import { prototypeOf } from "../values/classes.js";
import type { LoadedFile } from "../values/loaded-file.js";
import type { Scope } from "../values/scope.js";
import type { ClassValue, FunctionValue, Value } from "../values/value.js";

/** Asks a program something. It must have no effect that a second asking would change. */
export type Probe = (state: InterpreterState) => unknown;

/** The answer of a probe for a name that is not set yet. */
export const UNSET = Symbol("unset");

/**
 * A class's emitted type that names another file's declaration. It is the usual early read in a ring of imports, and no
 * code reads it while files load, so each program reads it again and the class is shared all the same.
 */
export interface TypeRead {
  declaredIn: SourceFile;
  probe: Probe;
  /** The probe's answer when the type was last read. */
  seen: unknown;
  readAgain(state: InterpreterState): void;
}

/** The counts by which the effects of a file's statements are told from those of the files before it. */
function countsOf(state: InterpreterState) {
  const { steps, writeSearchSteps, classes } = state;
  return { steps, writeSearchSteps, classes: classes.length };
}

/** These lists grow only by what depends on the order of loading, or is not recorded. */
export function unrecordedCountOf(state: InterpreterState): number {
  const { files, failures, undefinedArguments, computedLoads, limits } = state;
  return files.size + failures.length + undefinedArguments.length + computedLoads.length + limits.stops.length;
}

/**
 * One run of a file's top-level statements: the values that it made, all that it asked of its program, and its effects
 * on that program. Another program that gives the same answers takes the values, and repeats the effects.
 */
export class Recording {
  readonly scope: Scope;
  /** The recordings whose values this one has read, and those that have read this one's. */
  readonly dependencies = new Set<Recording>();
  readonly dependents: Recording[] = [];
  /** The number of the last program that changed a value which this recording made, or may have read. */
  changedIn?: number;

  readonly #probes = new Map<unknown, { probe: Probe; answer: unknown }>();
  /** These are asked last, since a container may take note of the question. */
  readonly #apiProbes = new Map<unknown, { probe: Probe; answer: unknown }>();
  /** For each function that evaluation asked about: whether it was of the kind before the statements ran. */
  readonly #kinds = new Map<FunctionKind, Map<FunctionSyntax, boolean>>();
  readonly #effects: ((state: InterpreterState) => void)[] = [];
  readonly #typeReads: TypeRead[] = [];
  /** The values that only the effects hold. */
  readonly #kept: Value[] = [];
  readonly #conditions: Site[] = [];
  readonly #externalKeys = new Set<string>();
  readonly #readForValues = new Set<SourceFile>();
  readonly #called = new Set<FunctionSyntax>();
  #functions: FunctionValue[];
  #classes: ClassValue[] = [];
  #readOnLoad: Set<SourceFile>;
  /** While the statements run, the program's counts at their start. Afterwards, how much they added. */
  readonly #counts: ReturnType<typeof countsOf>;
  #unrecordedCount: number;

  constructor(
    readonly file: LoadedFile,
    state: InterpreterState,
  ) {
    this.scope = file.scope;
    this.#functions = [...file.functions];
    this.#readOnLoad = file.readOnLoad;
    this.#counts = countsOf(state);
    this.#unrecordedCount = unrecordedCountOf(state);
  }

  hasAsked(question: unknown): boolean {
    return this.#probes.has(question) || this.#apiProbes.has(question);
  }

  noteAnswer(question: unknown, probe: Probe, answer: unknown): void {
    this.#probes.set(question, { probe, answer });
  }

  noteApiAnswer(question: unknown, probe: Probe, answer: unknown): void {
    this.#apiProbes.set(question, { probe, answer });
  }

  noteKind(kind: FunctionKind, syntax: FunctionSyntax, isKnown: boolean): void {
    const answers = memoize(this.#kinds, kind, () => new Map<FunctionSyntax, boolean>());
    if (!answers.has(syntax)) answers.set(syntax, isKnown);
  }

  noteEffect(effect: (state: InterpreterState) => void, kept: Value[] = []): void {
    this.#effects.push(effect);
    this.#kept.push(...kept);
  }

  /** Evaluation has followed every arm of the condition at this place. */
  noteCondition(site: Site): void {
    this.#conditions.push(site);
  }

  /** Evaluation has looked for a value that the user's code stored on a global or on a package's object. */
  noteExternalKey(key: string): void {
    this.#externalKeys.add(key);
  }

  noteReadOnLoad(file: SourceFile): void {
    this.#readForValues.add(file);
  }

  noteCall(syntax: FunctionSyntax): void {
    this.#called.add(syntax);
  }

  noteFunction(made: FunctionValue): void {
    if (!this.#called.has(made.syntax)) this.#functions.push(made);
  }

  /** Reads an emitted type, whose effects are no part of the recording. */
  readType(state: InterpreterState, read: Omit<TypeRead, "seen">): void {
    const before = unrecordedCountOf(state);
    state.recording = undefined;
    read.readAgain(state);
    state.recording = this;
    this.#unrecordedCount += unrecordedCountOf(state) - before;
    this.#typeReads.push({ seen: read.probe(state), ...read });
  }

  /** Ends the recording. It gives all that the statements have left behind, or nothing if that cannot be replayed. */
  finish(state: InterpreterState): object[] | undefined {
    if (unrecordedCountOf(state) !== this.#unrecordedCount || state.externalWrites.hasAny(this.#externalKeys))
      return undefined;
    const counts = this.#counts;
    this.#classes = state.classes.slice(counts.classes);
    counts.steps = state.steps - counts.steps;
    counts.writeSearchSteps = state.writeSearchSteps - counts.writeSearchSteps;
    this.#functions = this.#functions.filter(({ syntax }) => !this.#called.has(syntax));
    // A prototype that a later program made on first use would belong to no recording.
    for (const owner of this.#classes) prototypeOf(owner);
    return [this.scope, this.#classes, this.#functions, this.#kept];
  }

  /** Whether the file's statements would go just as they did, if they were run now. */
  holdsIn(state: InterpreterState): boolean {
    const { steps, writeSearchSteps } = this.#counts;
    const isUnchanged =
      state.budget.allows(steps) &&
      (writeSearchSteps === 0 ||
        state.writeSearchSteps + writeSearchSteps <= LIMITS.writeSearchStepsPerApplication.most) &&
      !state.externalWrites.hasAny(this.#externalKeys) &&
      !state.branches.choosesAtAny(this.#conditions);
    if (!isUnchanged) return false;
    for (const [kind, answers] of this.#kinds)
      for (const [syntax, isKnown] of answers) if (state[kind].has(syntax) !== isKnown) return false;
    for (const { probe, answer } of this.#probes.values()) if (probe(state) !== answer) return false;
    for (const { probe, answer } of this.#apiProbes.values()) if (probe(state) !== answer) return false;
    return true;
  }

  /** Does to a program all that running the file's statements would. */
  replay(state: InterpreterState): void {
    const { file } = this;
    file.scope = this.scope;
    file.functions.length = 0;
    for (const made of this.#functions) if (!state.called.has(made.syntax)) made.scope.file.functions.push(made);
    for (const syntax of this.#called) state.called.add(syntax);
    for (const owner of this.#classes) {
      state.classes.push(owner);
      owner.scope.file.classes.push(owner);
    }
    for (const effect of this.#effects) effect(state);
    state.steps += this.#counts.steps;
    state.writeSearchSteps += this.#counts.writeSearchSteps;
    this.#replayTypeReads(state);
  }

  #replayTypeReads(state: InterpreterState): void {
    const { file } = this;
    const isAsLastRead = ({ probe, seen }: TypeRead): boolean => seen !== UNSET && probe(state) === seen;
    if (!this.#typeReads.every(isAsLastRead)) {
      file.readOnLoad = this.#readOnLoad = new Set(this.#readForValues);
      for (const read of this.#typeReads) {
        if (isAsLastRead(read)) file.readOnLoad.add(read.declaredIn);
        else {
          read.readAgain(state);
          read.seen = read.probe(state);
        }
      }
    }
    file.readOnLoad = this.#readOnLoad;
  }
}

import { LIMITS } from "../../base/limits.js";
import { memoize } from "../../base/memoize.js";
import type { Build } from "../../toolchain/build.js";
import type { InterpreterState } from "../evaluate/state.js";
import type { Target } from "../files/names.js";
import type { SourceFile } from "../files/source-file.js";
import { LoadedFile } from "../values/loaded-file.js";
import type { Value } from "../values/value.js";
import { isImmutable, placesBelow, snapshotOf } from "./heap.js";
import { Recording, UNSET, type Probe } from "./recording.js";

/**
 * Lets one program after another take over the values that a file's statements made, in place of running them again.
 * The programs must have the same sources and the same container. Only the latest may be used: each change that it
 * makes to a shared value is undone when the next begins.
 */
export class SharedFiles {
  /** One value for each export of a package, and for each import that could not be followed, in all of the programs. */
  readonly externalImports = new Map<Target, { value: Value } | undefined>();
  readonly unknownImports = new Map<string, Value>();
  /** How many files the latest program has taken over. */
  replayed = 0;

  readonly #filesByTraits = new Map<string, Map<SourceFile, LoadedFile>>();
  readonly #filesByBuild = new WeakMap<Build, Map<SourceFile, LoadedFile>>();
  /** A recording whose values turned out to be tied to their program leaves a gap, so that it is not tried for ever. */
  readonly #recordings = new Map<LoadedFile, (Recording | undefined)[]>();
  readonly #owners = new Map<object, Recording>();
  /** For each shared place that the latest program has changed, the way to put it back. */
  readonly #undo = new Map<object, () => void>();
  #program = 0;
  #latest?: InterpreterState;

  /** Ends the program before, and lets `state` use the files. */
  begin(state: InterpreterState): void {
    this.#latest?.release();
    for (const undo of [...this.#undo.values()].reverse()) undo();
    this.#undo.clear();
    this.#latest = state;
    this.#program++;
    this.replayed = 0;
  }

  /** Shared values name their file, so each program gets the same object for it. */
  fileOf(source: SourceFile, build: Build): LoadedFile {
    const files = memoize(this.#filesByBuild, build, () =>
      memoize(this.#filesByTraits, JSON.stringify(build), () => new Map<SourceFile, LoadedFile>()),
    );
    const known = files.get(source);
    known?.reset();
    return known ?? memoize(files, source, () => new LoadedFile(source, build));
  }

  isShared(place: object): boolean {
    return this.#owners.has(place);
  }

  /** Takes over the outcome of a file's statements if a recording of them holds, and else calls `run`. */
  runStatements(state: InterpreterState, file: LoadedFile, run: () => void): void {
    // A package keeps state for each program, such as the names that its decorators have recorded.
    if (file.wasReadEarly || file.source.isInstalled || !state.isAtRest) return run();
    const recordings = memoize(this.#recordings, file, () => []);
    const known = recordings.find((each) => each && each.changedIn !== this.#program && each.holdsIn(state));
    if (known) {
      this.replayed++;
      return known.replay(state);
    }
    if (recordings.length >= LIMITS.recordings.most) return run();
    const recording = (state.recording = new Recording(file, state));
    run();
    const roots = state.recording && recording.finish(state);
    state.recording = undefined;
    if (roots) recordings.push(this.#keep(recording, roots));
  }

  #keep(recording: Recording, roots: object[]): Recording | undefined {
    const places = placesBelow(roots, recording.scope, (place) => this.#owners.has(place));
    if (!places) return undefined;
    for (const place of places) this.#owners.set(place, recording);
    for (const { dependents } of recording.dependencies) dependents.push(recording);
    return recording;
  }

  /** Notes that the statements being recorded depend on a name of another file. `probe` gives its value, or `UNSET`. */
  noteRead(state: InterpreterState, question: unknown, probe: Probe): void {
    const { recording } = state;
    if (!recording || recording.hasAsked(question)) return;
    const answer = probe(state) as Value | typeof UNSET;
    recording.noteAnswer(question, probe, answer);
    if (answer === UNSET || isImmutable(answer)) return;
    const owner = this.#owners.get(answer as object);
    if (owner && owner.changedIn !== this.#program) recording.dependencies.add(owner);
    else state.stopRecording();
  }

  /** Once a shared place has changed, no file that may read it is taken over by this program. */
  willChange(state: InterpreterState, place: object): void {
    const owner = this.#owners.get(place);
    if (!owner) return;
    state.stopRecording();
    memoize(this.#undo, place, () => snapshotOf(place));
    // The list grows as it is read.
    const readers = [owner];
    for (const reader of readers) {
      if (reader.changedIn === this.#program) continue;
      reader.changedIn = this.#program;
      for (const dependent of reader.dependents) readers.push(dependent);
    }
  }
}

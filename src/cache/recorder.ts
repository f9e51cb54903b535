import type { FileFacts } from "../facts/file-facts.js";
import { digestOf } from "../workspace/cache-folder.js";
import type { DirectoryEntry, FileSystem } from "../workspace/file-system.js";
import type { FactsStore } from "./facts-store.js";
import {
  failureAnswer,
  listingAnswer,
  settledStamp,
  type FileState,
  type Observations,
  type ObservedFile,
} from "./observations.js";
import { StoredFacts } from "./stored-facts.js";

/** No file system gives this, so observations that hold it never hold again. */
const CHANGED_MEANWHILE = "changed during the run";

/** A file system that notes every answer it gives, and that derives from a file only what its store lacks. */
export class Recorder implements FileSystem {
  readonly #listings = new Map<string, string>();
  readonly #files = new Map<string, ObservedFile>();
  readonly #realPaths = new Map<string, string>();

  constructor(
    private inner: FileSystem,
    private readonly store: FactsStore,
  ) {}

  get observations(): Observations {
    return { listings: [...this.#listings], files: [...this.#files.values()], realPaths: [...this.#realPaths] };
  }

  /** Goes on for another run, which asks for the facts again but remembers the other answers. */
  continueWith(inner: FileSystem): void {
    this.inner = inner;
    for (const { path, partsRead } of this.#files.values()) if (partsRead) this.#files.delete(path);
  }

  hasSeen(file: string): boolean {
    return this.#files.has(file);
  }

  list(directory: string): DirectoryEntry[] {
    return noting(this.#listings, directory, () => this.inner.list(directory), listingAnswer);
  }

  realPath(path: string): string {
    return noting(this.#realPaths, path, () => this.inner.realPath(path), String);
  }

  read(file: string): Buffer {
    const { bytes, state } = this.#read(file, settledStamp(this.inner, file));
    this.#note(file, state);
    return bytes;
  }

  derived<Value>(file: string, derive: (bytes: Buffer) => Value): Value {
    const stamp = settledStamp(this.inner, file);
    const known = this.store.stateOf(file);
    const { bytes, state } =
      stamp !== undefined && stamp === known?.stamp ? { bytes: undefined, state: known } : this.#read(file, stamp);
    let stored = this.store.find(file, state.digest);
    try {
      stored ??= StoredFacts.of(derive(bytes ?? this.read(file)) as FileFacts);
    } finally {
      this.#note(file, state, stored?.partsRead);
    }
    this.store.set(file, state, stored);
    return stored.facts as Value;
  }

  #read(file: string, stamp: string | undefined): { bytes: Buffer; state: FileState } {
    try {
      const bytes = this.inner.read(file);
      return { bytes, state: { digest: digestOf(bytes), stamp } };
    } catch (error) {
      this.#note(file, { digest: failureAnswer(error) });
      throw error;
    }
  }

  /** Without `partsRead` the whole text counts, from then on. */
  #note(path: string, { digest, stamp }: FileState, partsRead?: number[]): void {
    const before = this.#files.get(path);
    if (!before) this.#files.set(path, { path, digest, stamp, partsRead });
    else if (before.digest !== digest) this.#files.set(path, { path, digest: CHANGED_MEANWHILE });
    else if (!partsRead) before.partsRead = undefined;
  }
}

function noting<Answer>(
  answers: Map<string, string>,
  resolveCall: string,
  ask: () => Answer,
  describe: (answer: Answer) => string,
): Answer {
  const note = (text: string): unknown =>
    answers.set(resolveCall, (answers.get(resolveCall) ?? text) === text ? text : CHANGED_MEANWHILE);
  try {
    const answer = ask();
    note(describe(answer));
    return answer;
  } catch (error) {
    note(failureAnswer(error));
    throw error;
  }
}

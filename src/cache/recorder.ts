import type { FileFacts } from "../facts/file-facts.js";
import { digestOf } from "../workspace/cache-folder.js";
import type { DirectoryEntry, FileSystem } from "../workspace/file-system.js";
import type { FactsStore } from "./facts-store.js";
import { failureAnswer, listingAnswer, settledStamp, type FileState, type Observations } from "./observations.js";
import { StoredFacts } from "./stored-facts.js";

/** No file system gives this, so observations that hold it never hold again. */
const CHANGED_MEANWHILE = "changed during the run";

/** A file system that notes every answer it gives, and that derives from a file only what its store lacks. */
export class Recorder implements FileSystem {
  readonly #listings = new Map<string, string>();
  readonly #files = new Map<string, FileState>();
  readonly #readAsText = new Set<string>();
  readonly #partsRead = new Map<string, number[]>();
  readonly #realPaths = new Map<string, string>();

  constructor(
    private readonly inner: FileSystem,
    private readonly store: FactsStore,
  ) {}

  get observations(): Observations {
    const files = [...this.#files].map(([path, state]) => {
      const partsRead = this.#readAsText.has(path) ? undefined : this.#partsRead.get(path);
      return { path, state, analysed: partsRead && { digest: state.digest, partsRead: [...partsRead] } };
    });
    return { listings: [...this.#listings], files, realPaths: [...this.#realPaths] };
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
    this.#readAsText.add(file);
    return this.#read(file, settledStamp(this.inner, file)).bytes;
  }

  derived<Value>(file: string, derive: (bytes: Buffer) => Value): Value {
    const stamp = settledStamp(this.inner, file);
    const known = this.store.stateOf(file);
    const { bytes, state } =
      stamp !== undefined && stamp === known?.stamp ? { bytes: undefined, state: known } : this.#read(file, stamp);
    this.#note(file, state);
    const stored = this.store.find(file, state.digest) ?? StoredFacts.of(derive(bytes ?? this.read(file)) as FileFacts);
    this.store.set(file, state, stored);
    this.#partsRead.set(file, stored.partsRead);
    return stored.facts as Value;
  }

  #read(file: string, stamp: string | undefined): { bytes: Buffer; state: FileState } {
    try {
      const bytes = this.inner.read(file);
      const state = { digest: digestOf(bytes), stamp };
      this.#note(file, state);
      return { bytes, state };
    } catch (error) {
      this.#note(file, { digest: failureAnswer(error) });
      throw error;
    }
  }

  #note(file: string, state: FileState): void {
    const before = this.#files.get(file) ?? state;
    this.#files.set(file, before.digest === state.digest ? state : { digest: CHANGED_MEANWHILE });
  }
}

function noting<Answer>(
  answers: Map<string, string>,
  question: string,
  ask: () => Answer,
  describe: (answer: Answer) => string,
): Answer {
  const note = (text: string): unknown =>
    answers.set(question, (answers.get(question) ?? text) === text ? text : CHANGED_MEANWHILE);
  try {
    const answer = ask();
    note(describe(answer));
    return answer;
  } catch (error) {
    note(failureAnswer(error));
    throw error;
  }
}

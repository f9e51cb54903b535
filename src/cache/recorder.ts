import { digestOf } from "../workspace/fs/cache-folder.js";
import { isTypeScript, type DirectoryEntry, type FileSystem } from "../workspace/fs/file-system.js";
import { findMergeBase, type MergeBase } from "../workspace/git/merge-base.js";
import {
  failureAnswer,
  ignoredAnswer,
  listingAnswer,
  settledStamp,
  type Observations,
  type ObservedFile,
} from "./observations.js";

/** No file system gives this, so observations that hold it never hold again. */
const CHANGED_MEANWHILE = "changed during the run";

/** A file system that notes every answer it gives. */
export class Recorder implements FileSystem {
  readonly #listings = new Map<string, string>();
  readonly #files = new Map<string, ObservedFile>();
  readonly #realPaths = new Map<string, string>();
  readonly #ignored = new Map<string, string>();
  #mergeBase: Observations["mergeBase"];
  #isAnalysing = true;

  constructor(public inner: FileSystem) {}

  get observations(): Observations {
    return {
      listings: [...this.#listings],
      files: [...this.#files.values()],
      realPaths: [...this.#realPaths],
      ignored: [...this.#ignored],
      mergeBase: this.#mergeBase,
    };
  }

  /** Prepares for another run, which reads the source files again and keeps all other answers. */
  continueWith(inner: FileSystem): void {
    this.inner = inner;
    this.#isAnalysing = true;
    for (const { path, isSource } of this.#files.values()) if (isSource) this.#files.delete(path);
  }

  /**
   * Gives the answers that the analysis rests on. TypeScript that is read from now on is only quoted or edited, so it
   * stays source and does not count as settings.
   */
  endAnalysis(): Observations {
    this.#isAnalysing = false;
    const { observations } = this;
    return { ...observations, files: observations.files.map((file) => ({ ...file })) };
  }

  /** Adds the answers on which an earlier run's results rest, where this run has taken those results over. */
  inherit({ listings, files, realPaths, ignored }: Observations): void {
    for (const [path, answer] of listings) noteAnswer(this.#listings, path, answer);
    for (const [path, answer] of realPaths) noteAnswer(this.#realPaths, path, answer);
    for (const [path, answer] of ignored) noteAnswer(this.#ignored, path, answer);
    for (const file of files) this.note(file);
  }

  list(directory: string): DirectoryEntry[] {
    return noting(this.#listings, directory, () => this.inner.list(directory), listingAnswer);
  }

  realPath(path: string): string {
    return noting(this.#realPaths, path, () => this.inner.realPath(path), String);
  }

  ignoredIn(folder: string): string[] | undefined {
    return noting(this.#ignored, folder, () => this.inner.ignoredIn?.(folder), ignoredAnswer);
  }

  /** A ref can move while no file changes, so git's answer is noted too. */
  mergeBase(cwd: string, ref: string): MergeBase {
    try {
      const found = findMergeBase(cwd, ref);
      this.#mergeBase = { cwd, ref, answer: found.commit };
      return found;
    } catch (error) {
      this.#mergeBase = { cwd, ref, answer: failureAnswer(error) };
      throw error;
    }
  }

  read(path: string): Buffer {
    const stamp = settledStamp(this.inner, path);
    try {
      const bytes = this.inner.read(path);
      const isSource = (!this.#isAnalysing && isTypeScript(path)) || undefined;
      this.note({ path, digest: digestOf(bytes), stamp, isSource });
      return bytes;
    } catch (error) {
      this.note({ path, digest: failureAnswer(error) });
      throw error;
    }
  }

  /** Once a file is noted without `partsRead`, its whole text counts. A package.json that is also imported stays settings. */
  note(file: ObservedFile): void {
    const { path, digest, partsRead } = file;
    const before = this.#files.get(path);
    if (!before) this.#files.set(path, file);
    else if (before.digest !== digest) this.#files.set(path, { path, digest: CHANGED_MEANWHILE });
    else if (!partsRead) Object.assign(before, { partsRead, isSource: before.isSource && file.isSource });
  }
}

function noting<Answer>(
  answers: Map<string, string>,
  path: string,
  ask: () => Answer,
  describe: (answer: Answer) => string,
): Answer {
  try {
    const answer = ask();
    noteAnswer(answers, path, describe(answer));
    return answer;
  } catch (error) {
    noteAnswer(answers, path, failureAnswer(error));
    throw error;
  }
}

function noteAnswer(answers: Map<string, string>, path: string, text: string): void {
  answers.set(path, (answers.get(path) ?? text) === text ? text : CHANGED_MEANWHILE);
}

import { extractFacts } from "../facts/extract.js";
import type { FileFacts } from "../facts/file-facts.js";
import { digestOf, type CacheFolder } from "../workspace/fs/cache-folder.js";
import { decode } from "../workspace/fs/decode.js";
import { readSource, type FileSystem } from "../workspace/fs/file-system.js";
import type { Workspace } from "../workspace/workspace.js";
import { FactsStore } from "./facts-store.js";
import { compareVersions } from "./inert-edits.js";
import { failureAnswer, settledStamp, type FileState, type ObservedFile } from "./observations.js";
import { StoredFacts } from "./stored-facts.js";

/** Gives each file's facts, and parses only contents that it has not seen. */
export class CachedFacts {
  readonly #saved: FactsStore;
  /** The facts of unsaved texts stay in memory. */
  readonly #unsaved = new FactsStore(undefined, "");
  readonly #asked = new Set<string>();

  constructor(folder: CacheFolder | undefined, key: string) {
    this.#saved = new FactsStore(folder, key);
  }

  /** A file that cannot be read gives a notice in `workspace`. `observe` is told the file's state, or the failure. */
  get(
    file: string,
    fileSystem: FileSystem,
    workspace: Workspace,
    observe?: (observed: ObservedFile) => void,
  ): StoredFacts | undefined {
    this.#asked.add(file);
    const store = this.#storeFor(file, fileSystem);
    const [stamp, known] = [settledStamp(fileSystem, file), store.stateOf(file)];
    let state: FileState | undefined = stamp !== undefined && stamp === known?.stamp ? known : undefined;
    let bytes: Buffer | undefined;
    try {
      if (!state) state = { digest: digestOf((bytes = readSource(fileSystem, file))), stamp };
    } catch (error) {
      observe?.({ path: file, digest: failureAnswer(error), isSource: true });
      return void workspace.noticeUnreadable(file, error);
    }
    // Should the parser throw, a watch must still wait for a change to this file.
    let stored = store.find(file, state.digest);
    try {
      stored ??= StoredFacts.of(extractFacts(file, decode(bytes!)));
    } finally {
      observe?.({ path: file, ...state, isSource: true, partsRead: stored?.partsRead });
    }
    // A view without stamps does not erase the stamp of a known content.
    if (stamp !== undefined || state.digest !== known?.digest) store.set(file, state, stored);
    return stored;
  }

  /** The facts of a file in another commit. Most files are the same there, and the others are not worth storing. */
  borrow(file: string, workspace: Workspace): FileFacts | undefined {
    let bytes: Buffer;
    try {
      bytes = readSource(workspace.fileSystem, file);
    } catch (error) {
      return void workspace.noticeUnreadable(file, error);
    }
    return this.#saved.find(file, digestOf(bytes))?.copy().facts ?? extractFacts(file, decode(bytes));
  }

  /** If the edit to a file cannot change the report, `observed` is updated to the file as it now is. */
  acceptIfInert(observed: ObservedFile, fileSystem: FileSystem, isShown: boolean): boolean {
    const { path, partsRead, analysedAs = observed.digest } = observed;
    const before = partsRead && (this.#unsaved.find(path, analysedAs) ?? this.#saved.find(path, analysedAs));
    if (!before) return false;
    const stamp = settledStamp(fileSystem, path);
    let bytes: Buffer;
    try {
      bytes = readSource(fileSystem, path);
    } catch {
      // The analysis will say why.
      return false;
    }
    const [state, after] = [{ digest: digestOf(bytes), stamp }, StoredFacts.of(extractFacts(path, decode(bytes)))];
    const difference = compareVersions(before, after, partsRead);
    const isInert = difference === "same" || (difference === "moved" && !isShown);
    if (isInert) Object.assign(observed, state, { analysedAs });
    // The run that follows need not parse the file again.
    else this.#storeFor(path, fileSystem).set(path, state, after);
    return isInert;
  }

  /** Files that were not asked for are kept if `exists` says so. */
  save(exists: (file: string) => boolean): void {
    this.#saved.save((file) => this.#asked.has(file) || exists(file));
  }

  close(): void {
    this.#saved.close();
  }

  #storeFor(file: string, { unsaved }: FileSystem): FactsStore {
    return unsaved?.has(file) ? this.#unsaved : this.#saved;
  }
}

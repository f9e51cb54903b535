import { watch, type FSWatcher } from "node:fs";
import { InputError } from "../../base/input-error.js";

/** An editor saves in several steps, and a checkout changes many files. */
const SETTLE_MS = 20;

/** Watches a changing set of folders, each without its subfolders. */
export class FolderWatcher {
  #watchers: FSWatcher[] = [];
  readonly #changed = new Set<string>();
  #timer?: NodeJS.Timeout;
  #wake?: () => void;

  /** Each is watched afresh, since a folder may have been replaced by another of its name. */
  watch(folders: Iterable<string>): void {
    const old = this.#watchers;
    this.#watchers = [...folders].flatMap((folder) => this.#open(folder) ?? []);
    for (const watcher of old) watcher.close();
  }

  /** Waits until changes have come and settled, and gives the folders that had them. */
  async changes(): Promise<string[]> {
    await new Promise<void>((done) => (this.#wake = done));
    const changed = [...this.#changed];
    this.#changed.clear();
    return changed;
  }

  close(): void {
    clearTimeout(this.#timer);
    this.watch([]);
  }

  #open(folder: string): FSWatcher | undefined {
    const changed = (): void => {
      this.#changed.add(folder);
      clearTimeout(this.#timer);
      this.#timer = setTimeout(() => this.#wake?.(), SETTLE_MS);
    };
    try {
      return watch(folder, changed).on("error", changed);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "ENOSPC" || code === "EMFILE")
        throw new InputError(`${folder}: cannot be watched: the system's limit on watched folders is reached`);
      // A folder that is absent or unreadable is noticed by the watch on its parent.
      return undefined;
    }
  }
}

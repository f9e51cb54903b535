import { watch, type FSWatcher } from "node:fs";
import { InputError } from "../config/input-error.js";

/** An editor saves in several steps, and a checkout changes many files. */
const SETTLE_MS = 20;

/** Watches a changing set of folders, each without its subfolders. */
export class FolderWatcher {
  #watchers: FSWatcher[] = [];
  #timer?: NodeJS.Timeout;

  constructor(private readonly onChange: () => void) {}

  /** Each is watched afresh, since a folder may have been replaced by another of its name. */
  watch(folders: Iterable<string>): void {
    const old = this.#watchers;
    this.#watchers = [...folders].flatMap((folder) => this.#open(folder) ?? []);
    for (const watcher of old) watcher.close();
  }

  close(): void {
    clearTimeout(this.#timer);
    this.watch([]);
  }

  #open(folder: string): FSWatcher | undefined {
    const changed = (): void => {
      clearTimeout(this.#timer);
      this.#timer = setTimeout(this.onChange, SETTLE_MS);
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

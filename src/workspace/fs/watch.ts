import { watch, type FSWatcher } from "node:fs";
import { dirname } from "node:path";
import { InputError } from "../../base/input-error.js";

/** An editor saves in several steps, and a checkout changes many files. */
const SETTLE_MS = 20;

/** Watches a changing set of folders, each without its subfolders. A folder may be absent, and appear later. */
export class FolderWatcher {
  #watchers = new Map<string, FSWatcher>();
  #absent: string[] = [];
  readonly #changed = new Set<string>();
  #timer?: NodeJS.Timeout;
  #wake?: () => void;

  /** Each folder is watched afresh, since it may have been replaced by another of its name. */
  watch(folders: Iterable<string>): void {
    const old = this.#watchers;
    this.#watchers = new Map();
    this.#absent = [...folders].filter((folder) => !this.#watchNearest(folder));
    for (const watcher of old.values()) watcher.close();
  }

  /** Waits until changes have come and settled, and gives the folders that had them. */
  async changes(): Promise<string[]> {
    await new Promise<void>((done) => (this.#wake = done));
    this.#absent = this.#absent.filter((folder) => !this.#watchNearest(folder));
    const changed = [...this.#changed];
    this.#changed.clear();
    return changed;
  }

  close(): void {
    clearTimeout(this.#timer);
    this.watch([]);
  }

  /** Watches the folder, or else the nearest above it that is there. Gives whether it is the folder itself. */
  #watchNearest(folder: string): boolean {
    const watcher = this.#watchers.get(folder) ?? this.#open(folder);
    if (watcher) this.#watchers.set(folder, watcher);
    else if (folder !== dirname(folder)) this.#watchNearest(dirname(folder));
    return watcher !== undefined;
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
      return undefined;
    }
  }
}

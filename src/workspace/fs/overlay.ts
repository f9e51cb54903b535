import { basename, dirname } from "node:path";
import { uniqueBy } from "../../base/collections.js";
import { memoize } from "../../base/memoize.js";
import { decode } from "./decode.js";
import { orUndefined, realPathAsFarAsExists, type DirectoryEntry, type FileSystem, type Stamp } from "./file-system.js";

/** A file system with an editor's unsaved texts laid over it, for one check. Their files and folders need not exist. */
export class Overlay implements FileSystem {
  /** By real path. A text that equals its file is left out. */
  readonly unsaved = new Map<string, string>();
  /** By folder, the entries that lead to unsaved files. */
  readonly #added = new Map<string, DirectoryEntry[]>();

  constructor(
    private readonly inner: FileSystem,
    texts: ReadonlyMap<string, string>,
  ) {
    for (const [path, text] of texts) {
      const file = realPathAsFarAsExists(inner, path);
      if (text === orUndefined(() => decode(inner.read(file)))) continue;
      this.unsaved.set(file, text);
      for (let child = file; child !== dirname(child); child = dirname(child)) {
        const kind = child === file ? "file" : "directory";
        memoize(this.#added, dirname(child), () => []).push({ name: basename(child), kind, isLink: false });
      }
    }
  }

  list(directory: string): DirectoryEntry[] {
    const added = this.#added.get(directory);
    if (!added) return this.inner.list(directory);
    const entries = [...(orUndefined(() => this.inner.list(directory)) ?? []), ...added];
    return uniqueBy(entries, ({ name }) => name);
  }

  read(file: string): Buffer {
    const text = this.unsaved.get(file);
    return text === undefined ? this.inner.read(file) : Buffer.from(text);
  }

  /** The stamp of the file on the disk says nothing of its unsaved text. */
  stamp(path: string): Stamp | undefined {
    return this.unsaved.has(path) ? undefined : this.inner.stamp?.(path);
  }

  ignoredIn(folder: string): string[] | undefined {
    return this.inner.ignoredIn?.(folder);
  }

  realPath(path: string): string {
    return this.unsaved.has(path) || this.#added.has(path) ? path : this.inner.realPath(path);
  }
}

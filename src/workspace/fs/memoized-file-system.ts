import type { DirectoryEntry, FileSystem, Stamp } from "./file-system.js";
import { isSourceFile } from "../find-sources.js";
import { memoize } from "../../base/memoize.js";
import { isInside } from "../workspace.js";

/** A view for one check, in which the cache and then the analysis ask about the same thousands of paths. */
export class MemoizedFileSystem implements FileSystem {
  readonly #listings = new Map<string, DirectoryEntry[]>();
  readonly #stamps = new Map<string, Stamp | undefined>();

  readonly #ignored = new Map<string, string[] | undefined>();

  constructor(private readonly inner: FileSystem) {}

  get unsaved(): FileSystem["unsaved"] {
    return this.inner.unsaved;
  }

  list(directory: string): DirectoryEntry[] {
    return memoize(this.#listings, directory, () => this.inner.list(directory));
  }

  stamp(path: string): Stamp | undefined {
    return memoize(this.#stamps, path, () => this.inner.stamp?.(path));
  }

  ignoredIn(folder: string): string[] | undefined {
    return memoize(this.#ignored, folder, () => this.inner.ignoredIn?.(folder));
  }

  read(file: string): Buffer {
    return this.inner.read(file);
  }

  realPath(path: string): string {
    return this.inner.realPath(path);
  }

  /** From now on, all within these folders is asked about anew. A folder may have been replaced as a whole. */
  forget(folders: string[]): void {
    this.#ignored.clear();
    const isWithin = (path: string): boolean => folders.some((folder) => isInside(folder, path));
    for (const path of this.#listings.keys()) if (isWithin(path)) this.#listings.delete(path);
    // Source is known by its real path, but a file of settings may be a link to one in these folders.
    for (const path of this.#stamps.keys()) if (isWithin(path) || !isSourceFile(path)) this.#stamps.delete(path);
  }
}

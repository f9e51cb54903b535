import { basename, dirname, join, relative, resolve } from "node:path";
import {
  disk,
  isTypeScript,
  orUndefined,
  type DirectoryEntry,
  type FileSystem,
  type Stamp,
} from "../fs/file-system.js";
import { Git, type IndexEntry } from "./git.js";
import { memoize } from "../../base/memoize.js";
import { isSettingsFile } from "../settings-files.js";
import { childOf, isInside, toPosix } from "../workspace.js";

/** As on Linux. */
const MOST_LINKS = 40;

/** The source of the files that a commit does not hold. */
interface Untracked {
  fileSystem: FileSystem;
  /** Files and folders that git ignores, and that are to be seen all the same. */
  ignored: string[];
}

/**
 * The files as a commit has them, or as the next will. The files that a commit cannot hold come from the disk:
 * installed packages, a submodule whose commit has not been fetched, and all that lies outside the repository.
 */
export class IndexFileSystem implements FileSystem {
  readonly #entries = new Map<string, IndexEntry>();
  readonly #folders = new Map<string, Set<string>>();
  readonly #blobs = new Map<string, Buffer>();
  /** Starting git is slow, so blobs are read in two lots: the files that a cached check needs, then all source. */
  readonly #lots: IndexEntry[][];
  readonly #disk: FileSystem;
  readonly #ignored: Set<string>;
  /** A file that was asked for, and whose content git could not give. */
  lacking?: string;

  /** `changed` holds the paths that the commit changes. */
  constructor(
    private readonly root: string,
    entries: IndexEntry[],
    changed: ReadonlySet<string>,
    { fileSystem, ignored }: Untracked = { fileSystem: disk, ignored: [] },
  ) {
    this.#disk = fileSystem;
    this.#folders.set(root, new Set());
    this.#add(entries);
    this.#ignored = new Set(ignored.filter((path) => !this.#entries.has(path) && !this.#folders.has(path)));
    for (const path of this.#ignored) this.#addToFolder(path);
    const present = [...this.#entries.values()].filter(({ isSparse, kind }) => !isSparse && kind !== "submodule");
    const source = present.filter(({ path }) => isTypeScript(path));
    this.#lots = [[...present.filter(isSettingsOrLink), ...source.filter(({ path }) => changed.has(path))], source];
  }

  #add(entries: IndexEntry[]): void {
    for (const entry of entries) {
      const inner = entry.kind === "submodule" ? Git.entriesOfSubmodule(entry) : undefined;
      if (inner) this.#add(inner);
      else {
        this.#entries.set(entry.path, entry);
        this.#addToFolder(entry.path);
      }
    }
  }

  #addToFolder(path: string): void {
    const folder = dirname(path);
    if (!this.#folders.has(folder)) this.#addToFolder(folder);
    memoize(this.#folders, folder, () => new Set<string>()).add(basename(path));
  }

  list(directory: string): DirectoryEntry[] {
    const real = this.realPath(directory);
    if (this.#isOnDisk(real)) return this.#disk.list(real);
    if (this.#entries.has(real)) throw fault("ENOTDIR", directory);
    const names = this.#folders.get(real) ?? new Set<string>();
    // A folder that is staged may be gone from the working tree.
    const onDisk = (orUndefined(() => this.#disk.list(real)) ?? []).filter(({ name }) =>
      names.has(name) ? this.#ignored.has(childOf(real, name)) : isNeverStaged(name),
    );
    const staged = [...names].map((name) => childOf(real, name)).filter((path) => !this.#ignored.has(path));
    return [...staged.map((path) => this.#describe(path)), ...onDisk];
  }

  read(file: string): Buffer {
    const real = this.realPath(file);
    if (this.#isOnDisk(real)) return this.#disk.read(real);
    const entry = this.#entries.get(real);
    if (!entry) throw fault(this.#folders.has(real) ? "EISDIR" : "ENOENT", file);
    try {
      return this.#content(entry);
    } catch (error) {
      this.lacking ??= real;
      throw error;
    }
  }

  /** A staged file is tracked, and a tracked file is never ignored. */
  ignoredIn(folder: string): string[] | undefined {
    if (this.#isOnDisk(folder)) return this.#disk.ignoredIn?.(folder);
    return [...this.#ignored].filter((path) => isInside(folder, path)).map((path) => toPosix(relative(folder, path)));
  }

  /** Git has named each content already. */
  stamp(path: string): Stamp | undefined {
    const entry = this.#entries.get(path);
    return entry?.kind === "file" ? { text: entry.objectId, changedAt: 0 } : undefined;
  }

  /** A path that is on the disk but not in the index is real too: the current folder may be one. It holds nothing. */
  realPath(path: string, linksFollowed = 0): string {
    const entry = this.#entries.get(path);
    if (this.#folders.has(path) || (entry && entry.kind !== "link") || dirname(path) === path) return path;
    if (linksFollowed > MOST_LINKS) throw fault("ELOOP", path);
    if (entry) return this.realPath(resolve(dirname(path), this.#content(entry).toString()), linksFollowed + 1);
    const inRealFolder = join(this.realPath(dirname(path), linksFollowed), basename(path));
    if (inRealFolder !== path) return this.realPath(inRealFolder, linksFollowed + 1);
    const real = this.#disk.realPath(path);
    return this.#isOnDisk(path) ? real : path;
  }

  #describe(path: string): DirectoryEntry {
    const isLink = this.#entries.get(path)?.kind === "link";
    return { name: basename(path), kind: isLink ? this.#kindBehind(path) : this.#kindOf(path), isLink };
  }

  #kindOf(real: string): DirectoryEntry["kind"] {
    const entry = this.#entries.get(real);
    if (entry) return entry.kind === "submodule" ? "directory" : "file";
    return this.#folders.has(real) ? "directory" : "broken-link";
  }

  #kindBehind(link: string): DirectoryEntry["kind"] {
    try {
      const real = this.realPath(link);
      if (!this.#isOnDisk(real)) return this.#kindOf(real);
      return this.#disk.list(dirname(real)).find(({ name }) => name === basename(real))?.kind ?? "directory";
    } catch {
      return "broken-link";
    }
  }

  #isOnDisk(real: string): boolean {
    if (!isInside(this.root, real)) return true;
    for (let path = real; path !== this.root; path = dirname(path)) {
      const entry = this.#entries.get(path);
      if (entry) return entry.kind === "submodule";
      if (isNeverStaged(basename(path)) || this.#ignored.has(path)) return true;
    }
    return false;
  }

  #content(entry: IndexEntry): Buffer {
    const { objectId, path } = entry;
    if (!this.#blobs.has(objectId)) {
      const lot = this.#lots.find((each) => each.includes(entry))?.splice(0) ?? [entry];
      for (const git of new Set(lot.map((each) => each.git))) {
        const objectIds = new Set(lot.filter((each) => each.git === git).map((each) => each.objectId));
        for (const [id, blob] of git.blobs([...objectIds])) this.#blobs.set(id, blob);
      }
    }
    const content = this.#blobs.get(objectId);
    if (!content) throw new Error(`git has no content for ${path}`);
    return content;
  }
}

function isNeverStaged(name: string): boolean {
  return name === "node_modules" || name === ".git";
}

function isSettingsOrLink({ path, kind }: IndexEntry): boolean {
  return kind === "link" || isSettingsFile(path);
}

function fault(code: string, path: string): NodeJS.ErrnoException {
  return Object.assign(new Error(`${code}: ${path}`), { code });
}

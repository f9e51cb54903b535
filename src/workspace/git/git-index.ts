import { basename, dirname, join, resolve } from "node:path";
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
import { childOf, isInside } from "../workspace.js";

/** As on Linux. */
const MOST_LINKS = 40;

/**
 * The files as the next commit will have them. The files that a commit cannot hold come from the disk:
 * installed packages, a submodule whose commit has not been fetched, and all that lies outside the repository.
 */
export class IndexFileSystem implements FileSystem {
  readonly #entries = new Map<string, IndexEntry>();
  readonly #folders = new Map<string, Set<string>>();
  readonly #blobs = new Map<string, Buffer>();
  /** Starting git is slow, so blobs are read in two lots: the files that a cached check needs, then all source. */
  readonly #lots: IndexEntry[][];

  /** `changed` holds the paths that the commit changes. */
  constructor(
    private readonly root: string,
    entries: IndexEntry[],
    changed: ReadonlySet<string>,
  ) {
    this.#folders.set(root, new Set());
    this.#add(entries);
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
    if (this.#isOnDisk(real)) return disk.list(real);
    if (this.#entries.has(real)) throw fault("ENOTDIR", directory);
    const names = this.#folders.get(real) ?? new Set<string>();
    const staged = [...names].map((name) => this.#describe(childOf(real, name)));
    return [...staged, ...listIfThere(real).filter(({ name }) => isNeverStaged(name) && !names.has(name))];
  }

  read(file: string): Buffer {
    const real = this.realPath(file);
    if (this.#isOnDisk(real)) return disk.read(real);
    const entry = this.#entries.get(real);
    if (!entry) throw fault(this.#folders.has(real) ? "EISDIR" : "ENOENT", file);
    return this.#content(entry);
  }

  /** A staged file is tracked, and a tracked file is never ignored. */
  ignoredIn(folder: string): string[] | undefined {
    return this.#isOnDisk(folder) ? disk.ignoredIn?.(folder) : [];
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
    const real = disk.realPath(path);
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
      return disk.list(dirname(real)).find(({ name }) => name === basename(real))?.kind ?? "directory";
    } catch {
      return "broken-link";
    }
  }

  #isOnDisk(real: string): boolean {
    if (!isInside(this.root, real)) return true;
    for (let path = real; path !== this.root; path = dirname(path)) {
      const entry = this.#entries.get(path);
      if (entry) return entry.kind === "submodule";
      if (isNeverStaged(basename(path))) return true;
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

/** A folder that is staged may be gone from the working tree. */
function listIfThere(directory: string): DirectoryEntry[] {
  return orUndefined(() => disk.list(directory)) ?? [];
}

function fault(code: string, path: string): NodeJS.ErrnoException {
  return Object.assign(new Error(`${code}: ${path}`), { code });
}

import { basename, dirname, join, relative, sep } from "node:path";
import { isInstalled } from "../base/installed-paths.js";
import { Limits, type LimitName } from "../base/limits.js";
import { InputError } from "../base/input-error.js";
import { decode } from "./fs/decode.js";
import { causeOf, type DirectoryEntry, type FileSystem } from "./fs/file-system.js";
import { objectAt, parseJson, type JsonObject } from "./json.js";
import { memoize } from "../base/memoize.js";
import { compareText, position, siteIn, siteKey, type Notice, type Site } from "../base/site.js";

/** One run's view of the files. A file that cannot be read becomes a notice, and the run goes on. */
export class Workspace {
  readonly #listings = new Map<string, Map<string, DirectoryEntry>>();
  readonly #listingErrors = new Map<string, string>();
  readonly #ancestors = new Map<string, string[]>();
  readonly #displayed = new Map<string, string>();
  readonly #realDirectories = new Map<string, string>();
  readonly #json = new Map<string, JsonObject | undefined>();
  #notices = new Map<string, Notice>();
  /** A stop within a package leaves a doubt on what the package gives, and nothing that the user could change. */
  readonly limits = new Limits((site, ...rest) => void (isInstalled(site.file) || this.notice(site, ...rest)));

  constructor(
    readonly fileSystem: FileSystem,
    /** Reports show paths relative to this folder. */
    readonly cwd: string,
  ) {}

  get notices(): Notice[] {
    return [...this.#notices.values()];
  }

  notice(site: Site, message: string, limit?: LimitName): void {
    this.#notices.set(siteKey(site) + message, { site, message, limit });
  }

  /** Runs the analysis of a variant or an edit, whose notices are not about the project as it is. */
  withoutNotices<Result>(action: () => Result): Result {
    const outer = this.#notices;
    this.#notices = new Map();
    try {
      return action();
    } finally {
      this.#notices = outer;
    }
  }

  /** Runs an action, and gives its notices too, even those that had been given before. */
  withNotices<Result>(action: () => Result): [Result, Notice[]] {
    const [result, notices] = this.withoutNotices(() => [action(), this.notices] as const);
    for (const { site, message, limit } of notices) this.notice(site, message, limit);
    return [result, notices];
  }

  /** A path as reports show it, the same on every system. */
  display(path: string): string {
    return memoize(this.#displayed, path, () => toPosix(relative(this.cwd, path)) || ".");
  }

  /** The paths that `display` was given, and so all that a report can name. */
  get displayedPaths(): string[] {
    return [...this.#displayed.keys()];
  }

  /** A folder's entries by name, sorted. It is empty for a folder that cannot be listed. */
  list(directory: string): Map<string, DirectoryEntry> {
    return memoize(this.#listings, directory, () => {
      try {
        const entries = this.fileSystem.list(directory).toSorted((a, b) => compareText(a.name, b.name));
        return new Map(entries.map((entry) => [entry.name, entry]));
      } catch (error) {
        this.#listingErrors.set(directory, causeOf(error));
        return new Map<string, DirectoryEntry>();
      }
    });
  }

  whyUnlisted(directory: string): string | undefined {
    return this.#listingErrors.get(directory);
  }

  entry(path: string): DirectoryEntry | undefined {
    return this.list(dirname(path)).get(basename(path));
  }

  isFile(path: string): boolean {
    // Listing the folder above the project would make the cached report depend on all that lies beside it.
    return path !== this.cwd && this.entry(path)?.kind === "file";
  }

  isDirectory(path: string): boolean {
    return path === this.cwd || path === dirname(path) || this.entry(path)?.kind === "directory";
  }

  /** The path of a file or folder that exists, without symbolic links. */
  realPath(path: string): string {
    // The current folder is real, and so are those above it. Below it the listings tell all.
    if (isInside(path, this.cwd)) return path;
    const entry = this.entry(path);
    const isPlain = entry?.isLink === false && (entry.kind === "file" || isInside(this.cwd, path));
    if (!isPlain) return this.fileSystem.realPath(path);
    const directory = dirname(path);
    const real = memoize(this.#realDirectories, directory, () => this.realPath(directory));
    return real === directory ? path : join(real, basename(path));
  }

  /** A file's text, or nothing and a notice. */
  readText(file: string, read = (): Buffer => this.fileSystem.read(file)): string | undefined {
    try {
      return decode(read());
    } catch (error) {
      return void this.noticeUnreadable(file, error);
    }
  }

  noticeUnreadable(file: string, error: unknown): void {
    this.notice(siteIn(file), `cannot be read: ${causeOf(error)}`);
  }

  /** The text of a file without which nothing can be checked. `what` names it in the error, if its path does not. */
  requireText(file: string, what = ""): string {
    try {
      return decode(this.fileSystem.read(file));
    } catch (error) {
      throw new InputError(`${this.display(file)}: ${what && `${what} `}cannot be read: ${causeOf(error)}`);
    }
  }

  /** The object in a JSON file, or nothing if there is no such file or it is broken. */
  readJson(file: string): JsonObject | undefined {
    return memoize(this.#json, file, () => {
      const text = this.isFile(file) ? this.readText(file) : undefined;
      if (text === undefined) return undefined;
      const parsed = parseJson(text);
      if ("value" in parsed) return objectAt(parsed.value);
      this.notice(siteIn(file, position(...parsed.at)), `${parsed.error}, so its settings are not used`);
      return undefined;
    });
  }

  /** The folder above, unless this one is the repository's root. */
  parentOf(directory: string): string | undefined {
    const parent = dirname(directory);
    return parent === directory || this.list(directory).has(".git") ? undefined : parent;
  }

  /** As `parentOf`, but out of a nested repository too: neither Node nor tsc stops at one when it looks for a manifest. */
  manifestParentOf(directory: string): string | undefined {
    return this.parentOf(directory) ?? (this.#isNestedRepository(directory) ? dirname(directory) : undefined);
  }

  /** The folder and those above it whose manifests apply to it. */
  manifestAncestors(directory: string): string[] {
    const ancestors = this.ancestors(directory);
    const outer = this.manifestParentOf(ancestors.at(-1)!);
    return outer === undefined ? ancestors : [...ancestors, ...this.manifestAncestors(outer)];
  }

  #isNestedRepository(directory: string): boolean {
    if (directory !== this.cwd && isInside(this.cwd, directory)) return true;
    // A work tree has such a file too, but its file leads into `worktrees`.
    const link = join(directory, ".git");
    return this.isFile(link) && /^gitdir: .*[\\/]modules[\\/](?!.*[\\/]worktrees[\\/])/.test(this.readText(link) ?? "");
  }

  /** The folder and those above it, as far as the repository's root. */
  ancestors(directory: string): string[] {
    const parent = this.parentOf(directory);
    return parent === undefined
      ? [directory]
      : [directory, ...memoize(this.#ancestors, parent, () => this.ancestors(parent))];
  }

  /** The nearest file with one of the names, in the folder or above it. Earlier names win within a folder. */
  findUp(directory: string, ...names: string[]): string | undefined {
    for (const ancestor of this.ancestors(directory)) {
      const name = names.find((each) => this.list(ancestor).get(each)?.kind === "file");
      if (name) return join(ancestor, name);
    }
    return undefined;
  }
}

/** `join` for a name from a listing, which needs none of its costly tidying. */
export function childOf(directory: string, name: string): string {
  return directory.endsWith(sep) ? directory + name : directory + sep + name;
}

export function toPosix(path: string): string {
  return path.replaceAll(sep, "/");
}

/** A path from a settings file, which may have been written on Windows. */
export function withForwardSlashes(path: string): string {
  return path.replaceAll("\\", "/");
}

export function isInside(directory: string, path: string): boolean {
  return path === directory || path.startsWith(directory.endsWith(sep) ? directory : directory + sep);
}

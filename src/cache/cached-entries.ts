import type { StoredEntries, StoredEntry } from "../analysis/kept/kept-entries.js";
import { isInstalled } from "../base/installed-paths.js";
import type { CacheFolder } from "../workspace/fs/cache-folder.js";
import type { FileSystem } from "../workspace/fs/file-system.js";
import { changedFiles, type Observations } from "./observations.js";

/** The entries of an earlier run that still hold, and those of that run's observations that do. */
export interface EarlierEntries {
  entries: StoredEntries;
  observations: Observations;
}

interface Header {
  observations: Observations;
  /** The files of an entry are indexes into the observed files. */
  entries: [key: string, files: number[]][];
}

/**
 * The applications of each entry point. An entry holds while its own source files are unchanged, and all but the user's
 * source is as the run which stored the entry saw it. The format is a line for the header, and a line for each entry.
 */
export class CachedEntries {
  constructor(
    private readonly folder: CacheFolder | undefined,
    private readonly key: string,
  ) {}

  read(view: FileSystem): EarlierEntries | undefined {
    const [header, ...texts] = this.folder?.read(this.key)?.toString().split("\n") ?? [];
    if (!header) return undefined;
    const { observations, entries } = JSON.parse(header) as Header;
    const changed = changedFiles(observations, view);
    if (!changed?.every(({ isSource, path }) => isSource && !isInstalled(path))) return undefined;
    const edited = new Set(changed);
    const unchanged = entries.flatMap(([key, indexes], line): [string, StoredEntry][] => {
      const files = indexes.map((index) => observations.files[index]!);
      return files.some((file) => edited.has(file))
        ? []
        : [[key, { files: files.map(({ path }) => path), text: texts[line]! }]];
    });
    if (unchanged.length === 0) return undefined;
    const files = observations.files.filter((file) => !edited.has(file));
    return { entries: new Map(unchanged), observations: { ...observations, files } };
  }

  /** Without a folder, `encode` is not called. */
  write(encode: () => StoredEntries | undefined, observations: Observations): void {
    const entries = this.folder && encode();
    if (!entries) return;
    const indexes = new Map(observations.files.map(({ path }, index) => [path, index]));
    const header: Header = {
      observations: { ...observations, mergeBase: undefined },
      // A file that was read only after the analysis has no bearing on the entry.
      entries: [...entries].map(([key, { files }]) => [key, files.flatMap((path) => indexes.get(path) ?? [])]),
    };
    const lines = [JSON.stringify(header), ...[...entries.values()].map(({ text }) => text)];
    this.folder.write(this.key, [Buffer.from(lines.join("\n"))]);
  }
}

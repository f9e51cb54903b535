import { memoize } from "../base/memoize.js";
import type { FileFacts } from "../facts/file-facts.js";
import type { Sources } from "../interpreter/files/sources.js";
import type { Application } from "../rules/context.js";
import { declarationFileOf } from "../workspace/own-javascript.js";
import type { EntryPoint } from "./entries/session.js";
import type { Verdict } from "./variants/judge.js";
import type { Extent } from "./variants/variant.js";

/** The outcome of one entry point, which a later analysis may take as it is. */
export interface KeptEntry {
  applications: Application[];
  verdicts: Verdict[];
  extent: Extent;
  steps: number;
  /** The facts that the outcome rests on, by path. */
  reads: () => Reads;
}

type Reads = Map<string, FileFacts | undefined>;

/** The files that the analysis of one entry point has looked at, in all of its variants. */
interface Footprint {
  key?: string;
  loaded: Set<string>;
  /** Set if it may have read files that no import leads to, or has stopped at a limit, which gives a notice. */
  isOpen: boolean;
}

/**
 * Keeps each entry point's applications with the files that they were read from, so that an analysis of edited source
 * repeats only the entry points that lead to an edited file. All else must be unchanged: settings, folders and options.
 */
export class KeptEntries {
  readonly #kept = new Map<string, KeptEntry>();
  readonly #footprints = new WeakMap<EntryPoint, Footprint>();
  /** The source files that were read to learn the build, such as a bundler's config. */
  readonly #toolFiles: Reads = new Map();
  readonly #currentFacts: Reads = new Map();
  #earlier?: ReadonlyMap<string, KeptEntry>;
  /** A notice may be given once for several entry points, so it cannot be kept with any of them. */
  #hasNotices = false;

  constructor(
    private readonly sources: Sources,
    earlier?: KeptEntries,
  ) {
    if (earlier && !earlier.#hasNotices) this.#earlier = earlier.#kept;
  }

  /** The earlier outcome of an entry point, if none of its files has changed. Else this analysis's outcome will be kept. */
  find(container: string, entry: EntryPoint): KeptEntry | undefined {
    const key = `${container}\0${entry.file.path}`;
    const known = this.#earlier?.get(key);
    if (known && [...known.reads()].every(([path, facts]) => this.#factsOf(path) === facts)) {
      this.#kept.set(key, known);
      return known;
    }
    this.#footprintOf(entry).key = key;
    return undefined;
  }

  /** Runs a part of an entry point's analysis. */
  track<Result>(entry: EntryPoint, action: () => Result): Result {
    const { workspace } = this.sources.project;
    const [stops, notices] = [workspace.limits.stops.length, workspace.notices.length];
    const result = action();
    if (workspace.limits.stops.length > stops) this.noteOpen(entry);
    this.#hasNotices ||= workspace.notices.slice(notices).some(({ limit }) => !limit);
    return result;
  }

  noteLoaded(entry: EntryPoint, paths: Iterable<string>): void {
    const { key, loaded } = this.#footprintOf(entry);
    if (key) for (const path of paths) loaded.add(path);
  }

  noteOpen(entry: EntryPoint): void {
    this.#footprintOf(entry).isOpen = true;
  }

  noteToolFile(path: string, facts: FileFacts | undefined): void {
    this.#toolFiles.set(path, facts);
  }

  keep(entry: EntryPoint, outcome: Pick<KeptEntry, "applications" | "verdicts" | "extent" | "steps">): void {
    const { key, loaded, isOpen } = this.#footprintOf(entry);
    if (key && !isOpen) this.#kept.set(key, { ...outcome, reads: readsOf(this.sources, loaded, this.#toolFiles) });
  }

  /** Lets go of all that the next analysis does not need. */
  finish(): void {
    this.#currentFacts.clear();
    this.#earlier = undefined;
  }

  #footprintOf(entry: EntryPoint): Footprint {
    return memoize(this.#footprints, entry, () => ({ loaded: new Set(), isOpen: false }));
  }

  #factsOf(path: string): FileFacts | undefined {
    const { sources } = this;
    const { workspace } = sources.project;
    return memoize(this.#currentFacts, path, () => {
      const known = sources.known(path);
      return known ? known.facts : workspace.withoutNotices(() => sources.factsProvider(path, workspace));
    });
  }
}

/** Names are followed through imports of any kind. Most analyses have no successor, so the walk waits until it is needed. */
function readsOf(sources: Sources, loaded: Set<string>, toolFiles: Reads): () => Reads {
  let reads: Reads | undefined;
  return () => {
    if (reads) return reads;
    reads = new Map(toolFiles);
    const paths = new Set(loaded);
    // The set grows as it is read.
    for (const path of paths) {
      const file = sources.known(path);
      if (!file) continue;
      reads.set(path, file.facts);
      for (const resolution of file.resolveAll()) {
        if (resolution.kind === "source") paths.add(resolution.file);
      }
      paths.add(declarationFileOf(sources.project.workspace, path) ?? path);
    }
    return reads;
  };
}

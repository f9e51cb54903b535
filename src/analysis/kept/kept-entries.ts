import { memoize } from "../../base/memoize.js";
import type { Notice } from "../../base/site.js";
import type { FileFacts } from "../../facts/file-facts.js";
import type { Sources } from "../../interpreter/files/sources.js";
import type { Program } from "../../interpreter/program.js";
import { declarationFileOf } from "../../workspace/own-javascript.js";
import type { EntryPoint } from "../entries/session.js";
import type { Outcome, Variant, VariantLoader } from "../variants/variant.js";
import { decodeOutcome, encodeOutcome, type KeptOutcome } from "./stored-outcome.js";

/** An entry point's outcome as the cache holds it, with the source files that the outcome rests on. */
export interface StoredEntry {
  files: string[];
  text: string;
}

export type StoredEntries = ReadonlyMap<string, StoredEntry>;

export interface KeptEntry {
  outcome: KeptOutcome;
  /** The facts that the outcome rests on, by path. */
  reads: () => Reads;
  /** False if the container has no way to store it, or if its verdicts need the conditions that evaluation met. */
  isStorable: boolean;
  /** Whether enough of the project lies outside its files to make storing pay. */
  isSmall: boolean;
  stored?: StoredEntry;
}

type Reads = Map<string, FileFacts | undefined>;

/** Most edits reach an entry point that loads more of the project's files than this. */
const LARGEST_STORED_SHARE = 0.5;

/** The files that the analysis of one entry point has looked at, in all of its variants. */
interface Footprint {
  key?: string;
  loaded: Set<string>;
  stops: Notice[];
  /** Set if it may have read files that no import leads to. */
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
  /** Any notice but a limit's may be given once for several entry points, so it cannot be kept with any of them. */
  #hasNotices = false;

  constructor(
    private readonly sources: Sources,
    earlier?: KeptEntries,
    /** The entries of an earlier process whose files are unchanged. */
    private stored?: StoredEntries,
  ) {
    this.#earlier = earlier?.entries;
  }

  /** The earlier outcome of an entry point, if none of its files has changed. Else this analysis's outcome will be kept. */
  find(loader: VariantLoader, entry: EntryPoint): Outcome | undefined {
    const key = [...loader.scope.folders, loader.container.name, entry.file.path].join("\0");
    const known = this.#unchanged(key) ?? this.#restored(key, loader, entry);
    if (known) this.#kept.set(key, known);
    else this.#footprintOf(entry).key = key;
    for (const { site, message, limit } of known?.outcome.stops ?? [])
      this.sources.project.workspace.notice(site, message, limit);
    return known?.outcome;
  }

  #unchanged(key: string): KeptEntry | undefined {
    const known = this.#earlier?.get(key);
    return known && [...known.reads()].every(([path, facts]) => this.#factsOf(path) === facts) ? known : undefined;
  }

  #restored(key: string, loader: VariantLoader, entry: EntryPoint): KeptEntry | undefined {
    const stored = this.stored?.get(key);
    const outcome = stored && decodeOutcome(stored.text, loader, entry);
    if (!outcome) return undefined;
    const reads = new Map(stored.files.map((path) => [path, this.#factsOf(path)]));
    return { outcome, reads: () => reads, isStorable: true, isSmall: true, stored };
  }

  /** Runs a part of an entry point's analysis. */
  track<Result>(entry: EntryPoint, action: () => Result): Result {
    const [result, notices] = this.sources.project.workspace.withNotices(action);
    this.#footprintOf(entry).stops.push(...notices);
    this.#hasNotices ||= notices.some(({ limit }) => !limit);
    return result;
  }

  noteLoaded(entry: EntryPoint, program: Program): void {
    const footprint = this.#footprintOf(entry);
    for (const { source } of program.files) footprint.loaded.add(source.path);
    footprint.isOpen ||= program.mayReadUnimportedFiles;
  }

  /** An entry point takes the applications that were read for `original`. */
  noteTwin(entry: EntryPoint, original: EntryPoint): void {
    const [own, { loaded, stops, isOpen }] = [this.#footprintOf(entry), this.#footprintOf(original)];
    for (const path of loaded) own.loaded.add(path);
    own.stops.push(...stops);
    own.isOpen ||= isOpen;
  }

  noteOpen(entry: EntryPoint): void {
    this.#footprintOf(entry).isOpen = true;
  }

  noteToolFile(path: string, facts: FileFacts | undefined): void {
    this.#toolFiles.set(path, facts);
  }

  keep({ container, imports }: VariantLoader, { entry, arms }: Variant, outcome: Outcome): void {
    const { key, loaded, stops, isOpen } = this.#footprintOf(entry);
    if (!key || isOpen) return;
    this.#kept.set(key, {
      outcome: { ...outcome, stops },
      reads: readsOf(this.sources, loaded, this.#toolFiles),
      isStorable: !!container.rulesFrom && !arms.wasSplit,
      isSmall: loaded.size <= imports.files.length * LARGEST_STORED_SHARE,
    });
  }

  /** The entries that a later analysis may take, by key. */
  get entries(): ReadonlyMap<string, KeptEntry> {
    return this.#hasNotices ? new Map() : this.#kept;
  }

  /** Lets go of all that the next analysis does not need. */
  finish(): void {
    this.#currentFacts.clear();
    this.#earlier = this.stored = undefined;
  }

  #footprintOf(entry: EntryPoint): Footprint {
    return memoize(this.#footprints, entry, () => ({ loaded: new Set(), stops: [], isOpen: false }));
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

/** All entries of a run for the cache, or nothing if the cache has them all. */
export function entriesToStore(all: KeptEntries[]): StoredEntries | undefined {
  const wanted = all
    .flatMap(({ entries }) => [...entries])
    .filter(([, { isStorable, isSmall }]) => isStorable && isSmall);
  const unstored = wanted.map(([, kept]) => kept).filter(({ stored }) => !stored);
  if (unstored.length === 0) return undefined;
  for (const kept of unstored) {
    const text = encodeOutcome(kept.outcome);
    if (text === undefined) kept.isStorable = false;
    else kept.stored = { files: [...kept.reads().keys()], text };
  }
  return new Map(wanted.flatMap(([key, { stored }]) => (stored ? [[key, stored]] : [])));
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

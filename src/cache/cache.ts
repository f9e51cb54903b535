import { resolve } from "node:path";
import type { StoredEntries } from "../analysis/kept/kept-entries.js";
import type { CheckOptions } from "../analysis/scope/options.js";
import { debugEvents } from "../base/debug.js";
import { BUILD_ID } from "../base/version.js";
import type { FactsProvider } from "../interpreter/files/sources.js";
import type { Report } from "../report/report.js";
import type { BaseFacts } from "../triage/since/base.js";
import { CacheFolder } from "../workspace/fs/cache-folder.js";
import { disk, type FileSystem } from "../workspace/fs/file-system.js";
import { CachedBase } from "./cached-base.js";
import { CachedEntries, type EarlierEntries } from "./cached-entries.js";
import { CachedFacts } from "./cached-facts.js";
import { changedFiles, type Observations } from "./observations.js";
import { Recorder } from "./recorder.js";

/** With more files changed than this, some edit is sure to matter, and comparing them only delays the analysis. */
const MOST_COMPARED = 50;

interface Result {
  report: Report;
  /** The files that the report may name. An edit that moves their lines changes it. */
  shownFiles: string[];
}

/** The cache's side of a run. */
export interface RecordedRun {
  fileSystem: Recorder;
  facts: FactsProvider;
  /** The entry points of an earlier process that still hold. */
  stored?: StoredEntries;
  /** To be called when the analysis is over. `entries` gives the entry points to store, if any are to be. */
  onAnalysed: (entries: () => StoredEntries | undefined) => void;
}

/**
 * The last report with all that it was made from, each entry point's applications, each file's facts, and the last check
 * of a merge base.
 */
export class Cache {
  /** Whether the reports hold the results of the search for fixes. */
  readonly withFixes: boolean;
  /** With the cache off there is no folder, and reports and facts last only as long as this object. */
  readonly #folder?: CacheFolder;
  readonly #factsKey: string;
  readonly #reportKey: string;
  readonly #base: CachedBase;
  readonly #entries: CachedEntries;
  #openFacts?: CachedFacts;
  #recorder?: Recorder;
  #shouldSaveReport = false;
  #saveEntries?: () => void;
  /** A run that threw has no result. */
  #last?: { observations: Observations; result?: Result };

  constructor(options: CheckOptions, { withFixes }: { withFixes: boolean }) {
    this.withFixes = withFixes;
    this.#folder = options.cache === false ? undefined : new CacheFolder();
    this.#base = new CachedBase(this.#folder);
    const project = [BUILD_ID, resolve(options.cwd ?? ".")].join("\0");
    // Runs on files, as from a commit hook, name other files each time, and share one store.
    const folders = options.paths?.filter((path) => !/\.\w+$/.test(path)) ?? [];
    // Git's index has stamps of its own, which would replace those of the disk at every turn.
    this.#factsKey = [options.staged ? "staged facts" : "facts", project, ...folders].join("\0");
    this.#reportKey = ["report", project, withFixes, JSON.stringify(options)].join("\0");
    this.#entries = new CachedEntries(this.#folder, ["entries", project, JSON.stringify(options)].join("\0"));
  }

  /** The last run's questions to the file system, with the answers. */
  get observations(): Observations | undefined {
    return this.#last?.observations;
  }

  get #facts(): CachedFacts {
    return (this.#openFacts ??= new CachedFacts(this.#folder, this.#factsKey));
  }

  /** The last report for these options, if a new run would give the same. */
  lastReport(view: FileSystem): Report | undefined {
    const bytes = this.#last ? undefined : this.#folder?.read(this.#reportKey);
    if (bytes) this.#last = JSON.parse(bytes.toString()) as { observations: Observations; result: Result };
    const { observations, result } = this.#last ?? {};
    const changed = observations && changedFiles(observations, view);
    if (!result || !changed || changed.length > MOST_COMPARED) return undefined;
    if (changed.length === 0) return result.report;
    const isInert = changed.every((file) =>
      this.#facts.acceptIfInert(file, view, result.shownFiles.includes(file.path)),
    );
    this.#shouldSaveReport = isInert && !view.unsaved?.size;
    return isInert ? result.report : undefined;
  }

  /** Whether every file is as the last recorded run read it. Even an inert edit is a change here. */
  isUnchangedSinceRun(view: FileSystem): boolean {
    const seen = this.#recorder?.observations;
    return seen?.files.every(({ analysedAs }) => !analysedAs) === true && changedFiles(seen, view)?.length === 0;
  }

  hasOnlySourceChanged(view: FileSystem): boolean {
    const seen = this.#recorder?.observations;
    return seen !== undefined && changedFiles(seen, view)?.every(({ isSource }) => isSource) === true;
  }

  /**
   * Runs `check`, and remembers its report with all that it asked of `view`.
   * With `keepsProject` the last run's folder listings and settings still count, and only source is read again.
   */
  record(view: FileSystem, { keepsProject }: { keepsProject: boolean }, check: (run: RecordedRun) => Result): Report {
    if (keepsProject && this.#recorder) this.#recorder.continueWith(view);
    else this.#recorder = new Recorder(view);
    const recorder = this.#recorder;
    // A stored entry has no stages to show.
    const earlier = keepsProject || debugEvents.hasSubscribers ? undefined : this.#entries.read(view);
    const onAnalysed: RecordedRun["onAnalysed"] = (entries) => {
      if (earlier) recorder.inherit(earlier.observations);
      const observations = recorder.endAnalysis();
      this.#saveEntries = view.unsaved?.size ? undefined : () => this.#entries.write(entries, observations);
    };
    let result: Result | undefined;
    try {
      const facts = this.#observedFacts(recorder, earlier);
      return (result = check({ fileSystem: recorder, facts, stored: earlier?.entries, onAnalysed })).report;
    } finally {
      this.#last = { observations: recorder.observations, result };
      this.#shouldSaveReport = result !== undefined && !view.unsaved?.size;
    }
  }

  /** The function bodies that the stored entries were read from count as read by this run, so that no edit there is inert. */
  #observedFacts(recorder: Recorder, earlier: EarlierEntries | undefined): FactsProvider {
    const partsRead = new Map(earlier?.observations.files.map((file) => [file.path, file.partsRead]));
    return (file, workspace) => {
      const stored = this.#facts.get(file, recorder.inner, workspace, (observed) => recorder.note(observed));
      for (const index of partsRead.get(file) ?? []) stored?.countAsRead(index);
      partsRead.delete(file);
      return stored?.facts;
    };
  }

  /** The facts of a merge base, whose files `view` holds. `check` makes them unless they are stored. */
  base(
    options: CheckOptions,
    view: FileSystem,
    check: (recorded: FileSystem, facts: FactsProvider) => BaseFacts,
  ): BaseFacts {
    const key = ["base", BUILD_ID, JSON.stringify(options)].join("\0");
    return this.#base.get(key, view, (recorded) =>
      check(recorded, (file, workspace) => this.#facts.borrow(file, workspace)),
    );
  }

  /** The cached facts, for other work than a check. They can be read until `close`. */
  factsOf(fileSystem: FileSystem): FactsProvider {
    return (file, workspace) => this.#facts.get(file, fileSystem, workspace)?.facts;
  }

  /** Writes the new facts, report and entry points to the cache folder, unless they were made from unsaved text. */
  save(): void {
    this.#openFacts?.save((file) => disk.stamp?.(file) !== undefined);
    if (this.#shouldSaveReport) this.#folder?.write(this.#reportKey, [Buffer.from(JSON.stringify(this.#last))]);
    this.#shouldSaveReport = false;
    this.#saveEntries?.();
    this.#saveEntries = undefined;
  }

  close(): void {
    this.save();
    this.#openFacts?.close();
    this.#openFacts = undefined;
  }
}

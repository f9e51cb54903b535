import { resolve } from "node:path";
import type { CheckOptions } from "../analysis/scope/options.js";
import { BUILD_ID } from "../base/version.js";
import type { FactsProvider } from "../interpreter/files/sources.js";
import type { Report } from "../report/report.js";
import type { BaseFacts } from "../triage/since/base.js";
import { CacheFolder } from "../workspace/fs/cache-folder.js";
import { disk, type FileSystem } from "../workspace/fs/file-system.js";
import { CachedBase } from "./cached-base.js";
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

/** The last report with all that it was made from, each file's facts, and the last check of a merge base. */
export class Cache {
  /** Whether the reports hold the results of the search for fixes. */
  readonly withFixes: boolean;
  /** With the cache off there is no folder, and reports and facts last only as long as this object. */
  readonly #folder?: CacheFolder;
  readonly #factsKey: string;
  readonly #reportKey: string;
  readonly #base: CachedBase;
  #openFacts?: CachedFacts;
  #recorder?: Recorder;
  #shouldSaveReport = false;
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
  record(
    view: FileSystem,
    { keepsProject }: { keepsProject: boolean },
    check: (recorded: Recorder, facts: FactsProvider) => Result,
  ): Report {
    if (keepsProject && this.#recorder) this.#recorder.continueWith(view);
    else this.#recorder = new Recorder(view);
    const recorder = this.#recorder;
    const facts: FactsProvider = (file, workspace) =>
      this.#facts.get(file, recorder.inner, workspace, (observed) => recorder.note(observed))?.facts;
    let result: Result | undefined;
    try {
      return (result = check(recorder, facts)).report;
    } finally {
      this.#last = { observations: recorder.observations, result };
      this.#shouldSaveReport = result !== undefined && !view.unsaved?.size;
    }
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

  /** Writes new facts and the new report to the cache folder, unless they were made from unsaved text. */
  save(): void {
    this.#openFacts?.save((file) => disk.stamp?.(file) !== undefined);
    if (this.#shouldSaveReport) this.#folder?.write(this.#reportKey, [Buffer.from(JSON.stringify(this.#last))]);
    this.#shouldSaveReport = false;
  }

  close(): void {
    this.save();
    this.#openFacts?.close();
    this.#openFacts = undefined;
  }
}

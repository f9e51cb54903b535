import { resolve } from "node:path";
import type { Analysis } from "../analysis/analyse.js";
import { entriesToStore } from "../analysis/kept/kept-entries.js";
import { openSources } from "../analysis/open-sources.js";
import type { CheckOptions } from "../analysis/scope/options.js";
import { analyseTargets } from "../analysis/scope/targets.js";
import { InputError } from "../base/input-error.js";
import { Cache } from "../cache/cache.js";
import type { Sources } from "../interpreter/files/sources.js";
import type { Report, ReportedFinding } from "../report/report.js";
import { updatedBaselines } from "../triage/baseline/update.js";
import { disk, type FileSystem } from "../workspace/fs/file-system.js";
import { MemoizedFileSystem } from "../workspace/fs/memoized-file-system.js";
import { Overlay } from "../workspace/fs/overlay.js";
import { Snapshot } from "../workspace/fs/snapshot.js";
import { writeFileSafely } from "../workspace/fs/write-file.js";
import { findMergeBase } from "../workspace/git/merge-base.js";
import { analyseAsOne, fixIn, runCheck, type CheckRun } from "./pipeline.js";
import { planFixes, type FixPlan } from "./plan-fixes.js";
import { baseReader, type BaseReader } from "./read-base.js";

/** A project that stays open between checks. Each call sees the disk as it then is. */
export interface Analyzer {
  /** Uses `text` as the file's content, whether or not the file exists. `undefined` goes back to the disk. */
  setFile(path: string, text: string | undefined): void;
  /** The report of the `check` function, without the search for fixes. Bad input throws an `InputError`. */
  check(): Report;
  /** Searches for an error's fix. The result is empty if the finding is not an error of the project as it now is. */
  fixFor(finding: ReportedFinding): Pick<ReportedFinding, "fix" | "noFix">;
  /** Saves the cache and releases its file. A later call opens it again. */
  close(): void;
}

/** The one way into the pipeline. Beyond `Analyzer`, it has what the commands need. */
export class ProjectAnalyzer implements Analyzer {
  readonly #options: CheckOptions;
  readonly #cache: Cache;
  readonly #texts = new Map<string, string>();
  #lastRun?: CheckRun;

  constructor(options: CheckOptions, cache = new Cache(options, { withFixes: false })) {
    this.#options = { ...options, cwd: resolve(options.cwd ?? ".") };
    this.#cache = cache;
  }

  setFile(path: string, text: string | undefined): void {
    if (typeof path !== "string" || (typeof text !== "string" && text !== undefined))
      throw new InputError("`setFile` takes a path, and the file's text or undefined");
    const file = resolve(this.#options.cwd!, path);
    if (text === undefined) this.#texts.delete(file);
    else this.#texts.set(file, text);
  }

  check(): Report {
    const view = this.#view();
    const report = this.#cache.lastReport(view) ?? this.run(view);
    this.#cache.save();
    // The cache keeps the report, so the caller gets a copy.
    return structuredClone(report);
  }

  fixFor(finding: ReportedFinding): Pick<ReportedFinding, "fix" | "noFix"> {
    if (typeof finding?.fingerprint !== "string") throw new InputError("`fixFor` takes a finding from `check`");
    const view = this.#view();
    // An edit that leaves the report as it was may still move the text that a fix changes.
    if (!this.#lastRun || !this.#cache.isUnchangedSinceRun(view)) this.run(view);
    return fixIn(this.#lastRun!, finding, this.#options);
  }

  close(): void {
    this.#lastRun = undefined;
    this.#cache.close();
  }

  /**
   * Checks without asking the cache for a report. If only source text has changed, imports are not resolved again, and
   * only the entry points that lead to the changed files are analysed.
   */
  run(view: FileSystem): Report {
    const last = this.#lastRun && this.#cache.hasOnlySourceChanged(view) ? this.#lastRun : undefined;
    // A project keeps its notices, and those may no longer hold.
    const kept = last?.triage.sources.project.workspace.notices.length === 0 ? last.triage.sources : undefined;
    this.#lastRun = undefined;
    return this.#cache.record(view, { keepsProject: !!last }, ({ fileSystem: recorded, facts, stored, onAnalysed }) => {
      const readBase = this.#baseReader((cwd, ref) => recorded.mergeBase(cwd, ref));
      const sources = kept ? kept.renewed() : openSources(this.#options, recorded, facts);
      this.#lastRun = runCheck(sources, this.#options, {
        withFixes: this.#cache.withFixes,
        earlier: last?.analyses,
        stored,
        onAnalysed: (analyses) => onAnalysed(() => entriesToStore(analyses.map((each) => each.kept))),
        readBase,
      });
      return { report: this.#lastRun.report, shownFiles: sources.project.workspace.displayedPaths };
    });
  }

  /** The analysis that `explain` and `graph` draw on. It can be read until `close`. */
  analyse(): Analysis {
    return analyseAsOne(this.#open(this.#view()), this.#options);
  }

  /** Works out what `--fix` would do. Each of `types` is a rule's name, or "error" for the errors of every rule. */
  planFixes(types: readonly string[] = ["error"]): FixPlan {
    const snapshot = new Snapshot();
    return planFixes(this.#open(snapshot), snapshot, this.#options, types, this.#baseReader(findMergeBase));
  }

  /** Accepts all that a check finds. It gives the files that it wrote, as reports show paths. */
  updateBaseline(): { file: string; entries: number }[] {
    const sources = this.#open(this.#view());
    const baselines = updatedBaselines(sources, analyseTargets(sources, this.#options).analyses, this.#options);
    for (const { file, content } of baselines) writeFileSafely(file, content);
    return baselines.map(({ file, entries }) => ({ file: sources.project.workspace.display(file), entries }));
  }

  #baseReader(find: typeof findMergeBase): BaseReader | undefined {
    const { cwd, since } = this.#options;
    return since === undefined ? undefined : baseReader(find(cwd!, since), this.#options, this.#cache);
  }

  #view(): FileSystem {
    return new MemoizedFileSystem(this.#texts.size > 0 ? new Overlay(disk, this.#texts) : disk);
  }

  #open(fileSystem: FileSystem): Sources {
    return openSources(this.#options, fileSystem, this.#cache.factsOf(fileSystem));
  }
}

/** Opens an analyzer for one task. */
export async function withAnalyzer<Result>(
  options: CheckOptions,
  task: (analyzer: ProjectAnalyzer) => Result | Promise<Result>,
): Promise<Result> {
  const analyzer = new ProjectAnalyzer(options);
  try {
    return await task(analyzer);
  } finally {
    analyzer.close();
  }
}

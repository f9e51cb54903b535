import type { Analysis } from "../../analysis/analyse.js";
import type { CheckOptions } from "../../analysis/scope/options.js";
import type { SourceFile } from "../../interpreter/files/source-file.js";
import type { Sources } from "../../interpreter/files/sources.js";
import { isInside } from "../../workspace/workspace.js";
import { AbsentFiles } from "./absent-files.js";
import type { BaselineEntry } from "./entry.js";
import { isTestFile } from "../../workspace/test-files.js";

/** The files and entry points that one run has checked. A baseline entry can be stale only if it lies within them. */
export class Coverage {
  readonly #read: Set<string>;
  readonly #unreadable: Set<string>;
  /** A file that cannot be read hides all that it would have registered. */
  readonly #isBlind: boolean;
  readonly #absent: AbsentFiles;
  /** The entry points whose wiring names something from a file that is not there, which hides all that it leads to. */
  readonly #incomplete: Set<string | undefined>;

  constructor(
    private readonly sources: Sources,
    private readonly analyses: Analysis[],
    private readonly options: CheckOptions,
  ) {
    const files = analyses.flatMap((analysis) => analysis.files);
    this.#read = new Set(files.map(({ path }) => path));
    const isBroken = ({ isReadable, facts }: SourceFile): boolean =>
      (!isReadable && !facts.isCompiled) || !!facts.bodyErrors;
    this.#unreadable = new Set(files.filter(isBroken).map(({ path }) => path));
    this.#isBlind = this.#unreadable.size > 0 && files.some((file) => sources.importsOf(file).some(isBroken));
    this.#absent = new AbsentFiles(sources.project.workspace, files);
    const applications = analyses.flatMap(({ contexts }) => contexts.map(({ application }) => application));
    this.#incomplete = new Set(
      applications.filter(({ unresolved }) => unresolved.some((each) => each.isOfAbsentFile)).map(({ entry }) => entry),
    );
  }

  /** Whether a part that was accepted in this file, and is not found there now, may have moved to another file. */
  mayHaveMoved(file: string): boolean {
    return this.#read.has(file) || !this.sources.project.workspace.isFile(file);
  }

  /**
   * The entry, cut down to the entry points that this run cannot judge. Undefined if the run can judge all of the
   * entry.
   */
  beyondReach<T extends BaselineEntry>(entry: T): T | undefined {
    const files = entry.parts.map(({ file }) => file);
    const isOtherContainer = (this.options.container ?? entry.container) !== entry.container;
    if (isOtherContainer || this.#isBlind || files.some((file) => this.#isHidden(file))) return entry;
    if (entry.entries.some((file) => this.#unreadable.has(file))) return entry;
    if (entry.entries.length === 0) {
      const isSeen = (file: string): boolean => this.#isInFolders(file) || this.#read.has(file);
      const isJudged =
        !this.options.entries?.length && files.some((file) => this.#isInFolders(file)) && files.every(isSeen);
      return isJudged ? undefined : entry;
    }
    const entries = entry.entries.filter(
      (file) => !this.#isTriedAsEntry(file) || this.#isHidden(file) || this.#incomplete.has(file),
    );
    return entries.length > 0 ? { ...entry, entries } : undefined;
  }

  #isHidden(file: string): boolean {
    return this.#unreadable.has(file) || this.#absent.isAbsentForNow(file);
  }

  #isTriedAsEntry(file: string): boolean {
    const isNamed = this.analyses.some(({ scope }) => scope.entries?.includes(file));
    // Only a run with the tests on has judged a spec.
    if (isTestFile(file) && !isNamed) return this.#isInFolders(file) && this.analyses.some(({ specs }) => specs);
    return isNamed || (!this.options.entries?.length && this.#isInFolders(file));
  }

  #isInFolders(file: string): boolean {
    return this.analyses.some(({ scope }) => scope.folders.some((folder) => isInside(folder, file)));
  }
}

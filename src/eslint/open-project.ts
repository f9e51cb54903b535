import { relative, resolve } from "node:path";
import { extractFacts } from "../facts/extract.js";
import { createAnalyzer, InputError, type Analyzer, type Report } from "../index.js";
import { decode } from "../workspace/fs/decode.js";
import { disk, orUndefined } from "../workspace/fs/file-system.js";
import { isObject } from "../workspace/json.js";
import { toPosix } from "../workspace/workspace.js";
import { FixOffers } from "./fix-offers.js";
import { Freshness } from "./freshness.js";

import { markOf, setupMark, spotsByFile, type Mark, type Spot } from "./marks.js";

/** A run over this many files is a command's, and not an editor's. */
const LONG_RUN = 50;

type Outcome = { analyzer: Analyzer; report: Report; spots: Map<string, Spot[]> } | { error: unknown };

/** One analysis, kept for as long as ESLint runs. */
export class OpenProject {
  #analyzer?: Analyzer;
  #outcome?: Outcome;
  readonly #freshness = new Freshness();
  readonly #fixes = new FixOffers();
  /** Only the linted file's own unsaved text counts, since ESLint does not tell when an editor discards another's. */
  #unsavedFile?: string;
  /** The last text of each file that ESLint could parse. */
  readonly #parsedTexts = new Map<string, string>();
  /** The files that were saved half typed, and for which that text stands in. */
  readonly #halfTyped = new Set<string>();
  #hasToldError = false;

  /** `settings` is what the ESLint config holds for the plugin, not yet validated. */
  constructor(
    private readonly folder: string,
    private readonly settings: unknown = {},
  ) {}

  marksIn(file: string, text: string): Mark[] {
    const isSaved = isOnDisk(file, text);
    const isNewRun = this.#freshness.beginsRun(file);
    if (isNewRun) {
      this.#hasToldError = false;
      this.#fixes.beginRun();
    }
    const check = (): void => void (this.#outcome = this.#check(file, isSaved ? undefined : text));
    if (isNewRun || !isSaved || this.#unsavedFile || this.#halfTyped.has(file)) check();
    else this.#freshness.ifAffordable(check);
    this.#parsedTexts.set(file, text);
    const outcome = this.#outcome!;
    if ("error" in outcome) return this.#tellOnce(outcome.error);
    const { analyzer, report, spots } = outcome;
    // The report is all that such a run still needs, and a large heap slows ESLint's own work down.
    if (this.#freshness.filesInRun === LONG_RUN && report.summary.errors === 0) analyzer.close();
    const path = toPosix(relative(this.folder, file));
    const offerFor = this.#fixes.inFile(analyzer, report, { path, text, isSaved });
    const own = spots.get(path) ?? [];
    try {
      return own.map((spot) => markOf(spot, offerFor(spot.finding)));
    } catch (error) {
      return [...this.#tellOnce(error), ...own.map((spot) => markOf(spot, "none"))];
    }
  }

  #open(): Analyzer {
    if (!isObject(this.settings))
      throw new InputError('`settings["di-cycles"]` must be an object, such as { paths: ["src"] }');
    // ESLint also runs where there is no container, as in some packages of a monorepo.
    return createAnalyzer({ allowEmpty: true, ...this.settings, cwd: this.folder });
  }

  #tellOnce(error: unknown): Mark[] {
    if (this.#hasToldError) return [];
    this.#hasToldError = true;
    return [setupMark(error)];
  }

  #check(linted: string, unsavedText: string | undefined): Outcome {
    try {
      const analyzer = (this.#analyzer ??= this.#open());
      if (this.#unsavedFile) analyzer.setFile(this.#unsavedFile, undefined);
      this.#unsavedFile = unsavedText === undefined ? undefined : linted;
      for (const file of this.#halfTyped) {
        if (file === linted || !isHalfTyped(file)) this.#halfTyped.delete(file);
        analyzer.setFile(file, this.#halfTyped.has(file) ? this.#parsedTexts.get(file) : undefined);
      }
      analyzer.setFile(linted, unsavedText);
      let report = analyzer.check();
      if (this.#standInForHalfTyped(analyzer, report, linted)) report = analyzer.check();
      return { analyzer, report, spots: spotsByFile(report) };
    } catch (error) {
      return { error };
    }
  }

  /** Uses the last text that parsed for each file saved half typed, so that auto-save does not make marks flicker. */
  #standInForHalfTyped(analyzer: Analyzer, { notices }: Report, linted: string): boolean {
    const noticed = new Set(notices.map(({ file }) => resolve(this.folder, file)));
    const found = [...noticed].filter((file) => {
      const text = this.#parsedTexts.get(file);
      return (
        text !== undefined &&
        file !== linted &&
        !this.#halfTyped.has(file) &&
        !isOnDisk(file, text) &&
        isHalfTyped(file)
      );
    });
    for (const file of found) {
      this.#halfTyped.add(file);
      analyzer.setFile(file, this.#parsedTexts.get(file));
    }
    return found.length > 0;
  }
}

function bytesOf(file: string): Buffer | undefined {
  return orUndefined(() => disk.read(file));
}

/** ESLint reads every file as UTF-8, and drops a byte-order mark. */
function isOnDisk(file: string, text: string): boolean {
  return (
    bytesOf(file)
      ?.toString()
      .replace(/^\uFEFF/, "") === text
  );
}

function isHalfTyped(file: string): boolean {
  const bytes = bytesOf(file);
  const facts = bytes && extractFacts(file, decode(bytes));
  return facts?.bodyErrors !== undefined || (facts?.syntaxError !== undefined && !facts.syntaxError.isOverLimit);
}

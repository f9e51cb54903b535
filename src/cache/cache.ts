import { basename, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { CheckOptions } from "../analysis/options.js";
import { VERSION } from "../base/version.js";
import { extractFacts } from "../facts/extract.js";
import type { Report } from "../report/report.js";
import { CacheFolder, digestOf } from "../workspace/cache-folder.js";
import { decode } from "../workspace/decode.js";
import { disk, refuseIfLarge, type FileSystem } from "../workspace/file-system.js";
import { FactsStore } from "./facts-store.js";
import { compareVersions } from "./inert-edits.js";
import { changedFiles, settledStamp, type ObservedFile, type Observations } from "./observations.js";
import { Recorder } from "./recorder.js";
import { StoredFacts } from "./stored-facts.js";

/** With more files changed than this, some edit is sure to matter, and comparing them only delays the analysis. */
const MOST_COMPARED = 50;

/** Two builds of one version differ too, as those from two git commits do. */
function buildIdentity(): string {
  return `${VERSION} ${disk.stamp?.(fileURLToPath(import.meta.url))?.text}`;
}

/** Two levels of cache: the last report with all that it was made from, and each file's facts. */
export class Cache {
  /** With the cache off there is none, and what is remembered lasts only as long as this object. */
  readonly #folder?: CacheFolder;
  readonly #factsKey: string;
  readonly #reportKey: string;
  #openStore?: FactsStore;
  #recorder?: Recorder;
  #isReportNew = false;
  #last?: { observations: Observations; report?: Report };

  constructor(options: CheckOptions) {
    this.#folder = options.cache === false ? undefined : new CacheFolder();
    const project = [buildIdentity(), resolve(options.cwd ?? ".")].join("\0");
    // Runs on files, as from a commit hook, name other files each time, and share one store.
    const folders = options.paths?.filter((path) => !/\.\w+$/.test(path)) ?? [];
    // Git's index has stamps of its own, which would replace those of the disk at every turn.
    this.#factsKey = [options.staged ? "staged facts" : "facts", project, ...folders].join("\0");
    this.#reportKey = ["report", project, JSON.stringify(options)].join("\0");
  }

  /** What the last run asked of the file system. */
  get observations(): Observations | undefined {
    return this.#last?.observations;
  }

  get #store(): FactsStore {
    return (this.#openStore ??= new FactsStore(this.#folder, this.#factsKey));
  }

  /** The last report for these options, if a new run would give the same. */
  lastReport(fileSystem: FileSystem): Report | undefined {
    const bytes = this.#last ? undefined : this.#folder?.read(this.#reportKey);
    if (bytes) this.#last = JSON.parse(bytes.toString()) as { observations: Observations; report: Report };
    const { observations, report } = this.#last ?? {};
    const changed = observations && changedFiles(observations, fileSystem);
    if (!report || !changed || changed.length > MOST_COMPARED) return undefined;
    if (changed.length === 0) return report;
    const shown = JSON.stringify(report);
    if (!changed.every((file) => this.#acceptIfInert(file, fileSystem, shown))) return undefined;
    this.#isReportNew = true;
    return report;
  }

  /** Makes a report with the stored facts, and remembers it. One that `continues` keeps what the last was told of all but source. */
  run(fileSystem: FileSystem, check: (fileSystem: FileSystem) => Report, continues = false): Report {
    if (continues && this.#recorder) this.#recorder.continueWith(fileSystem);
    else this.#recorder = new Recorder(fileSystem, this.#store);
    const recorder = this.#recorder;
    let report: Report | undefined;
    try {
      return (report = check(recorder));
    } finally {
      this.#last = { observations: recorder.observations, report };
      this.#isReportNew = report !== undefined;
    }
  }

  /** Lends the stored facts to other work than a check. They can be read until `close`. */
  withCachedFacts<Result>(fileSystem: FileSystem, work: (fileSystem: FileSystem) => Result): Result {
    const recorder = (this.#recorder = new Recorder(fileSystem, this.#store));
    return work(recorder);
  }

  /** Writes what is new to the cache folder. */
  save(): void {
    this.#openStore?.save((file) => this.#recorder?.hasSeen(file) || disk.stamp?.(file) !== undefined);
    if (this.#isReportNew) this.#folder?.write(this.#reportKey, [Buffer.from(JSON.stringify(this.#last))]);
    this.#isReportNew = false;
  }

  close(): void {
    this.#openStore?.close();
  }

  /** If the edit to a file cannot change the report, the file is from now on remembered as it is. */
  #acceptIfInert(observed: ObservedFile, fileSystem: FileSystem, shown: string): boolean {
    const { path, partsRead, analysedAs = observed.digest } = observed;
    const before = partsRead && this.#store.find(path, analysedAs);
    if (!before) return false;
    const stamp = settledStamp(fileSystem, path);
    const bytes = sourceIfReadable(fileSystem, path);
    if (!bytes) return false;
    const [state, after] = [{ digest: digestOf(bytes), stamp }, StoredFacts.of(extractFacts(path, decode(bytes)))];
    const difference = compareVersions(before, after, partsRead);
    const isShown = shown.includes(JSON.stringify(basename(path)).slice(1, -1));
    const isInert = difference === "same" || (difference === "moved" && !isShown);
    if (isInert) Object.assign(observed, state, { analysedAs });
    // The run that follows need not parse it again.
    else this.#store.set(path, state, after);
    return isInert;
  }
}

function sourceIfReadable(fileSystem: FileSystem, path: string): Buffer | undefined {
  try {
    const bytes = fileSystem.read(path);
    refuseIfLarge(bytes.length);
    return bytes;
  } catch {
    // The analysis will say why.
    return undefined;
  }
}

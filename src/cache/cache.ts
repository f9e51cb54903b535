import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { VERSION } from "../config/version.js";
import type { CheckOptions } from "../analysis/options.js";
import { withCodeCache } from "../facts/compiler.js";
import type { Report } from "../report/report.js";
import { CacheFolder } from "../workspace/cache-folder.js";
import { disk, type FileSystem } from "../workspace/file-system.js";
import { FactsStore } from "./facts-store.js";
import { stillHold, type Observations } from "./observations.js";
import { Recorder } from "./recorder.js";

/** The store is large, so it is not written again for a few files that are quickly parsed. */
const FEW_FILES = 0.01;

/** Two builds of one version differ too, as those from two git commits do. */
function buildIdentity(): string {
  return `${VERSION} ${disk.stamp?.(fileURLToPath(import.meta.url))?.text}`;
}

/** Two levels of cache: the last report with all that it was made from, and each file's facts. */
export class Cache {
  readonly #folder = new CacheFolder();
  readonly #factsKey: string;
  readonly #reportKey: string;
  #store?: FactsStore;
  /** What the last `run` asked of the file system. */
  observations?: Observations;

  constructor(private readonly options: CheckOptions) {
    const cwd = resolve(options.cwd ?? ".");
    const project = [buildIdentity(), cwd].join("\0");
    // Runs on files, as from a commit hook, name other files each time, and share one store.
    const folders = options.paths?.filter((path) => !/\.\w+$/.test(path)) ?? [];
    this.#factsKey = ["facts", project, ...folders].join("\0");
    this.#reportKey = ["report", project, JSON.stringify(options)].join("\0");
  }

  /** The last report for these options, if nothing that it was made from has changed. */
  lastReport(fileSystem: FileSystem): Report | undefined {
    const bytes = this.#folder.read(this.#reportKey);
    const last = bytes && (JSON.parse(String(bytes)) as { observations: Observations; report: Report });
    return last && stillHold(last.observations, fileSystem) ? last.report : undefined;
  }

  /** Runs an analysis with the stored facts. With the cache off, they last only as long as this object. */
  run<Result>(fileSystem: FileSystem, analyse: (fileSystem: FileSystem) => Result): Result {
    const isOn = this.options.cache !== false;
    const store = (this.#store ??= new FactsStore(isOn ? this.#folder.read(this.#factsKey) : undefined));
    const recorder = new Recorder(fileSystem, store);
    try {
      return isOn ? withCodeCache(this.#folder, () => analyse(recorder)) : analyse(recorder);
    } finally {
      this.observations = recorder.observations;
      const used = new Set(this.observations.files.map(([file]) => file));
      if (store.additions > used.size * FEW_FILES) {
        store.retain((file) => used.has(file) || disk.stamp?.(file) !== undefined);
        if (isOn) this.#folder.write(this.#factsKey, store.toBytes());
        store.additions = 0;
      }
    }
  }

  /** Keeps the report of the last `run`. */
  keepReport(report: Report): void {
    this.#folder.write(this.#reportKey, Buffer.from(JSON.stringify({ observations: this.observations, report })));
  }
}

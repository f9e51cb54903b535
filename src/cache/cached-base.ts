import type { BaseFacts } from "../triage/since/base.js";
import type { CacheFolder } from "../workspace/fs/cache-folder.js";
import type { FileSystem } from "../workspace/fs/file-system.js";
import { changedFiles, type Observations } from "./observations.js";
import { Recorder } from "./recorder.js";

interface Stored {
  key: string;
  observations: Observations;
  facts: BaseFacts;
}

/** The last check of a merge base. As a report does, it holds while all that it read is the same, in whichever commit. */
export class CachedBase {
  #last?: Stored;

  constructor(private readonly folder: CacheFolder | undefined) {}

  /** Runs `check` unless the stored facts still hold. If `check` throws, nothing is stored. */
  get(key: string, view: FileSystem, check: (recorded: FileSystem) => BaseFacts): BaseFacts {
    if (this.#last?.key !== key) {
      const bytes = this.folder?.read(key);
      this.#last = bytes && (JSON.parse(bytes.toString()) as Stored);
    }
    if (this.#last && changedFiles(this.#last.observations, view)?.length === 0) return this.#last.facts;
    const recorder = new Recorder(view);
    const facts = check(recorder);
    this.#last = { key, observations: recorder.observations, facts };
    this.folder?.write(key, [Buffer.from(JSON.stringify(this.#last))]);
    return facts;
  }
}

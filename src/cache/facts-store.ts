import { extname } from "node:path";
import { isInstalled } from "../base/installed-paths.js";
import type { Bytes, CacheFile } from "../workspace/fs/cache-file.js";
import type { CacheFolder } from "../workspace/fs/cache-folder.js";
import type { FileState } from "./observations.js";
import { StoredFacts } from "./stored-facts.js";

interface StoredFile {
  state: FileState;
  stored: StoredFacts;
}

type Header = [file: string, state: FileState, outlineLength: number, partsLength: number][];

/** Once this share of the files has changed, the whole store is written anew. */
const MOST_RECENT = 0.1;

/**
 * Each file's facts, by path and by content. So that an edit writes little, the store is two cache files: a snapshot of
 * all entries, and the entries that have changed since. Each entry names its content's digest, so a snapshot and recent
 * entries that different runs wrote may be read together.
 */
export class FactsStore {
  readonly #file?: CacheFile;
  readonly #entries: Map<string, StoredFile>;
  readonly #recent: Map<string, StoredFile>;
  #byContent?: Map<string, StoredFacts>;
  #hasChanged = false;
  #hasRecentFile: boolean;

  constructor(
    private readonly folder: CacheFolder | undefined,
    private readonly key: string,
  ) {
    this.#file = folder?.open(key);
    this.#entries = decodeEntries(this.#file);
    this.#recent = decodeEntries(folder?.read(this.#recentKey));
    this.#hasRecentFile = this.#recent.size > 0;
    for (const [file, entry] of this.#recent) this.#entries.set(file, entry);
  }

  get #recentKey(): string {
    return `${this.key}\0recent`;
  }

  stateOf(file: string): FileState | undefined {
    return this.#entries.get(file)?.state;
  }

  /** The facts of a content, even if they were stored under another name. */
  find(file: string, digest: string): StoredFacts | undefined {
    const own = this.#entries.get(file);
    if (own?.state.digest === digest) return own.stored;
    this.#byContent ??= new Map(
      [...this.#entries].map(([path, { state, stored }]) => [contentKey(path, state.digest), stored]),
    );
    return this.#byContent.get(contentKey(file, digest))?.copy();
  }

  set(file: string, state: FileState, stored: StoredFacts): void {
    const known = this.stateOf(file);
    if (state.digest === known?.digest && state.stamp === known.stamp) return;
    const entry = { state, stored };
    this.#entries.set(file, entry);
    this.#recent.set(file, entry);
    this.#hasChanged = true;
  }

  /** `isWanted` tells the files that are still there. */
  save(isWanted: (file: string) => boolean): void {
    if (!this.#hasChanged) return;
    this.#hasChanged = false;
    this.#byContent = undefined;
    if (this.#recent.size > this.#entries.size * MOST_RECENT) {
      for (const file of this.#entries.keys()) if (!isWanted(file)) this.#entries.delete(file);
      const content = encodeEntries(this.#entries);
      // Windows does not replace a file that is open.
      this.close();
      this.folder?.write(this.key, content);
      this.#recent.clear();
    }
    if (this.#recent.size > 0 || this.#hasRecentFile) this.folder?.write(this.#recentKey, encodeEntries(this.#recent));
    this.#hasRecentFile = this.#recent.size > 0;
  }

  close(): void {
    this.#file?.close();
  }
}

/** Facts depend on a file's content, and on its name only as far as that says how to parse it. */
function contentKey(file: string, digest: string): string {
  return `${digest}${isInstalled(file) ? "+" : ""}${/\.d\.[^\\/]+$/.test(file) ? ".d" : ""}${extname(file)}`;
}

/** How many digits give the length of the header. */
const PREFIX = 10;

/** The format is the length of a header, that header, which lists the files as JSON, and then the facts of each. */
function encodeEntries(entries: Map<string, StoredFile>): Buffer[] {
  const list: Header = [...entries].map(([file, { state, stored }]) => [file, state, ...stored.lengths]);
  const header = Buffer.from(JSON.stringify(list));
  const facts = [...entries.values()].map(({ stored }) => stored.takeBytes());
  return [Buffer.from(String(header.length).padStart(PREFIX)), header, ...facts];
}

function decodeEntries(bytes: Bytes | undefined): Map<string, StoredFile> {
  const entries = new Map<string, StoredFile>();
  if (!bytes) return entries;
  let start = PREFIX + Number(bytes.toString("utf8", 0, PREFIX));
  for (const [file, state, outlineLength, partsLength] of JSON.parse(bytes.toString("utf8", PREFIX, start)) as Header) {
    const middle = start + outlineLength;
    entries.set(file, { state, stored: new StoredFacts(bytes, start, middle, middle + partsLength) });
    start = middle + partsLength;
  }
  return entries;
}

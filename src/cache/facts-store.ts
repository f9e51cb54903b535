import { extname } from "node:path";
import type { FileFacts } from "../facts/file-facts.js";
import { watchBodies } from "./inert-edits.js";
import type { FileState } from "./observations.js";

type Header = [file: string, state: FileState, length: number][];

export interface WatchedFacts {
  facts: FileFacts;
  bodiesRead: Set<number>;
}

interface Content {
  json: Buffer;
  decoded?: WatchedFacts;
}

/** Facts depend on a file's content, and on its name only as far as that says how to parse it. */
function contentKey(file: string, digest: string): string {
  return `${digest}${/\.d\.[^\\/]+$/.test(file) ? ".d" : ""}${extname(file)}`;
}

/** Each file's facts, by path and by content. They are decoded only when they are asked for. */
export class FactsStore {
  readonly #states = new Map<string, FileState>();
  #contents = new Map<string, Content>();
  hasChanged = false;

  /** The format is a line of JSON that lists the files, and then the JSON of each. */
  constructor(bytes?: Buffer) {
    if (!bytes) return;
    let offset = bytes.indexOf("\n") + 1;
    for (const [file, state, length] of JSON.parse(bytes.toString("utf8", 0, offset)) as Header) {
      this.#states.set(file, state);
      this.#contents.set(contentKey(file, state.digest), { json: bytes.subarray(offset, (offset += length)) });
    }
  }

  stateOf(file: string): FileState | undefined {
    return this.#states.get(file);
  }

  jsonOf(file: string, digest: string): string | undefined {
    return this.#contents.get(contentKey(file, digest))?.json.toString();
  }

  get(file: string, state: FileState, derive: () => FileFacts): WatchedFacts {
    const key = contentKey(file, state.digest);
    let content = this.#contents.get(key);
    const facts = content ? undefined : derive();
    if (!content) this.#contents.set(key, (content = { json: Buffer.from(JSON.stringify(facts)) }));
    const known = this.#states.get(file);
    this.hasChanged ||= state.digest !== known?.digest || state.stamp !== known.stamp;
    this.#states.set(file, state);
    if (content.decoded) return content.decoded;
    const decoded = facts ?? (JSON.parse(content.json.toString()) as FileFacts);
    return (content.decoded = { facts: decoded, bodiesRead: watchBodies(decoded) });
  }

  /** Forgets files that are gone, and contents that no file has any more. */
  retain(isWanted: (file: string) => boolean): void {
    for (const file of this.#states.keys()) if (!isWanted(file)) this.#states.delete(file);
    const keys = new Set([...this.#states].map(([file, { digest }]) => contentKey(file, digest)));
    this.#contents = new Map([...this.#contents].filter(([key]) => keys.has(key)));
  }

  toBytes(): Buffer[] {
    const all = [...this.#states].map(([file, state]) => ({
      file,
      state,
      json: this.#contents.get(contentKey(file, state.digest))!.json,
    }));
    const header: Header = all.map(({ file, state, json }) => [file, state, json.length]);
    return [Buffer.from(`${JSON.stringify(header)}\n`), ...all.map(({ json }) => json)];
  }
}

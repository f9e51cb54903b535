import { extname } from "node:path";
import type { FileState } from "./observations.js";

type Header = [file: string, state: FileState, length: number][];

interface Stored {
  state: FileState;
  /** As it was stored, or as it will be. */
  json?: Buffer;
  value?: unknown;
}

/** Facts depend on a file's content, and on its name only as far as that says how to parse it. */
function contentKey(file: string, { digest }: FileState): string {
  return `${digest}${/\.d\.[^\\/]+$/.test(file) ? ".d" : ""}${extname(file)}`;
}

/** What was derived from each file, by path and by content. A value is decoded only when it is asked for. */
export class FactsStore {
  #byFile = new Map<string, Stored>();
  #byContent = new Map<string, Stored>();
  /** How many values were derived and not found. */
  additions = 0;

  /** The format is a line of JSON that lists the files, and then the JSON of each. */
  constructor(bytes?: Buffer) {
    if (!bytes) return;
    let offset = bytes.indexOf("\n") + 1;
    for (const [file, state, length] of JSON.parse(bytes.toString("utf8", 0, offset)) as Header) {
      this.#keep(file, { state, json: bytes.subarray(offset, (offset += length)) });
    }
  }

  stateOf(file: string): FileState | undefined {
    return this.#byFile.get(file)?.state;
  }

  get(file: string, state: FileState, derive: () => unknown): unknown {
    const known = this.#byContent.get(contentKey(file, state));
    const value: unknown = known ? (known.value ?? JSON.parse(String(known.json))) : derive();
    if (!known || state.stamp !== this.stateOf(file)?.stamp) this.additions++;
    this.#keep(file, { state, json: known?.json, value });
    return value;
  }

  /** Forgets files that are gone, and contents that no file has any more. */
  retain(isWanted: (file: string) => boolean): void {
    const kept = [...this.#byFile].filter(([file]) => isWanted(file));
    [this.#byFile, this.#byContent] = [new Map<string, Stored>(), new Map<string, Stored>()];
    for (const [file, stored] of kept) this.#keep(file, stored);
  }

  toBytes(): Buffer {
    const all = [...this.#byFile].map(([file, stored]) => ({
      file,
      state: stored.state,
      json: (stored.json ??= Buffer.from(JSON.stringify(stored.value))),
    }));
    const header: Header = all.map(({ file, state, json }) => [file, state, json.length]);
    return Buffer.concat([Buffer.from(`${JSON.stringify(header)}\n`), ...all.map(({ json }) => json)]);
  }

  #keep(file: string, stored: Stored): void {
    this.#byFile.set(file, stored);
    this.#byContent.set(contentKey(file, stored.state), stored);
  }
}

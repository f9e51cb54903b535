import type { FileFacts } from "../facts/file-facts.js";
import type { Bytes } from "../workspace/fs/cache-file.js";
import { attachParts, detachParts } from "./parts.js";

/** One file's facts as JSON: an outline, and then a line for each part. Which parts were read says whether an edit matters. */
export class StoredFacts {
  readonly partsRead: number[] = [];
  #facts?: FileFacts;
  #lines?: string[];
  #parts?: unknown[];

  /** `source` may hold many files. This one's outline begins at `start`, and its parts at `middle`. */
  constructor(
    private source: Bytes,
    private start: number,
    private middle: number,
    private end: number,
  ) {}

  /** Changes `facts` in place: from now on their bodies are read through the result. */
  static of(facts: FileFacts): StoredFacts {
    const lines = detachParts(facts).map((part) => asciiJson(part));
    const outline = asciiJson(facts);
    const bytes = Buffer.from(outline + lines.join("\n"), "latin1");
    const stored = new StoredFacts(bytes, 0, outline.length, bytes.length);
    stored.#attach(facts);
    return stored;
  }

  get facts(): FileFacts {
    return this.#facts ?? this.#attach(this.outline());
  }

  get lengths(): [outline: number, parts: number] {
    return [this.middle - this.start, this.end - this.middle];
  }

  /** A fresh copy of the facts, without their parts. */
  outline(): FileFacts {
    return JSON.parse(this.source.toString("latin1", this.start, this.middle)) as FileFacts;
  }

  countAsRead(index: number): void {
    if (!this.partsRead.includes(index)) this.partsRead.push(index);
  }

  /** Unlike `readBody`, this does not count as a read. */
  partJson(index: number): string | undefined {
    return (this.#lines ??= this.source.toString("latin1", this.middle, this.end).split("\n"))[index];
  }

  /** Gives the bytes and keeps them in memory, so that the cache file which they came from can be replaced. */
  takeBytes(): Buffer {
    const bytes = this.source.subarray(this.start, this.end);
    [this.source, this.start, this.middle, this.end] = [bytes, 0, this.middle - this.start, bytes.length];
    return bytes;
  }

  /** Functions are told apart by their syntax objects, so two files of the same content must not share those. */
  copy(): StoredFacts {
    return new StoredFacts(this.source, this.start, this.middle, this.end);
  }

  #attach(facts: FileFacts): FileFacts {
    return (this.#facts = attachParts(facts, (index) => ((this.#parts ??= [])[index] ??= this.#decodePart(index))));
  }

  #decodePart(index: number): unknown {
    this.countAsRead(index);
    return JSON.parse(this.partJson(index)!);
  }
}

/** ASCII is decoded several times as fast as UTF-8. */
function asciiJson(value: unknown): string {
  return JSON.stringify(value).replace(
    /[\x80-\uffff]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

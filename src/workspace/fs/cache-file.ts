import { createHash } from "node:crypto";
import { closeSync, openSync, readSync } from "node:fs";

/** As much of a `Buffer` as a file on disk can stand in for. */
export interface Bytes {
  toString(encoding: BufferEncoding, start: number, end: number): string;
  subarray(start: number, end: number): Buffer;
}

/** A cache file begins with the digest of the rest. */
export const DIGEST_LENGTH = 40;

const WINDOW = 2 ** 18;
const READ_AHEAD = 2 ** 15;

/**
 * A large cache file that is read piece by piece, which is several times as fast as finding memory for all of it.
 * It stays open, so another run that replaces the file does not change what is read here.
 */
export class CacheFile implements Bytes {
  readonly #window = Buffer.allocUnsafeSlow(WINDOW);
  #windowStart = 0;
  #windowEnd = 0;
  #descriptor?: number;

  private constructor(descriptor: number) {
    this.#descriptor = descriptor;
  }

  /** Gives nothing unless the file is there and whole. */
  static open(path: string): CacheFile | undefined {
    let file: CacheFile | undefined;
    try {
      file = new CacheFile(openSync(path, "r"));
      if (file.#isWhole()) return file;
    } catch {
      // A cache that cannot be read is an empty one.
    }
    file?.close();
    return undefined;
  }

  toString(encoding: BufferEncoding, start: number, end: number): string {
    if (end - start > WINDOW) return this.subarray(start, end).toString(encoding);
    // Reads are mostly sequential, so the window starts at this read.
    if (start < this.#windowStart || end > this.#windowEnd) {
      this.#windowStart = start;
      this.#windowEnd = start + this.#read(this.#window, start, Math.max(end - start, READ_AHEAD));
    }
    return this.#window.toString(encoding, start - this.#windowStart, end - this.#windowStart);
  }

  subarray(start: number, end: number): Buffer {
    const buffer = Buffer.allocUnsafe(end - start);
    return buffer.subarray(0, this.#read(buffer, start, end - start));
  }

  close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    this.#descriptor = undefined;
  }

  #read(into: Buffer, start: number, length: number): number {
    return readSync(this.#descriptor!, into, 0, length, DIGEST_LENGTH + start);
  }

  #isWhole(): boolean {
    const hash = createHash("sha1");
    for (let start = 0, length; (length = this.#read(this.#window, start, WINDOW)) > 0; start += length)
      hash.update(this.#window.subarray(0, length));
    return hash.digest("hex") === this.toString("utf8", -DIGEST_LENGTH, 0);
  }
}

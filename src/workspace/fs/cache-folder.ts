import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";
import { CacheFile, DIGEST_LENGTH } from "./cache-file.js";
import { writeFileSafely } from "./write-file.js";

const MOST_FILES = 200;
const MOST_BYTES = 2 ** 30;
const OUR_FILES = /^[0-9a-f]{40}\.di-cycles$/;

export function digestOf(content: Uint8Array | string): string {
  return createHash("sha1").update(content).digest("hex");
}

/**
 * The user's cache folder. It lies outside every repository, so a check leaves no trace there and no
 * repository can supply a cache of its own. No method fails: a cache that cannot be used is an empty one.
 */
export class CacheFolder {
  constructor(private readonly directory = usualDirectory()) {}

  /** The bytes that were last written under a key, if they are whole. */
  read(key: string): Buffer | undefined {
    try {
      const bytes = fs.readFileSync(this.#pathOf(key));
      const content = bytes.subarray(DIGEST_LENGTH);
      return bytes.toString("latin1", 0, DIGEST_LENGTH) === digestOf(content) ? content : undefined;
    } catch {
      return undefined;
    }
  }

  /** As `read`, for a file too large to read at once. The caller closes the file. */
  open(key: string): CacheFile | undefined {
    return isAbsolute(this.directory) ? CacheFile.open(this.#pathOf(key)) : undefined;
  }

  /** Replaces in one step, so that of several runs at once one wins and none reads a part. */
  write(key: string, parts: Buffer[]): void {
    try {
      const path = this.#pathOf(key);
      const isNew = !fs.existsSync(path);
      if (isNew) fs.mkdirSync(this.directory, { recursive: true, mode: 0o700 });
      const digest = parts.reduce((hash, part) => hash.update(part), createHash("sha1")).digest("hex");
      writeFileSafely(path, [Buffer.from(digest), ...parts]);
      if (isNew) this.#prune();
    } catch {
      // The next run is merely slower.
    }
  }

  #pathOf(key: string): string {
    if (!isAbsolute(this.directory)) throw new Error("there is no cache folder");
    return join(this.directory, `${digestOf(key)}.di-cycles`);
  }

  #prune(): void {
    const files = fs
      .readdirSync(this.directory)
      .filter((name) => OUR_FILES.test(name))
      .map((name) => ({ path: join(this.directory, name), stats: fs.statSync(join(this.directory, name)) }))
      .sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs);
    let bytes = 0;
    files.forEach(({ path, stats }, index) => {
      bytes += stats.size;
      if (index >= MOST_FILES || bytes > MOST_BYTES) fs.rmSync(path, { force: true });
    });
  }
}

function usualDirectory(): string {
  const { DI_CYCLES_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (DI_CYCLES_CACHE) return DI_CYCLES_CACHE;
  try {
    const usual = process.platform === "darwin" ? join(homedir(), "Library", "Caches") : join(homedir(), ".cache");
    return join(XDG_CACHE_HOME || LOCALAPPDATA || usual, "di-cycles");
  } catch {
    // A user with no home, as in some containers.
    return "";
  }
}

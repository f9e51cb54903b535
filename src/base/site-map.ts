import type { Site } from "./site.js";

/** A map by the place where a site begins. A `siteKey` would have the file's whole path copied and hashed at each look-up. */
export class SiteMap<Value> {
  readonly #byFile = new Map<string, Map<number, Value>>();
  size = 0;

  get({ file, line, column }: Site): Value | undefined {
    return this.#byFile.get(file)?.get(keyWithinFile(line, column));
  }

  has(site: Site): boolean {
    return this.get(site) !== undefined;
  }

  set({ file, line, column }: Site, value: Value): this {
    let inFile = this.#byFile.get(file);
    if (!inFile) this.#byFile.set(file, (inFile = new Map<number, Value>()));
    const before = inFile.size;
    this.size += inFile.set(keyWithinFile(line, column), value).size - before;
    return this;
  }
}

/** Cantor's pairing: a number of its own for each pair, and a small one for the usual lines and columns. */
function keyWithinFile(line: number, column: number): number {
  return ((line + column) * (line + column + 1)) / 2 + column;
}

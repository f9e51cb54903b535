import { isAscii } from "node:buffer";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { Script } from "node:vm";
import type { CacheFolder } from "./cache-folder.js";
import { disk } from "./file-system.js";

export interface LoadedScript {
  exports: unknown;
  /** Keeps the code that V8 has compiled so far, unless it came from the cache. */
  saveCode(): void;
}

/** Loads a large CommonJS dependency of ours with V8's code cache, which Node 20's `require` does not use. */
export function loadScript(file: string, cache?: CacheFolder): LoadedScript {
  const key = ["code", process.version, process.arch, file, disk.stamp?.(file)?.text].join("\0");
  const cachedData = cache?.read(key);
  const bytes = readFileSync(file);
  // Decoding UTF-8 takes a fifth of the time of loading.
  const text = bytes.toString(isAscii(bytes) ? "latin1" : "utf8");
  const source = `(function (exports, require, module, __filename, __dirname) {${text}\n})`;
  const script = new Script(source, { filename: file, cachedData });
  const module = { exports: {} };
  const wrapper = script.runInThisContext() as (...args: unknown[]) => void;
  wrapper(module.exports, createRequire(file), module, file, dirname(file));
  let isSaved = cachedData !== undefined && !script.cachedDataRejected;
  const saveCode = (): void => {
    if (!isSaved) cache?.write(key, [script.createCachedData()]);
    isSaved = true;
  };
  return { exports: module.exports, saveCode };
}

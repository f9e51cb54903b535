import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Script } from "node:vm";
import type { CacheFolder } from "./cache-folder.js";
import { disk } from "./file-system.js";

export interface LoadedScript {
  exports: unknown;
  /** Keeps the code that V8 has compiled so far, unless it came from the cache. */
  saveCode(): void;
}

type ScriptFunction = (module: { exports: unknown }, require: NodeJS.Require, file: string) => void;

/** Loads what `bin/bundle-script.js` made with V8's code cache, which Node 20's `require` and `import` do not use. */
export function loadScript(file: string, cache?: CacheFolder): LoadedScript {
  const key = ["code", process.version, process.arch, file, disk.stamp?.(file)?.text].join("\0");
  const cachedData = cache?.read(key);
  const script = new Script(readFileSync(file, "utf8"), { filename: file, cachedData });
  const module = { exports: {} };
  (script.runInThisContext() as ScriptFunction)(module, createRequire(file), file);
  let isSaved = cachedData !== undefined && !script.cachedDataRejected;
  const saveCode = (): void => {
    if (!isSaved) cache?.write(key, [script.createCachedData()]);
    isSaved = true;
  };
  return { exports: module.exports, saveCode };
}

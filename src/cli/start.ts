// What `bin/di-cycles.js` runs. It loads the bundled command, with the code that V8 compiled for it last time.
import { fileURLToPath } from "node:url";
import { CacheFolder } from "../workspace/cache-folder.js";
import { loadScript } from "../workspace/load-script.js";
import { progress } from "../base/progress.js";
import type * as command from "./main.js";
import { tuneForShortRun } from "./tune-v8.js";

export async function start(argv: string[]): Promise<void> {
  tuneForShortRun();
  const cache = argv.includes("--no-cache") ? undefined : new CacheFolder();
  const script = loadScript(fileURLToPath(new URL("main.js", import.meta.url)), cache);
  // V8 compiles a function when it is first called, so the code is worth keeping only after an analysis.
  let hasAnalysed = false;
  progress.subscribe(() => (hasAnalysed = true));
  process.once("beforeExit", () => {
    if (hasAnalysed) script.saveCode();
    // All is written by now. Node would go on to take the heap apart.
    process.exit();
  });
  await (script.exports as typeof command).main(argv);
}

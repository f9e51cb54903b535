import { openSources } from "./analysis/open-sources.js";
import type { CheckOptions } from "./analysis/options.js";
import type { Cache } from "./cache/cache.js";
import { changedFiles } from "./cache/observations.js";
import type { Sources } from "./interpreter/files/sources.js";
import type { Report } from "./report/report.js";
import { checkSources } from "./run-check.js";
import type { FileSystem } from "./workspace/file-system.js";

/** Checks again and again. While only the text of source files changes, the imports need not be resolved anew. */
export function rechecker(options: CheckOptions, cache: Cache): (view: FileSystem) => Report {
  let sources: Sources | undefined;
  return (view) => {
    // The first check always analyses, so that the first edit finds the facts in memory.
    const { observations } = cache;
    const last = observations && cache.lastReport(view);
    if (last) return last;
    const isOnlySource = observations && changedFiles(observations, view)?.every(({ partsRead }) => partsRead);
    // A project keeps its notices, and they may no longer hold.
    const kept = isOnlySource && sources?.project.workspace.notices.length === 0 ? sources : undefined;
    sources = undefined;
    const check = (recorded: FileSystem): Report =>
      checkSources(options, (sources = kept?.renewed() ?? openSources(options, recorded)));
    return cache.run(view, check, kept !== undefined);
  };
}

import { openProjectFor } from "./analysis/open-sources.js";
import type { CheckOptions } from "./analysis/options.js";
import type { Cache } from "./cache/cache.js";
import { changedFiles } from "./cache/observations.js";
import type { Report } from "./report/report.js";
import { checkProject } from "./run-check.js";
import type { FileSystem } from "./workspace/file-system.js";
import type { Project } from "./workspace/project.js";

/** Checks again and again. While only the text of source files changes, the imports need not be resolved anew. */
export function rechecker(options: CheckOptions, cache: Cache): (view: FileSystem) => Report {
  let project: Project | undefined;
  return (view) => {
    const last = cache.lastReport(view);
    if (last) return last;
    const changed = cache.observations && changedFiles(cache.observations, view);
    // A project keeps its notices, and they may no longer hold.
    const isKept = project?.workspace.notices.length === 0 && !!changed?.every(({ partsRead }) => partsRead);
    if (!isKept) project = undefined;
    const check = (recorded: FileSystem): Report =>
      checkProject(options, (project ??= openProjectFor(options, recorded)));
    return cache.run(view, check, isKept);
  };
}

import { openSources } from "./analysis/open-sources.js";
import type { CheckOptions } from "./analysis/options.js";
import { analyseTargets } from "./analysis/targets.js";
import { updatedBaselines } from "./triage/baseline/update.js";
import { writeFileSafely } from "./workspace/write-file.js";

/** Accepts all that a check finds. It gives the files that it wrote, as reports show paths. */
export function updateBaseline(options: CheckOptions): { file: string; entries: number }[] {
  const sources = openSources(options);
  const baselines = updatedBaselines(sources, analyseTargets(sources, options).analyses, options);
  for (const { file, text } of baselines) writeFileSafely(file, text);
  return baselines.map(({ file, entries }) => ({ file: sources.project.workspace.display(file), entries }));
}

import { analyse, type Analysis, type SharedFinding } from "../analysis/analyse.js";
import type { CheckOptions } from "../analysis/scope/options.js";
import type { Sources } from "../interpreter/files/sources.js";

/** All the analyses of one run as one, since an edit to a shared file must be safe in each. */
export interface ProjectAnalysis extends Omit<Analysis, "scope" | "kept"> {
  analyses: Analysis[];
}

export function combineAnalyses(sources: Sources, analyses: Analysis[]): ProjectAnalysis {
  return {
    sources,
    analyses,
    files: [...new Set(analyses.flatMap(({ files }) => files))],
    contexts: analyses.flatMap(({ contexts }) => contexts),
    findings: analyses.flatMap(({ findings }) => findings),
    unresolved: analyses.flatMap(({ unresolved }) => unresolved),
  };
}

/** Runs the same analyses on other sources. */
export function reanalyse(
  { analyses }: ProjectAnalysis,
  sources: Sources,
  options: CheckOptions,
  hints: boolean,
): ProjectAnalysis {
  const again = analyses.map(({ scope }) =>
    analyse(sources, { ...options, ...scope.request, allowEmpty: true }, { hints, earlier: analyses }),
  );
  return combineAnalyses(sources, again);
}

/** A finding as the rules made it, before the config changed its severity or a baseline took part of it away. */
export function originalOf({ contexts }: SharedFinding, { findings }: ProjectAnalysis): SharedFinding | undefined {
  return findings.find((finding) => finding.contexts === contexts);
}

/** A simulation takes time in step with this: the number of files or of injections, whichever is greater. */
export function sizeOf({ files, contexts }: ProjectAnalysis): number {
  const components = contexts.flatMap(({ application }) => application.components);
  return Math.max(
    files.length,
    components.reduce((sum, { injections }) => sum + injections.length, 0),
  );
}

import { analyse, type Analysis, type SharedFinding } from "../analysis/analyse.js";
import type { CheckOptions } from "../analysis/options.js";
import type { Sources } from "../interpreter/files/sources.js";

/** All the analyses of one run as one, since an edit to a shared file must be safe in each. */
export interface Survey extends Omit<Analysis, "scope"> {
  analyses: Analysis[];
}

export function surveyOf(sources: Sources, analyses: Analysis[]): Survey {
  return {
    sources,
    analyses,
    files: [...new Set(analyses.flatMap(({ files }) => files))],
    subjects: analyses.flatMap(({ subjects }) => subjects),
    findings: analyses.flatMap(({ findings }) => findings),
    unresolved: analyses.flatMap(({ unresolved }) => unresolved),
  };
}

/** The same analyses, of other sources. */
export function repeated({ analyses }: Survey, sources: Sources, options: CheckOptions, hints: boolean): Survey {
  const again = analyses.map(({ scope }) =>
    analyse(sources, { ...options, ...scope.request, allowEmpty: true }, { hints }),
  );
  return surveyOf(sources, again);
}

/** A finding as the rules made it, before the config changed its severity or a baseline took part of it away. */
export function originalOf({ subjects }: SharedFinding, { findings }: Survey): SharedFinding | undefined {
  return findings.find((finding) => finding.subjects === subjects);
}

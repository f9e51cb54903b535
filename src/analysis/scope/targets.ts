import { groupBy } from "../../base/collections.js";
import type { Sources } from "../../interpreter/files/sources.js";
import { findConfig } from "../../workspace/find-config.js";
import type { Workspace } from "../../workspace/workspace.js";
import { analyse, isEmpty, type Analysis, type AnalysisSettings } from "../analyse.js";
import { projectsAround } from "./projects-around.js";
import type { CheckOptions } from "./options.js";
import { existingPath, type ScopeOptions } from "./scope.js";

interface Analyses {
  /** One analysis for each config that governs some of the paths. */
  analyses: Analysis[];
  /** Whether a commit chose what to check, so that it may well hold no components. */
  isIncidental: boolean;
}

/** Analyses the folders that were named, the projects of the files that were, and the projects that use those files. */
export function analyseTargets(sources: Sources, options: CheckOptions, settings?: AnalysisSettings): Analyses {
  const { workspace } = sources.project;
  const paths = (options.paths?.length ? options.paths : ["."]).map((path) =>
    existingPath(workspace, workspace.cwd, path),
  );
  const named = paths.filter((path) => !workspace.isFile(path));
  const files = paths.filter((path) => workspace.isFile(path));
  const groups = groupByConfig(
    workspace,
    [...new Set([...named, ...projectsAround(sources, files, options)])],
    options,
  );
  const isIncidental = named.length === 0 || options.staged === true;
  const analyseGroup = (folders: string[], allowEmpty: boolean): Analysis => {
    const paths = folders.map((folder) => workspace.display(folder));
    const request: ScopeOptions = { ...options, paths, allowEmpty, delegates: allowEmpty };
    return analyse(sources, request, settings);
  };
  const analyses = groups.map((folders) => analyseGroup(folders, true));
  const nested = new Set(analyses.flatMap(({ scope }) => scope.delegated));
  for (const folder of groups.flat()) nested.delete(folder);
  analyses.push(...[...nested].map((folder) => analyseGroup([folder], true)));
  // Without `allowEmpty`, the analysis throws the error that says why the folders hold no components.
  if (!isIncidental && !options.allowEmpty && analyses.every(isEmpty)) analyseGroup(named, false);
  return { analyses, isIncidental };
}

function groupByConfig(workspace: Workspace, folders: string[], { config }: CheckOptions): string[][] {
  return [...groupBy(folders, (folder) => config ?? findConfig(workspace, folder)?.origin).values()];
}

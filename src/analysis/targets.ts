import { dirname } from "node:path";
import { Sources } from "../interpreter/files/sources.js";
import { findConfig } from "../workspace/find-config.js";
import { findSources } from "../workspace/find-sources.js";
import { memoize } from "../base/memoize.js";
import { projectRoot } from "../workspace/project-root.js";
import { openProject } from "../workspace/project.js";
import { bearsOnCheck, isSettingsFile } from "../workspace/settings-files.js";
import { compareText } from "../base/site.js";
import type { Workspace } from "../workspace/workspace.js";
import { analyse, type Analysis } from "./analyse.js";
import { withDependants } from "./dependants.js";
import type { CheckOptions } from "./options.js";
import { existingPath, folderOf, type ScopeOptions } from "./scope.js";

export interface Analyses {
  /** One for each config that governs some of the paths. */
  analyses: Analysis[];
  /** Whether a commit chose what to check, so that it may well hold no components. */
  isIncidental: boolean;
}

/** Analyses the folders that were named, the projects of the files that were, and the projects that use those files. */
export function analyseTargets(sources: Sources, options: CheckOptions): Analyses {
  const { workspace } = sources.project;
  const paths = (options.paths?.length ? options.paths : ["."]).map((path) =>
    existingPath(workspace, workspace.cwd, path),
  );
  const named = paths.filter((path) => !workspace.isFile(path));
  const files = paths.filter((path) => workspace.isFile(path) && bearsOnCheck(path, options));
  const groups = groupByConfig(workspace, [...new Set([...named, ...projectsAround(sources, files)])], options);
  const isIncidental = named.length === 0 || options.staged === true;
  const analyseGroup = (folders: string[], allowEmpty: boolean): Analysis => {
    const paths = folders.map((folder) => workspace.display(folder));
    const request: ScopeOptions = { ...options, paths, allowEmpty, delegates: allowEmpty };
    return analyse(sources, request);
  };
  const analyses = groups.map((folders) => analyseGroup(folders, true));
  const nested = new Set(analyses.flatMap(({ scope }) => scope.delegated));
  for (const folder of groups.flat()) nested.delete(folder);
  analyses.push(...[...nested].map((folder) => analyseGroup([folder], true)));
  // Without `allowEmpty`, the analysis throws the error that says why the folders hold no components.
  if (!isIncidental && !options.allowEmpty && analyses.every(isEmpty)) analyseGroup(named, false);
  return { analyses, isIncidental };
}

export function isEmpty({ findings, contexts }: Analysis): boolean {
  return findings.length === 0 && contexts.every(({ application }) => application.components.length === 0);
}

function projectsAround({ project, factsProvider }: Sources, files: string[]): string[] {
  // A view of its own, so that what cannot be read in a project that is not checked gives no notice.
  const sources = new Sources(openProject(project.workspace.fileSystem, project.workspace.cwd), factsProvider);
  const { workspace } = sources.project;
  const byRoot = new Map<string, string[]>();
  for (const file of files) memoize(byRoot, projectRoot(workspace, dirname(file)), () => []).push(file);
  const projects = [...byRoot].flatMap(([root, own]) => {
    const folders = own.map((file) => folderOf(workspace, file));
    if (folders.includes(root)) return [root];
    const changed = own.flatMap((file) => (isSettingsFile(file) ? findSources(workspace, dirname(file)) : file));
    return [...folders, ...withDependants(sources, root, changed).map((file) => folderOf(workspace, file))];
  });
  return [...new Set(projects)].sort(compareText);
}

function groupByConfig(workspace: Workspace, folders: string[], { config }: CheckOptions): string[][] {
  const groups = new Map<string | undefined, string[]>();
  for (const folder of folders) memoize(groups, config ?? findConfig(workspace, folder)?.origin, () => []).push(folder);
  return [...groups.values()];
}

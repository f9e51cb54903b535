import { dirname } from "node:path";
import { groupBy } from "../../base/collections.js";
import { InputError } from "../../base/input-error.js";
import { compareText } from "../../base/site.js";
import { Sources } from "../../interpreter/files/sources.js";
import { isTypeScript, type FileSystem } from "../../workspace/fs/file-system.js";
import { findSources } from "../../workspace/find-sources.js";
import { projectRoot } from "../../workspace/project-root.js";
import { openProject } from "../../workspace/project.js";
import { bearsOnCheck, isSettingsFile } from "../../workspace/settings-files.js";
import { analyse } from "../analyse.js";
import { withDependants } from "./dependants.js";
import type { CheckOptions } from "./options.js";
import { folderOf } from "./scope.js";
import { checksSpecs } from "./checks-specs.js";

/** The folders of the projects whose reports depend on some of the files. */
export function projectsAround({ project, factsProvider }: Sources, files: string[], options: CheckOptions): string[] {
  // A view of its own, so that what cannot be read in a project that is not checked gives no notice.
  const sources = new Sources(openProject(project.workspace.fileSystem, project.workspace.cwd), factsProvider);
  const byRoot = groupBy(files, (file) => projectRoot(sources.project.workspace, dirname(file)));
  const projects = [...byRoot].flatMap(([root, own]) => projectsUnder(root, sources, own, options));
  return [...new Set(projects)].sort(compareText);
}

function projectsUnder(root: string, sources: Sources, files: string[], options: CheckOptions): string[] {
  const { workspace } = sources.project;
  const projectOf = (file: string): string => folderOf(workspace, file);
  const isChecked = (file: string): boolean =>
    bearsOnCheck(file, options) || (isTypeScript(file) && checksSpecs(workspace, file, options));
  const found = new Set(files.filter(isChecked).map(projectOf));
  if (found.has(root)) return [root];
  const changed = files.flatMap((file) => (isSettingsFile(file) ? findSources(workspace, dirname(file)) : file));
  const all = new Set(findSources(workspace, root));
  for (const file of withDependants(sources, root, changed)) if (all.has(file)) found.add(projectOf(file));
  // Imports tell who reads TypeScript. Who reads a template, a bundler's config or an extended tsconfig, only analysis tells.
  const others = files.filter((file) => !isTypeScript(file));
  if (others.length === 0) return [...found];
  const readsOthers = (folder: string): boolean => {
    const read = filesReadBy(sources, folder, options);
    return others.some((file) => read.has(file));
  };
  const projects = new Set([...all].map(projectOf));
  for (const folder of projects) if (folder !== root && !found.has(folder) && readsOthers(folder)) found.add(folder);
  // A check of the root takes in every project below it.
  return found.size === 0 && projects.has(root) && readsOthers(root) ? [root] : [...found];
}

function filesReadBy(
  { project: { workspace }, factsProvider }: Sources,
  folder: string,
  options: CheckOptions,
): Set<string> {
  const read = new Set<string>();
  const inner = workspace.fileSystem;
  const noting: FileSystem = {
    list: (directory) => inner.list(directory),
    realPath: (path) => inner.realPath(path),
    ignoredIn: (directory) => inner.ignoredIn?.(directory),
    read: (file) => (read.add(file), inner.read(file)),
  };
  const sources = new Sources(
    openProject(noting, workspace.cwd),
    (file, view) => (read.add(file), factsProvider(file, view)),
  );
  try {
    analyse(sources, { ...options, paths: [folder], allowEmpty: true }, { hints: false });
  } catch (error) {
    // If one of the files is at fault, it has been read, and the check that follows says why.
    if (!(error instanceof InputError)) throw error;
  }
  return read;
}

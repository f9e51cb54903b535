import { basename, dirname, join, resolve } from "node:path";
import type { Analysis } from "../../analysis/analyse.js";
import { projectRoot } from "../../workspace/project-root.js";
import { BASELINE_NAME } from "../../workspace/settings-files.js";
import { compareText } from "../../base/site.js";
import type { Workspace } from "../../workspace/workspace.js";

/** The baselines that exist in, above or below the folders that are checked. */
export function findBaselines(workspace: Workspace, analyses: Analysis[]): string[] {
  const folders = new Set(
    analyses.flatMap(({ scope }) => [...scope.folders, ...scope.files.map((path) => dirname(path))]),
  );
  return [...new Set([...folders].flatMap((folder) => baselineAbove(workspace, folder) ?? []))].sort(compareText);
}

/** The baseline file that holds, or is to hold, the findings in a folder. */
export function homeOf(workspace: Workspace, folder: string): string {
  return baselineAbove(workspace, folder) ?? join(projectRoot(workspace, folder), BASELINE_NAME);
}

/** The baseline that the user named. Its folder is made real, since the paths in it start from there. */
export function namedBaseline(workspace: Workspace, path: string): string {
  const file = resolve(workspace.cwd, path);
  if (!workspace.isDirectory(dirname(file))) return file;
  return join(workspace.fileSystem.realPath(dirname(file)), basename(file));
}

function baselineAbove(workspace: Workspace, folder: string): string | undefined {
  const holder = workspace.ancestors(folder).find((each) => workspace.list(each).has(BASELINE_NAME));
  return holder && join(holder, BASELINE_NAME);
}

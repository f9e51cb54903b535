import { dirname, join, resolve } from "node:path";
import type { CheckOptions } from "../analysis/options.js";
import type { FileSystem } from "../workspace/file-system.js";
import { IndexFileSystem } from "../workspace/git-index.js";
import { Git } from "../workspace/git.js";
import { bearsOnCheck } from "../workspace/settings-files.js";
import { Workspace } from "../workspace/workspace.js";

/**
 * What to run a check on, so that it sees git's index. It is undefined for a commit that cannot change the report.
 * With nothing staged, the index is checked as it is.
 */
export function openStaged(options: CheckOptions): { options: CheckOptions; fileSystem: FileSystem } | undefined {
  const cwd = resolve(options.cwd ?? ".");
  const git = new Git(cwd);
  const changed = git.stagedPaths();
  const staged = changed.map((path) => join(git.root, path));
  if (staged.length > 0 && !staged.some((path) => bearsOnCheck(path, options))) return undefined;
  const fileSystem = new IndexFileSystem(git, new Set(changed));
  const workspace = new Workspace(fileSystem, fileSystem.realPath(cwd));
  const deleted = new Set(staged.filter((path) => !workspace.entry(path)));
  // A file that the commit deletes still stands for its project.
  const paths = options.paths?.map((path) => {
    const file = resolve(workspace.cwd, path);
    return deleted.has(file) ? (workspace.findUp(dirname(file), "package.json", "tsconfig.json") ?? ".") : path;
  });
  return { options: { ...options, paths }, fileSystem };
}

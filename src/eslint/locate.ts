import { basename, dirname, join, resolve } from "node:path";
import { memoize } from "../base/memoize.js";

import { disk, realPathAsFarAsExists } from "../workspace/fs/file-system.js";
import { objectAt, stringsIn } from "../workspace/json.js";
import { projectRoot } from "../workspace/project-root.js";
import { isInside, Workspace } from "../workspace/workspace.js";

const workspaces = new Map<string, Workspace>();
const realFolders = new Map<string, string>();
const checkedFolders = new Map<string, string>();

/** A linted file's real path, and the folder of the check that judges it. Paths in settings start from ESLint's folder. */
export function locate(filename: string, eslintFolder: string, settings: unknown): { file: string; folder: string } {
  const cwd = realFolder(eslintFolder);
  const folder = realFolder(dirname(resolve(eslintFolder, filename)));
  const checked = settings
    ? realFolder(resolve(cwd, ...stringsIn(objectAt(settings).cwd)))
    : memoize(checkedFolders, `${cwd}\0${folder}`, () => checkedFolder(cwd, folder));

  return { file: join(folder, basename(filename)), folder: checked };
}

/**
 * The project in which ESLint runs, so that the marks are what `check` reports there. At the top of a monorepo that is
 * all of it, since a library's cycle may show only in an application. An editor may also run ESLint outside the project.
 */
function checkedFolder(cwd: string, folder: string): string {
  const workspace = memoize(workspaces, cwd, () => new Workspace(disk, cwd));
  const root = projectRoot(workspace, folder);
  const manifest = workspace.findUp(cwd, "package.json", "tsconfig.json");
  const own = manifest && dirname(manifest);
  return own && isInside(root, own) && isInside(own, folder) ? own : root;
}

function realFolder(folder: string): string {
  return memoize(realFolders, folder, () => realPathAsFarAsExists(disk, folder));
}

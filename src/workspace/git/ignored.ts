import { dirname, join } from "node:path";
import { ignoreFileIn, isIgnored } from "./git-ignore.js";
import { isInside, type Workspace } from "../workspace.js";

/** Tells which entries of one folder git ignores. */
interface Ignored {
  has(path: string, isDirectory: boolean): boolean;
  /** The rules within a subfolder that is not itself ignored. */
  within(directory: string): Ignored;
}

export const NOTHING_IGNORED: Ignored = { has: () => false, within: () => NOTHING_IGNORED };

/** Git's own answer. Where git has none, the `.gitignore` files decide, but for any that ignores `folder` as a whole. */
export function ignoredBelow(workspace: Workspace, folder: string): Ignored {
  const answer = repositoryOf(workspace, folder) ? workspace.fileSystem.ignoredIn?.(folder) : undefined;
  if (answer) {
    const paths = new Set(answer.map((path) => join(folder, path)));
    const byGit: Ignored = {
      has: (path) => paths.has(path),
      // The answer covers neither another repository within, nor where a link leads.
      within: (directory) =>
        isInside(folder, directory) && !isRepository(workspace, directory) ? byGit : ignoredBelow(workspace, directory),
    };
    return byGit;
  }
  const above = workspace
    .ancestors(folder)
    .slice(1)
    .reverse()
    .flatMap((each) => ignoreFileIn(workspace, each));
  return byRules(
    workspace,
    folder,
    above.filter((file) => !isIgnored([file], folder, true)),
  );
}

function byRules(workspace: Workspace, folder: string, inherited: ReturnType<typeof ignoreFileIn>): Ignored {
  const files = [...inherited, ...ignoreFileIn(workspace, folder)];
  return {
    has: (path, isDirectory) => isIgnored(files, path, isDirectory),
    within: (directory) =>
      isRepository(workspace, directory) ? ignoredBelow(workspace, directory) : byRules(workspace, directory, files),
  };
}

/** Whether git ignores a file, or a folder above it. A tracked file is never ignored. */
export function isIgnoredByGit(workspace: Workspace, file: string): boolean {
  const [top = file, ...folders] = workspace.ancestors(dirname(file)).toReversed();
  let ignored = ignoredBelow(workspace, top);
  for (const folder of folders) {
    if (ignored.has(folder, true)) return true;
    ignored = ignored.within(folder);
  }
  return ignored.has(file, false);
}

/** The top of the git repository that holds a folder, if one does. */
export function repositoryOf(workspace: Workspace, folder: string): string | undefined {
  const top = workspace.ancestors(folder).at(-1)!;
  return isRepository(workspace, top) ? top : undefined;
}

function isRepository(workspace: Workspace, folder: string): boolean {
  return workspace.list(folder).has(".git");
}

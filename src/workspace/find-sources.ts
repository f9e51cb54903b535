import { isJavaScript } from "./fs/file-system.js";
import { ignoredBelow, NOTHING_IGNORED } from "./git/ignored.js";
import { isNamedLikeMain } from "../base/entry-names.js";
import { siteIn } from "../base/site.js";
import { childOf, type Workspace } from "./workspace.js";
import { isTestFile } from "./test-files.js";

const SOURCE = /\.(?:[cm]?ts|tsx)$/;
const DECLARATION = /\.d\.[cm]?ts$/;
const TEST_OR_STORY = /\.(?:\w+-)?(?:spec|test|e2e|cy|stories|story|bench)(?:-\w+)?\.\w+$/;
const NEVER_SOURCE = /^(?:node_modules|__tests__|__mocks__|__fixtures__|\..*)$/;
/** Beside a package.json or tsconfig.json these hold output or tests. Deeper down, `build` may well be a feature. */
const NOT_SOURCE_AT_ROOT = /^(?:dist|build|out|coverage|tests?|e2e|cypress)$/;

export function isSourceFile(path: string): boolean {
  return SOURCE.test(path) && !DECLARATION.test(path) && !TEST_OR_STORY.test(path);
}

const TEST_FOLDER = /^(?:__tests__|tests?|e2e)$/;

/** The source files in a folder, without tests, stories, declarations, build output and the files that git ignores. */
export function findSources(
  workspace: Workspace,
  root: string,
  { withTests = false, withIgnored = false } = {},
): string[] {
  const files = new Set<string>();
  const visited = new Set([root]);
  // A folder that the user names is checked even if it is ignored as a whole.
  const pending = [{ directory: root, ignored: withIgnored ? NOTHING_IGNORED : ignoredBelow(workspace, root) }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { directory, ignored } = next;
    for (const { name, kind, isLink } of listOrNotice(workspace, directory).values()) {
      const isWanted =
        kind === "directory"
          ? isSourceFolder(workspace, directory, name) || (withTests && TEST_FOLDER.test(name))
          : isSourceFile(name) || (withTests && isTestFile(name)) || isJavaScriptEntry(workspace, directory, name);
      if (!isWanted && kind !== "broken-link") continue;
      const path = childOf(directory, name);
      if (ignored.has(path, kind === "directory" && !isLink)) continue;
      if (kind === "broken-link" || kind === "other") {
        const what = kind === "other" ? "is not a regular file" : "is a symbolic link that leads nowhere";
        if (isWanted || !name.includes(".")) workspace.notice(siteIn(path), `${what}, so it is not checked`);
        continue;
      }
      const real = isLink ? workspace.fileSystem.realPath(path) : path;
      if (kind === "file") files.add(real);
      else if (isLink && workspace.ancestors(directory).includes(real)) {
        workspace.notice(siteIn(path), "is a symbolic link to a folder above it, so it is not followed");
      } else if (!visited.has(real)) {
        visited.add(real);
        pending.push({ directory: real, ignored: ignored.within(real) });
      }
    }
  }
  return [...files];
}

/** Other JavaScript is read only where it is imported: most that nothing imports is configuration, a script or an asset. */
function isJavaScriptEntry(workspace: Workspace, directory: string, name: string): boolean {
  if (!isJavaScript(name) || !isNamedLikeMain(name) || name.split(".").length > 2) return false;
  const siblings = [...workspace.list(directory).keys()].filter(isSourceFile);
  const stem = name.slice(0, name.indexOf(".") + 1);
  return siblings.length > 0 && !siblings.some((each) => each.replace(SOURCE, ".") === stem);
}

function listOrNotice(workspace: Workspace, directory: string): ReturnType<Workspace["list"]> {
  const entries = workspace.list(directory);
  const cause = workspace.whyUnlisted(directory);
  if (cause) workspace.notice(siteIn(directory), `cannot be listed: ${cause}`);
  return entries;
}

function isSourceFolder(workspace: Workspace, parent: string, name: string): boolean {
  if (NEVER_SOURCE.test(name)) return false;
  if (!NOT_SOURCE_AT_ROOT.test(name)) return true;
  const siblings = workspace.list(parent);
  return !siblings.has("package.json") && !siblings.has("tsconfig.json");
}

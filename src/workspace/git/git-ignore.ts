import type { Ignore } from "ignore";
import { lazyLibrary } from "../../base/lazy-library.js";
import { childOf, toPosix, type Workspace } from "../workspace.js";

const ignore = lazyLibrary<typeof import("ignore")>("ignore");

interface IgnoreFile {
  directory: string;
  rules: Ignore;
  /** Matches every path that some rule does, and few others. Trying each rule on each path is slow. */
  mayMatch: RegExp;
}

export function ignoreFileIn(workspace: Workspace, directory: string): IgnoreFile[] {
  const isThere = workspace.list(directory).get(".gitignore")?.kind === "file";
  const text = isThere ? workspace.readText(childOf(directory, ".gitignore")) : undefined;
  if (!text) return [];
  const patterns = text.split(/\r?\n/).filter((line) => line.trim() !== "" && !line.startsWith("#"));
  const mayMatch = new RegExp(patterns.map(wordThatMustOccur).join("|"));
  return [{ directory, rules: ignore()({ ignorecase: false }).add(text), mayMatch }];
}

/** As a regular expression: the longest run of plain characters before any bracket or escape. It may be empty. */
function wordThatMustOccur(pattern: string): string {
  const words = pattern.split(/[[\\]/)[0]?.match(/[\w.-]+/g) ?? [];
  return words.reduce((longest, word) => (word.length > longest.length ? word : longest), "").replaceAll(".", "\\.");
}

/** As in git, the deepest file that speaks of the path decides. */
export function isIgnored(ignoreFiles: IgnoreFile[], path: string, isDirectory: boolean): boolean {
  for (const { directory, rules, mayMatch } of ignoreFiles.toReversed()) {
    if (!path.startsWith(directory) || !mayMatch.test(path.slice(directory.length))) continue;
    const inner = toPosix(path.slice(directory.length)).replace(/^\//, "");
    if (!ignore().isPathValid(inner)) continue;
    const { ignored, unignored } = rules.test(isDirectory ? `${inner}/` : inner);
    if (ignored || unignored) return ignored;
  }
  return false;
}

import { relative } from "node:path";
import { lazyLibrary } from "../base/lazy-library.js";
import { toPosix, withForwardSlashes } from "./workspace.js";

export const picomatch = lazyLibrary<typeof import("picomatch")>("picomatch");

/** Whether a text from a tool's settings can be used as a glob. picomatch throws at some, and backtracks over many stars. */
export function isUsableGlob(text: string): boolean {
  return text.length > 0 && text.length <= 500 && (text.match(/\*+|[(+{]/g) ?? []).length <= 6;
}

export function matchesGlob(text: string, glob: string): boolean {
  return isUsableGlob(glob) && picomatch().isMatch(text, glob);
}

/** Tests absolute paths against globs that start from `directory`. A folder stands for all in it, and `!` makes an exception. */
export function matcherOf(directory: string, patterns: string[]): (path: string) => boolean {
  const wanted = patterns.filter((pattern) => !pattern.startsWith("!")).flatMap(withContents);
  const ignore = patterns.filter((pattern) => pattern.startsWith("!")).flatMap((each) => withContents(each.slice(1)));
  if (patterns.length === 0) return () => false;
  const matches = picomatch()(wanted.length > 0 ? wanted : "**", { dot: true, ignore });
  return (path) => matches(toPosix(relative(directory, path)));
}

function withContents(pattern: string): string[] {
  const glob = withForwardSlashes(pattern)
    .replace(/^\.?\//, "")
    .replace(/\/$/, "");
  return glob === "" || glob === "." ? ["**"] : [glob, `${glob}/**`];
}

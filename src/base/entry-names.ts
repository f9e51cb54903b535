import { basename } from "node:path";
import { CONVENTIONS } from "./conventions.js";

const { mainFile, otherEntryFile } = CONVENTIONS;
const NAMES = [...mainFile.names, ...otherEntryFile.names];

/** A file's name up to the first dot, so that `main.server.ts` counts as `main`. */
export function stemOf(path: string): string {
  return basename(path).split(".")[0]!;
}

/** Whether a file is named as the file from which a package's application starts. */
export function isNamedLikeMain(path: string): boolean {
  return mainFile.names.includes(stemOf(path));
}

export function isNamedLikeEntry(path: string): boolean {
  return NAMES.includes(stemOf(path));
}

/** Sorts files so that those whose names are likeliest for an entry point come first. */
export function compareAsEntries(a: { path: string }, b: { path: string }): number {
  const rank = (path: string): number => (isNamedLikeEntry(path) ? NAMES.indexOf(stemOf(path)) : NAMES.length);
  return rank(a.path) - rank(b.path);
}

import { closeSync, openSync, readdirSync, readFileSync, readSync, realpathSync, statSync, type Dirent } from "node:fs";
import { basename, dirname, join } from "node:path";
import { LIMITS } from "../../base/limits.js";
import { askGitForIgnored } from "../git/run-git.js";

export interface DirectoryEntry {
  name: string;
  /** For a symbolic link, the kind of its target. */
  kind: "file" | "directory" | "other" | "broken-link";
  isLink: boolean;
}

/** All that the analysis asks of a disk. Each method throws as `node:fs` does. */
export interface FileSystem {
  list(directory: string): DirectoryEntry[];
  read(file: string): Buffer;
  realPath(path: string): string;
  /** Tells versions of a file apart without reading it. Undefined where there is no such file. */
  stamp?(path: string): Stamp | undefined;
  /**
   * The paths that git ignores within a folder, from there and with forward slashes. A folder stands for all within it.
   * Undefined if git cannot tell, or ignores the folder itself.
   */
  ignoredIn?(folder: string): string[] | undefined;
  /** The files whose text comes from an editor and not from the disk. */
  readonly unsaved?: ReadonlyMap<string, string>;
}

export interface Stamp {
  text: string;
  changedAt: number;
}

const LARGEST_FILE = LIMITS.fileSize.most;

function refuseIfLarge(size: number): void {
  if (size > LARGEST_FILE) throw new Error(`it is over the limit of ${LARGEST_FILE / 2 ** 20} MiB for one file`);
}

/** A syntax tree takes up to a hundred times the memory of its text, so this throws for a file over the limit. */
export function readSource(fileSystem: FileSystem, file: string): Buffer {
  const bytes = fileSystem.read(file);
  refuseIfLarge(bytes.length);
  return bytes;
}

export const disk: FileSystem = {
  list: (directory) =>
    readdirSync(directory, { withFileTypes: true }).map((entry) => ({
      name: entry.name,
      kind: entry.isSymbolicLink() ? kindBehindLink(join(directory, entry.name)) : kindOf(entry),
      isLink: entry.isSymbolicLink(),
    })),
  read: readWithinLimit,
  stamp: stampOf,
  ignoredIn: askGitForIgnored,
  realPath: (path) => realpathSync.native(path),
};

export function isTypeScript(path: string): boolean {
  return /\.[cm]?tsx?$/.test(path);
}

export function isJavaScript(path: string): boolean {
  return /\.(?:[cm]?js|jsx)$/.test(path);
}

export function isJson(path: string): boolean {
  return path.endsWith(".json");
}

let scratch: Buffer | undefined;

/** A source file may be refused for its size, but not a baseline, which grows with the project. */
function readWithinLimit(file: string): Buffer {
  if (!isTypeScript(file) && !isJavaScript(file)) return readFileSync(file);
  const descriptor = openSync(file, "r");
  try {
    // Reading up to the limit needs no call for the size, and thousands of files are read.
    scratch ??= Buffer.allocUnsafeSlow(LARGEST_FILE + 1);
    let length = 0;
    for (let count = -1; count !== 0 && length < scratch.length; length += count) {
      count = readSync(descriptor, scratch, length, scratch.length - length, null);
    }
    refuseIfLarge(length);
    return Buffer.from(scratch.subarray(0, length));
  } finally {
    closeSync(descriptor);
  }
}

function stampOf(path: string): Stamp | undefined {
  try {
    const { size, mtimeMs, ctimeMs, ino } = statSync(path);
    return { text: `${size} ${mtimeMs} ${ctimeMs} ${ino}`, changedAt: Math.max(mtimeMs, ctimeMs) };
  } catch {
    return undefined;
  }
}

function kindOf(entry: Pick<Dirent, "isFile" | "isDirectory">): DirectoryEntry["kind"] {
  if (entry.isFile()) return "file";
  return entry.isDirectory() ? "directory" : "other";
}

function kindBehindLink(path: string): DirectoryEntry["kind"] {
  return orUndefined(() => kindOf(statSync(path))) ?? "broken-link";
}

/** The answer to a question about the files, or undefined if it throws. */
export function orUndefined<Value>(ask: () => Value): Value | undefined {
  try {
    return ask();
  } catch {
    return undefined;
  }
}

/** An editor may name a file or folder that has never been saved. */
export function realPathAsFarAsExists(fileSystem: FileSystem, path: string): string {
  if (path === dirname(path)) return path;
  return (
    orUndefined(() => fileSystem.realPath(path)) ??
    join(realPathAsFarAsExists(fileSystem, dirname(path)), basename(path))
  );
}

const CAUSES: Record<string, string> = {
  EACCES: "permission denied",
  EPERM: "permission denied",
  ENOENT: "no such file or folder",
  ELOOP: "its symbolic links form a loop",
  EISDIR: "it is a folder",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
};

/** Why a file operation failed, in plain words. */
export function causeOf(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}

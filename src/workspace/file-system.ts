import { readdirSync, readFileSync, realpathSync, statSync, type Dirent } from "node:fs";
import { join } from "node:path";

export interface DirectoryEntry {
  name: string;
  /** What the entry is, or for a symbolic link what it leads to. */
  kind: "file" | "directory" | "other" | "broken-link";
  isLink: boolean;
}

/** All that the analysis asks of a disk. Each method throws as `node:fs` does. */
export interface FileSystem {
  list(directory: string): DirectoryEntry[];
  read(file: string): Buffer;
  realPath(path: string): string;
}

export const disk: FileSystem = {
  list: (directory) =>
    readdirSync(directory, { withFileTypes: true }).map((entry) => ({
      name: entry.name,
      kind: entry.isSymbolicLink() ? kindBehindLink(join(directory, entry.name)) : kindOf(entry),
      isLink: entry.isSymbolicLink(),
    })),
  read: (file) => readFileSync(file),
  realPath: (path) => realpathSync.native(path),
};

function kindOf(entry: Pick<Dirent, "isFile" | "isDirectory">): DirectoryEntry["kind"] {
  if (entry.isFile()) return "file";
  return entry.isDirectory() ? "directory" : "other";
}

function kindBehindLink(path: string): DirectoryEntry["kind"] {
  try {
    return kindOf(statSync(path));
  } catch {
    return "broken-link";
  }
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

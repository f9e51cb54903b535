import { digestOf } from "../workspace/cache-folder.js";
import { causeOf, type DirectoryEntry, type FileSystem } from "../workspace/file-system.js";

/** A file's content by its digest. While the file keeps the stamp, it need not be read to know that. */
export interface FileState {
  digest: string;
  stamp?: string;
}

/** All that a run asked of the file system, with the answers. The same answers give the same report. */
export interface Observations {
  listings: [directory: string, answer: string][];
  files: [file: string, state: FileState][];
  realPaths: [path: string, answer: string][];
}

/** A file system's clock may tick this slowly, so a file younger than this can change again and keep its stamp. */
const SETTLING_MS = 2500;

/** The stamp of a file, if a later change is sure to alter it. Take it before reading the file. */
export function settledStamp(fileSystem: FileSystem, file: string): string | undefined {
  const stamp = fileSystem.stamp?.(file);
  return stamp && Date.now() - stamp.changedAt > SETTLING_MS ? stamp.text : undefined;
}

export function listingAnswer(entries: DirectoryEntry[]): string {
  const lines = entries.map(({ name, kind, isLink }) => `${name}/${kind}/${isLink}`);
  return digestOf(lines.sort().join("\0"));
}

export function failureAnswer(error: unknown): string {
  return `failed: ${causeOf(error)}`;
}

function answerOf(ask: () => string): string {
  try {
    return ask();
  } catch (error) {
    return failureAnswer(error);
  }
}

/** Whether the file system would still give every answer that it gave. */
export function stillHold({ listings, files, realPaths }: Observations, fileSystem: FileSystem): boolean {
  const isSame = (file: string, { digest, stamp }: FileState): boolean =>
    (stamp !== undefined && stamp === fileSystem.stamp?.(file)?.text) ||
    digest === answerOf(() => digestOf(fileSystem.read(file)));
  return (
    files.every(([file, state]) => isSame(file, state)) &&
    listings.every(([directory, answer]) => answer === answerOf(() => listingAnswer(fileSystem.list(directory)))) &&
    realPaths.every(([path, answer]) => answer === answerOf(() => fileSystem.realPath(path)))
  );
}

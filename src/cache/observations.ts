import { digestOf } from "../workspace/fs/cache-folder.js";
import { causeOf, readSource, type DirectoryEntry, type FileSystem } from "../workspace/fs/file-system.js";
import { findMergeBase } from "../workspace/git/merge-base.js";

/** A file's content by its digest. While the file keeps the stamp, it need not be read to know that. */
export interface FileState {
  digest: string;
  stamp?: string;
}

export interface ObservedFile extends FileState {
  path: string;
  /** Set if the file was read as source, and not as settings. */
  isSource?: true;
  /** Set if the run used only the file's facts, and of their parts only these. */
  partsRead?: number[];
  /** The digest that the file had in that run, if an inert edit has changed it since. */
  analysedAs?: string;
}

/** All that a run asked of the file system, with the answers. The same answers give the same report. */
export interface Observations {
  listings: [directory: string, answer: string][];
  files: ObservedFile[];
  realPaths: [path: string, answer: string][];
  ignored: [folder: string, answer: string][];
  /** For `--since`. */
  mergeBase?: { cwd: string; ref: string; answer: string };
}

/** A file system's clock may tick this slowly, so a file younger than this can change again and keep its stamp. */
const SETTLING_MS = 2500;

/** The stamp of a file, if a later change is sure to alter it. Take it before reading the file. */
export function settledStamp(fileSystem: FileSystem, file: string): string | undefined {
  const stamp = fileSystem.stamp?.(file);
  return stamp && Date.now() - stamp.changedAt > SETTLING_MS ? stamp.text : undefined;
}

export function listingAnswer(entries: DirectoryEntry[]): string {
  return entries.map(({ name, kind, isLink }) => `${name}/${kind}${isLink ? " link" : ""}/`).join("");
}

export function ignoredAnswer(paths: string[] | undefined): string {
  return JSON.stringify(paths ?? null);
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

/**
 * The files whose content has changed since the run. Undefined if a listing, a link, git's ignored paths or the
 * merge base have changed.
 */
export function changedFiles(
  { listings, files, realPaths, ignored, mergeBase }: Observations,
  fileSystem: FileSystem,
): ObservedFile[] | undefined {
  const isSame = ({ path, digest, stamp, isSource }: ObservedFile): boolean =>
    (stamp !== undefined && stamp === fileSystem.stamp?.(path)?.text) ||
    digest === answerOf(() => digestOf(isSource ? readSource(fileSystem, path) : fileSystem.read(path)));
  const hasSameLayout =
    listings.every(([directory, answer]) => answer === answerOf(() => listingAnswer(fileSystem.list(directory)))) &&
    realPaths.every(([path, answer]) => answer === answerOf(() => fileSystem.realPath(path))) &&
    ignored.every(([folder, answer]) => answer === ignoredAnswer(fileSystem.ignoredIn?.(folder))) &&
    (!mergeBase || mergeBase.answer === answerOf(() => findMergeBase(mergeBase.cwd, mergeBase.ref).commit));
  return hasSameLayout ? files.filter((file) => !isSame(file)) : undefined;
}

import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { InputError } from "../base/input-error.js";
import { causeOf } from "./file-system.js";

/** A list stands for its pieces joined. */
type Content = Uint8Array | string | Uint8Array[];

/**
 * Replaces a file in one step, so that no reader or interruption finds it half written.
 * It follows a symbolic link and keeps the file's mode. It throws an `InputError` that names `path`.
 */
export function writeFileSafely(path: string, content: Content): void {
  uninterrupted(() => replace(path, content));
}

/** Lets a short piece of writing finish in spite of Ctrl-C, which would leave a draft or half of a set of edits behind. */
export function uninterrupted<Result>(write: () => Result): Result {
  const holdOff = (): void => {};
  process.on("SIGINT", holdOff);
  try {
    return write();
  } finally {
    process.off("SIGINT", holdOff);
  }
}

function replace(path: string, content: Content): void {
  let draft: string | undefined;
  try {
    const existing = fs.statSync(path, { throwIfNoEntry: false });
    // A device or pipe, such as /dev/stdout, cannot be replaced.
    if (existing && !existing.isFile()) return write(path, content, "w");
    const target = existing ? fs.realpathSync(path) : path;
    // Renaming needs no right to the file itself, so a read-only one must be refused here.
    if (existing) fs.accessSync(target, fs.constants.W_OK);
    else fs.mkdirSync(dirname(target), { recursive: true });
    draft = join(dirname(target), `.${basename(target)}.${randomUUID()}.tmp`);
    write(draft, content, "wx");
    if (existing) fs.chmodSync(draft, existing.mode);
    fs.renameSync(draft, target);
  } catch (error) {
    if (draft) fs.rmSync(draft, { force: true });
    throw new InputError(`${path}: cannot be written: ${causeOf(error)}`);
  }
}

function write(path: string, content: Content, flag: string): void {
  const descriptor = fs.openSync(path, flag);
  try {
    for (const piece of Array.isArray(content) ? content : [content]) fs.writeFileSync(descriptor, piece);
  } finally {
    fs.closeSync(descriptor);
  }
}

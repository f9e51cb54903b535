import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import { InputError } from "../../base/input-error.js";
import { causeOf } from "./file-system.js";
import { uninterrupted } from "./signals.js";

/** A list stands for its pieces joined. */
type Content = Uint8Array | string | Uint8Array[];

/** Why a file that can be written may not be replaceable: its folder is closed, its owner is another, or it is mounted. */
const NOT_REPLACEABLE = ["EACCES", "EPERM", "EROFS", "EINVAL", "EBUSY"];

/**
 * Gives a file new content, and keeps its owner, mode and links. Where that allows, it replaces the file in one step,
 * so that no reader finds it half written. Throws an `InputError` that names `path`.
 */
export function writeFileSafely(path: string, content: Content): void {
  const pieces = Array.isArray(content) ? content : [typeof content === "string" ? Buffer.from(content) : content];
  try {
    const existing = fs.statSync(path, { throwIfNoEntry: false, bigint: true });
    const open = existing && openDescriptorOf(path, existing);
    if (open !== undefined) writeToOpen(open, pieces);
    // A device or pipe cannot be replaced, and may keep us waiting, so Ctrl-C must work.
    else if (existing && !existing.isFile()) withFile(path, "w", (descriptor) => writeAll(descriptor, pieces));
    else uninterrupted(() => (existing ? rewrite(fs.realpathSync(path), existing, pieces) : create(path, pieces)));
  } catch (error) {
    throw new InputError(`${path}: cannot be written: ${causeOf(error)}`);
  }
}

/** The shell has opened such a file for us, as in `--output /dev/stdout >> log`. To open it anew would empty it. */
function openDescriptorOf(path: string, { dev, ino }: fs.BigIntStats): number | undefined {
  const named = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path)?.[1];
  if (named !== undefined) return Number(named);
  // Windows gives no number to a console or pipe.
  if (ino === 0n) return undefined;
  return [1, 2].find((descriptor) => {
    const stream = fs.fstatSync(descriptor, { bigint: true });
    return stream.dev === dev && stream.ino === ino;
  });
}

function writeToOpen(descriptor: number, pieces: Uint8Array[]): void {
  // Node's own streams keep the order of what is printed, and wait for a pipe that is full.
  if (descriptor === 1) process.stdout.write(Buffer.concat(pieces));
  else if (descriptor === 2) process.stderr.write(Buffer.concat(pieces));
  else writeAll(descriptor, pieces);
}

function create(path: string, pieces: Uint8Array[]): void {
  if (fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink())
    return create(resolve(fs.realpathSync(dirname(path)), fs.readlinkSync(path)), pieces);
  fs.mkdirSync(dirname(path), { recursive: true });
  replace(path, pieces);
}

function rewrite(file: string, existing: fs.BigIntStats, pieces: Uint8Array[]): void {
  // Renaming needs no right to the file itself, so a read-only one must be refused here.
  fs.accessSync(file, fs.constants.W_OK);
  if (existing.nlink > 1) return overwrite(file, pieces);
  try {
    replace(file, pieces, existing);
  } catch (error) {
    if (!NOT_REPLACEABLE.includes((error as NodeJS.ErrnoException).code ?? "")) throw error;
    overwrite(file, pieces);
  }
}

function replace(file: string, pieces: Uint8Array[], like?: fs.BigIntStats): void {
  const draft = join(dirname(file), `.di-cycles-${randomUUID()}.tmp`);
  try {
    withFile(draft, "wx", (descriptor) => {
      if (like) copyOwnerAndMode(like, descriptor);
      writeAll(descriptor, pieces);
    });
    fs.renameSync(draft, file);
  } finally {
    if (fs.existsSync(draft)) fs.rmSync(draft);
  }
}

function copyOwnerAndMode({ uid, gid, mode }: fs.BigIntStats, descriptor: number): void {
  const own = fs.fstatSync(descriptor, { bigint: true });
  if (own.uid !== uid || own.gid !== gid) fs.fchownSync(descriptor, Number(uid), Number(gid));
  fs.fchmodSync(descriptor, Number(mode));
}

/** Writes into the file itself. The file grows first, so that a full disk is met before any old byte is lost. */
function overwrite(file: string, pieces: Uint8Array[]): void {
  const bytes = Buffer.concat(pieces);
  const { size } = fs.statSync(file);
  try {
    fs.appendFileSync(file, bytes.subarray(size));
  } catch (error) {
    fs.truncateSync(file, size);
    throw error;
  }
  withFile(file, "r+", (descriptor) => {
    writeAll(descriptor, [bytes.subarray(0, size)]);
    fs.ftruncateSync(descriptor, bytes.length);
  });
}

function withFile(path: string, flag: string, use: (descriptor: number) => void): void {
  const descriptor = fs.openSync(path, flag);
  try {
    use(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function writeAll(descriptor: number, pieces: Uint8Array[]): void {
  for (const piece of pieces) fs.writeFileSync(descriptor, piece);
}

import { InputError } from "../../base/input-error.js";
import { encodeLike } from "./encode.js";
import { causeOf, disk, type FileSystem } from "./file-system.js";
import { memoize } from "../../base/memoize.js";
import { uninterrupted } from "./signals.js";
import { writeFileSafely } from "./write-file.js";

/** The disk as it was when each file was first read, so that a file which changes meanwhile is not overwritten. */
export class Snapshot implements FileSystem {
  readonly #bytes = new Map<string, Buffer>();
  readonly #ignored = new Map<string, string[] | undefined>();

  list: FileSystem["list"] = (directory) => disk.list(directory);
  ignoredIn: FileSystem["ignoredIn"] = (folder) => memoize(this.#ignored, folder, () => disk.ignoredIn?.(folder));
  realPath: FileSystem["realPath"] = (path) => disk.realPath(path);
  read: FileSystem["read"] = (file) => memoize(this.#bytes, file, () => disk.read(file));

  /** Gives files new texts in their own encodings: all of them, or none and an `InputError`. */
  write(texts: ReadonlyMap<string, string>, display: (path: string) => string, writeFile = writeFileSafely): void {
    const refuse = (path: string, why: string): never => {
      throw new InputError(`${display(path)}: ${why}. No file was changed.`);
    };
    const contents = [...texts].map(([path, text]) => {
      const problem = this.#differenceAt(path);
      if (problem) refuse(path, problem);
      const bytes = encodeLike(this.read(path), text);
      return { path, bytes: bytes ?? refuse(path, "cannot be edited without damage to its encoding") };
    });
    uninterrupted(() => {
      for (const [index, { path, bytes }] of contents.entries()) {
        try {
          writeFile(path, bytes);
        } catch (error) {
          const why = causeOf(error).replace(`${path}: `, "");
          const stuck = contents.slice(0, index).filter((each) => !this.#restore(each.path, writeFile));
          if (stuck.length === 0) refuse(path, why);
          const names = stuck.map((each) => display(each.path)).join(", ");
          throw new InputError(`${display(path)}: ${why}. These were edited and could not be put back: ${names}.`);
        }
      }
    });
  }

  #differenceAt(path: string): string | undefined {
    try {
      return disk.read(path).equals(this.read(path))
        ? undefined
        : "changed since it was read, so run the command again";
    } catch (error) {
      return `cannot be read any more: ${causeOf(error)}`;
    }
  }

  #restore(path: string, writeFile: typeof writeFileSafely): boolean {
    try {
      writeFile(path, this.read(path));
      return true;
    } catch {
      return false;
    }
  }
}

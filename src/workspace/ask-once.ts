import type { DirectoryEntry, FileSystem, Stamp } from "./file-system.js";
import { memoize } from "./memoize.js";

/** A view for one check, in which the cache and then the analysis ask about the same thousands of paths. */
export function askingOnce(fileSystem: FileSystem): FileSystem {
  const listings = new Map<string, DirectoryEntry[]>();
  const stamps = new Map<string, Stamp | undefined>();
  return {
    list: (directory) => memoize(listings, directory, () => fileSystem.list(directory)),
    stamp: (path) => memoize(stamps, path, () => fileSystem.stamp?.(path)),
    read: (file) => fileSystem.read(file),
    realPath: (path) => fileSystem.realPath(path),
  };
}

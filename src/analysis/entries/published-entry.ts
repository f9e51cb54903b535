import { join } from "node:path";
import { entryFiles } from "../../workspace/resolve/entry-files.js";
import type { SourceFile } from "../../interpreter/files/source-file.js";
import type { Session } from "./session.js";

/**
 * The main file of a published package, if that offers all that an entry point of the package uses. The package's
 * users then start the same application, but their import of the package loads its files in another order.
 */
export function publishedEntry({ program, entry }: Session): SourceFile | undefined {
  const { sources } = program;
  const { packages, resolver } = sources.project;
  const [holder] = packages.above(entry.directory);
  if (!holder || holder.manifest.private === true || !(holder.manifest.main ?? holder.manifest.exports))
    return undefined;
  const resolution = resolver.resolvePath(join(holder.directory, entryFiles(holder, "")[0]!));
  const main = resolution && sources.fileOf(resolution);
  if (!main || program.hasLoaded(main)) return undefined;
  const offered = new Set(sources.importsOf(main));
  const used = sources.importsOf(entry);
  return used.length > 0 && used.every((file) => offered.has(file)) ? main : undefined;
}

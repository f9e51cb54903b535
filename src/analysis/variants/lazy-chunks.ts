import { assume } from "../../base/assumptions.js";
import { siteIn } from "../../base/site.js";
import { closingImports } from "../../interpreter/files/closing-imports.js";
import type { SourceFile } from "../../interpreter/files/source-file.js";
import type { Program } from "../../interpreter/program.js";
import type { Session } from "../entries/session.js";
import { isReadOnLoad, splitOrders } from "./split-chunks.js";
import type { FirstFiles } from "./variant.js";

/** An order for each lazily imported file that would leave a name unset if it came first. The program has loaded everything. */
export function chunkOrders({ program, entry }: Session): FirstFiles[] {
  return [...splitOrders(entry, program), ...(leavesAnyForLater(program) ? lateOrders(entry, program) : [])];
}

function lateOrders(entry: SourceFile, program: Program): FirstFiles[] {
  // A file that loaded with the entry point has its place in the order already.
  return chunksThatReadEarly(entry, program)
    .filter(({ file }) => !program.wasLoadedWithEntry(file))
    .map(({ importer, file }) => ({ files: [importer, file], assumption: assume("chunk-first", siteIn(file.path)) }));
}

/** A file that `import()` loads, and the file with that call. */
interface LazyChunk {
  importer: SourceFile;
  file: SourceFile;
}

/** Whether some file that loaded with the entry point has a lazy import of a file that did not. */
function leavesAnyForLater(program: Program): boolean {
  const isLeft = (file: SourceFile): boolean => !program.wasLoadedWithEntry(file);
  return program.files.some(({ source }) => !isLeft(source) && program.sources.lateImportsOf(source).some(isLeft));
}

/**
 * The lazily imported files that would leave a name unset if they were the first to load. Each can enter a ring of
 * imports at another place than `program` did, which has loaded the whole application in one order.
 */
function chunksThatReadEarly(entry: SourceFile, program: Program): LazyChunk[] {
  const { sources, buildOf } = program;
  const atStart = new Map<SourceFile, boolean>();
  closingImports(entry, buildOf, sources, atStart);
  const explained = new Set(program.loadFailures.map(({ read }) => read.site.file));
  const reached = new Set(atStart.keys());
  const seen = new Set<SourceFile>();
  const chunks: LazyChunk[] = [];
  for (const importer of reached) {
    for (const file of sources.lateImportsOf(importer)) {
      if (atStart.has(file) || seen.has(file)) continue;
      seen.add(file);
      const loaded = new Map<SourceFile, boolean>();
      if (!atStart.has(importer)) closingImports(importer, buildOf, sources, loaded, atStart);
      const closing = loaded.has(file) ? [] : closingImports(file, buildOf, sources, loaded, atStart);
      for (const each of loaded.keys()) reached.add(each);
      const readers = closing.filter((each) => isReadOnLoad(each, program)).map((each) => each.file.path);
      if (readers.some((reader) => !explained.has(reader))) chunks.push({ importer, file });
      for (const reader of readers) explained.add(reader);
    }
  }
  return chunks;
}

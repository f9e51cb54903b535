import { assume } from "../../base/assumptions.js";
import { memoize } from "../../base/memoize.js";
import { siteIn } from "../../base/site.js";
import { closingImports } from "../../interpreter/files/closing-imports.js";
import type { SourceFile } from "../../interpreter/files/source-file.js";
import type { Sources } from "../../interpreter/files/sources.js";
import type { Program } from "../../interpreter/program.js";
import type { Build } from "../../toolchain/build.js";
import type { Session } from "../entries/session.js";
import type { FirstFiles } from "./variant.js";

/** An order for each lazily imported file that would leave a name unset if it came first. The program has loaded everything. */
export function chunkOrders({ program, entry }: Session): FirstFiles[] {
  return [...splitOrders(entry, program), ...(leavesAnyForLater(program) ? lateOrders(entry, program) : [])];
}

/**
 * With code splitting, esbuild starts a shared chunk at the file that `import()` names, even if import statements
 * reach that file too. A ring of imports in that chunk is then entered from there, and not where the entry point's imports lead.
 */
function splitOrders(entry: SourceFile, program: Program): FirstFiles[] {
  const { sources } = program;
  if (!program.buildOf(entry).splitsCode) return [];
  const buildOf = (path: string): Build => program.buildOf(sources.file(path));
  const atStart = new Map<SourceFile, boolean>();
  const usual = closingImports(entry, buildOf, sources, atStart);
  const lazy = program.files.flatMap(({ source }) =>
    source.facts.lateImports.flatMap(({ specifier }) => sources.fileOf(source.resolveSpecifier(specifier)) ?? []),
  );
  const failing = new Set(program.loadFailures.map(({ read }) => read.site.file));
  const chunkOf = chunksOf(new Set([entry, ...lazy]), program);
  const explained = new Set<string>();
  return [...new Set(usual.size > 0 ? lazy : [])].flatMap((file) => {
    if (!atStart.has(file) || file === entry) return [];
    const loaded = new Map<SourceFile, boolean>();
    const closing = closingImports(file, buildOf, sources, loaded);
    const harms = [...closing].filter((key) => !usual.has(key) && readerOnLoad(key, program, sources));
    const importerAt = (key: string): SourceFile => sources.file(key.split("\0")[0]!);
    const cures = [...usual].filter(
      (key) => !closing.has(key) && failing.has(importerAt(key).path) && loaded.has(importerAt(key)),
    );
    const holdsFor = (path: string): boolean => chunkOf(sources.file(path)) === chunkOf(file);
    const changes = [...harms, ...cures].filter((key) => !explained.has(key) && holdsFor(importerAt(key).path));
    for (const key of changes) explained.add(key);
    const assumption = assume("split-chunk", siteIn(file.path));
    return changes.length > 0 ? { files: [file], precedeEntry: true, holdsFor, assumption } : [];
  });
}

/** Gives a key for a file's chunk. Files share a chunk if the same entry points and lazily imported files lead to them. */
function chunksOf(starts: Set<SourceFile>, program: Program): (file: SourceFile) => string {
  const { sources } = program;
  const buildOf = (path: string): Build => program.buildOf(sources.file(path));
  const loadedBy = new Map<SourceFile, Map<SourceFile, boolean>>();
  const load = (start: SourceFile): Map<SourceFile, boolean> => {
    const loaded = new Map<SourceFile, boolean>();
    closingImports(start, buildOf, sources, loaded);
    return loaded;
  };
  return (file) => [...starts].map((start) => memoize(loadedBy, start, () => load(start)).has(file)).join();
}

function lateOrders(entry: SourceFile, program: Program): FirstFiles[] {
  // A file that loaded with the entry point has its place in the order already.
  return chunksThatReadEarly(entry, program, program.sources)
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
  const isLeft = (file: SourceFile | undefined): boolean => !!file && !program.wasLoadedWithEntry(file);
  return program.files.some(
    ({ source }) =>
      !isLeft(source) &&
      source.facts.lateImports.some(({ specifier }) =>
        isLeft(program.sources.fileOf(source.resolveSpecifier(specifier))),
      ),
  );
}

/**
 * The lazily imported files that would leave a name unset if they were the first to load. Each can enter a ring of
 * imports at another place than `program` did, which has loaded the whole application in one order.
 */
function chunksThatReadEarly(entry: SourceFile, program: Program, sources: Sources): LazyChunk[] {
  const buildOf = (path: string): Build => program.buildOf(sources.file(path));
  const atStart = new Map<SourceFile, boolean>();
  closingImports(entry, buildOf, sources, atStart);
  const explained = new Set(program.loadFailures.map(({ read }) => read.site.file));
  const reached = new Set(atStart.keys());
  const seen = new Set<SourceFile>();
  const chunks: LazyChunk[] = [];
  for (const importer of reached) {
    for (const { specifier } of importer.facts.lateImports) {
      const file = sources.fileOf(importer.resolveSpecifier(specifier));
      if (!file || atStart.has(file) || seen.has(file)) continue;
      seen.add(file);
      const loaded = new Map<SourceFile, boolean>();
      if (!atStart.has(importer)) closingImports(importer, buildOf, sources, loaded, atStart);
      const closing = loaded.has(file) ? [] : [...closingImports(file, buildOf, sources, loaded, atStart)];
      for (const each of loaded.keys()) reached.add(each);
      const readers = closing.flatMap((key) => readerOnLoad(key, program, sources) ?? []);
      if (readers.some((reader) => !explained.has(reader))) chunks.push({ importer, file });
      for (const reader of readers) explained.add(reader);
    }
  }
  return chunks;
}

/** The file of a closing import, if it reads a name of the imported file as it loads. */
function readerOnLoad(closingImport: string, program: Program, sources: Sources): string | undefined {
  const [path = "", index] = closingImport.split("\0");
  const file = sources.file(path);
  const imported = sources.importedBy(file, Number(index));
  return imported && program.scopeOf(file).file.readOnLoad.has(imported) ? path : undefined;
}

import { assume } from "../../base/assumptions.js";
import { groupBy } from "../../base/collections.js";
import { memoize } from "../../base/memoize.js";
import { siteIn } from "../../base/site.js";
import { closingImports } from "../../interpreter/files/closing-imports.js";
import { survivesCompilation } from "../../interpreter/files/erasure.js";
import type { SourceFile } from "../../interpreter/files/source-file.js";
import type { Sources } from "../../interpreter/files/sources.js";
import type { Program } from "../../interpreter/program.js";
import type { Build } from "../../toolchain/build.js";
import type { FirstFiles } from "./variant.js";

/**
 * With code splitting, esbuild starts a shared chunk at the files in it that `import()` names, even if import statements
 * reach those files too. A ring of imports in that chunk is then entered from there, and not where the entry point's
 * imports lead. Gives an order for each chunk in which that changes what is read too early.
 */
export function splitOrders(entry: SourceFile, program: Program): FirstFiles[] {
  const { sources } = program;
  if (!program.buildOf(entry).splitsCode) return [];
  const buildOf = (path: string): Build => program.buildOf(sources.file(path));
  const atStart = new Map<SourceFile, boolean>();
  const usual = closingImports(entry, buildOf, sources, atStart);
  if (usual.size === 0) return [];
  const bundled = filesInBundleOrder(entry, program);
  const lazy = new Set(bundled.flatMap((file) => sources.lateImportsOf(file)));
  const chunkOf = chunksOf([entry, ...lazy], program);
  const failing = new Set(program.loadFailures.map(({ read }) => read.site.file));
  const importerAt = (closingImport: string): string => closingImport.split("\0")[0]!;
  const shared = bundled.filter((file) => lazy.has(file) && atStart.has(file) && file !== entry);
  return [...groupBy(shared, chunkOf)].flatMap(([chunk, files]) => {
    const holdsFor = (path: string): boolean => chunkOf(sources.file(path)) === chunk;
    const loaded = new Map<SourceFile, boolean>();
    const changesOrder = (file: SourceFile): boolean => {
      const before = new Set(loaded.keys());
      const closing = closingImports(file, buildOf, sources, loaded);
      const isLoadedNow = (path: string): boolean => loaded.has(sources.file(path)) && !before.has(sources.file(path));
      const harms = [...closing].filter((key) => !usual.has(key) && readerOnLoad(key, program, sources));
      const cures = [...usual].filter((key) => !closing.has(key) && failing.has(importerAt(key)));
      return [...harms, ...cures].map(importerAt).some((path) => isLoadedNow(path) && holdsFor(path));
    };
    const decisive = files.find((file) => !loaded.has(file) && changesOrder(file));
    return decisive
      ? { files, precedeEntry: true, holdsFor, assumption: assume("split-chunk", siteIn(decisive.path)) }
      : [];
  });
}

/** As esbuild breaks a tie between files: each comes after all that it imports, by statement and then by `import()`. */
function filesInBundleOrder(entry: SourceFile, program: Program): SourceFile[] {
  const { sources } = program;
  const visit = (file: SourceFile): { file: SourceFile; unvisited: SourceFile[] } => {
    const byStatement = file.facts.imports.flatMap(({ typeOnly }, index) => {
      const imported = typeOnly ? undefined : sources.importedBy(file, index);
      return imported && survivesCompilation(file, index, program.buildOf(file), sources.names) ? imported : [];
    });
    return { file, unvisited: [...byStatement, ...sources.lateImportsOf(file)].reverse() };
  };
  const [seen, stack, finished] = [new Set([entry]), [visit(entry)], [] as SourceFile[]];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const next = top.unvisited.pop();
    if (!next) finished.push(stack.pop()!.file);
    else if (!seen.has(next)) {
      seen.add(next);
      stack.push(visit(next));
    }
  }
  return finished;
}

/** Gives a key for a file's chunk. Files share a chunk if the same entry points and lazily imported files lead to them. */
function chunksOf(starts: SourceFile[], program: Program): (file: SourceFile) => string {
  const { sources } = program;
  const buildOf = (path: string): Build => program.buildOf(sources.file(path));
  const loadedBy = new Map<SourceFile, Map<SourceFile, boolean>>();
  const load = (start: SourceFile): Map<SourceFile, boolean> => {
    const loaded = new Map<SourceFile, boolean>();
    closingImports(start, buildOf, sources, loaded);
    return loaded;
  };
  return (file) => starts.map((start) => memoize(loadedBy, start, () => load(start)).has(file)).join();
}

/** The file of a closing import, if it reads a name of the imported file as it loads. */
export function readerOnLoad(closingImport: string, program: Program, sources: Sources): string | undefined {
  const [path = "", index] = closingImport.split("\0");
  const file = sources.file(path);
  const imported = sources.importedBy(file, Number(index));
  return imported && program.scopeOf(file).file.readOnLoad.has(imported) ? path : undefined;
}

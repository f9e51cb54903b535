import { assume } from "../../base/assumptions.js";
import { groupBy } from "../../base/collections.js";
import { memoize } from "../../base/memoize.js";
import { siteIn } from "../../base/site.js";
import { closingImports, closingOnlyIn, type ClosingImport } from "../../interpreter/files/closing-imports.js";
import { fileLoadedBy } from "../../interpreter/files/erasure.js";
import type { SourceFile } from "../../interpreter/files/source-file.js";
import type { Program } from "../../interpreter/program.js";
import type { FirstFiles } from "./variant.js";

/**
 * With code splitting, esbuild starts a shared chunk at the files in it that `import()` names, even if import statements
 * reach those files too. A ring of imports in that chunk is then entered from there, and not where the entry point's
 * imports lead. Gives an order for each chunk in which that changes what is read too early.
 */
export function splitOrders(entry: SourceFile, program: Program): FirstFiles[] {
  const { sources, buildOf } = program;
  if (!buildOf(entry).splitsCode) return [];
  const atStart = new Map<SourceFile, boolean>();
  const usual = closingImports(entry, buildOf, sources, atStart);
  if (usual.length === 0) return [];
  const bundled = filesInBundleOrder(entry, program);
  const lazy = new Set(bundled.flatMap((file) => sources.lateImportsOf(file)));
  const chunkOf = chunksOf([entry, ...lazy], program);
  const failing = new Set(program.loadFailures.map(({ read }) => read.site.file));
  const shared = bundled.filter((file) => lazy.has(file) && atStart.has(file) && file !== entry);
  return [...groupBy(shared, chunkOf)].flatMap(([chunk, files]) => {
    const holdsFor = (path: string): boolean => chunkOf(sources.file(path)) === chunk;
    const loaded = new Map<SourceFile, boolean>();
    const changesOrder = (file: SourceFile): boolean => {
      const before = new Set(loaded.keys());
      const closing = closingImports(file, buildOf, sources, loaded);
      const isLoadedNow = (importer: SourceFile): boolean => loaded.has(importer) && !before.has(importer);
      const harms = closingOnlyIn(closing, usual).filter((each) => isReadOnLoad(each, program));
      const cures = closingOnlyIn(usual, closing).filter((each) => failing.has(each.file.path));
      return [...harms, ...cures].some((each) => isLoadedNow(each.file) && holdsFor(each.file.path));
    };
    const decisive = files.find((file) => !loaded.has(file) && changesOrder(file));
    return decisive
      ? { files, precedeEntry: true, holdsFor, assumption: assume("split-chunk", siteIn(decisive.path)) }
      : [];
  });
}

/** As esbuild breaks a tie between files: each comes after all that it imports, by statement and then by `import()`. */
function filesInBundleOrder(entry: SourceFile, program: Program): SourceFile[] {
  const { sources, buildOf } = program;
  const visit = (file: SourceFile): { file: SourceFile; unvisited: SourceFile[] } => {
    const byStatement = file.facts.imports.flatMap(({ typeOnly }, index) =>
      typeOnly ? [] : (fileLoadedBy(file, index, buildOf, sources) ?? []),
    );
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
  const { sources, buildOf } = program;
  const loadedBy = new Map<SourceFile, Map<SourceFile, boolean>>();
  const load = (start: SourceFile): Map<SourceFile, boolean> => {
    const loaded = new Map<SourceFile, boolean>();
    closingImports(start, buildOf, sources, loaded);
    return loaded;
  };
  return (file) => starts.map((start) => memoize(loadedBy, start, () => load(start)).has(file)).join();
}

/** Whether the importing file reads a name of the imported file as it loads. */
export function isReadOnLoad({ file, imported }: ClosingImport, program: Program): boolean {
  return program.scopeOf(file).file.readOnLoad.has(imported);
}

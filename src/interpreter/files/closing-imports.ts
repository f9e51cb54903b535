import { groupBy } from "../../base/collections.js";
import type { Build } from "../../toolchain/build.js";
import { fileLoadedBy } from "./erasure.js";
import type { SourceFile } from "./source-file.js";
import type { Sources } from "./sources.js";

/** The import statement at `index` in `file`, which runs while `imported` is still loading. */
export interface ClosingImport {
  file: SourceFile;
  index: number;
  imported: SourceFile;
}

/**
 * The imports that meet a file which is still loading. Only there can another file's name be unset.
 * This follows the import statements alone, and so costs far less than a replay.
 * `isLoading` holds `false` for each file that has loaded before, and gains those that load now. The files of
 * `loadedAtStart` have loaded too, and are passed apart so that many searches can share them.
 */
export function closingImports(
  entry: SourceFile,
  buildOf: (file: SourceFile) => Build,
  sources: Sources,
  isLoading = new Map<SourceFile, boolean>(),
  loadedAtStart?: Pick<ReadonlySet<SourceFile>, "has">,
): ClosingImport[] {
  const closing: ClosingImport[] = [];
  const isUnfinished = (file: SourceFile): boolean => !loadedAtStart?.has(file) && isLoading.get(file) !== false;
  isLoading.set(entry, true);
  const stack = [{ file: entry, next: 0 }];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const { file } = top;
    const index = top.next++;
    if (index >= file.facts.imports.length) {
      isLoading.set(stack.pop()!.file, false);
      continue;
    }
    if (file.facts.imports[index]!.typeOnly) continue;
    const imported = fileLoadedBy(file, index, buildOf, sources, isUnfinished);
    if (!imported) continue;
    if (isLoading.has(imported)) closing.push({ file, index, imported });
    else {
      isLoading.set(imported, true);
      stack.push({ file: imported, next: 0 });
    }
  }
  return closing;
}

/** The imports of `closing` that are not among `others`. */
export function closingOnlyIn(closing: ClosingImport[], others: ClosingImport[]): ClosingImport[] {
  const byFile = groupBy(others, ({ file }) => file);
  return closing.filter(({ file, index }) => !byFile.get(file)?.some((other) => other.index === index));
}

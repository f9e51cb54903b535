import type { Build } from "../../toolchain/build.js";
import { survivesCompilation } from "./erasure.js";
import type { SourceFile } from "./source-file.js";
import type { Sources } from "./sources.js";

/**
 * The imports that meet a file which is still loading, each as a key. Only there can another file's name be unset.
 * This follows the import statements alone, and so costs far less than a replay.
 * `isLoading` holds `false` for each file that has loaded before, and gains those that load now. The files of
 * `loadedAtStart` have loaded too, and are passed apart so that many searches can share them.
 */
export function closingImports(
  entry: SourceFile,
  buildOf: (path: string) => Build,
  sources: Sources,
  isLoading = new Map<SourceFile, boolean>(),
  loadedAtStart?: Pick<ReadonlySet<SourceFile>, "has">,
): Set<string> {
  const closing = new Set<string>();
  isLoading.set(entry, true);
  const stack = [{ file: entry, next: 0 }];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const { file } = top;
    const index = top.next++;
    if (index >= file.facts.imports.length) {
      isLoading.set(stack.pop()!.file, false);
      continue;
    }
    const imported = file.facts.imports[index]!.typeOnly ? undefined : sources.importedBy(file, index);
    if (!imported || loadedAtStart?.has(imported) || isLoading.get(imported) === false) continue;
    if (!survivesCompilation(file, index, buildOf(file.path), sources.names)) continue;
    if (isLoading.has(imported)) closing.add(`${file.path}\0${index}`);
    else {
      isLoading.set(imported, true);
      stack.push({ file: imported, next: 0 });
    }
  }
  return closing;
}

import type { SourceFile } from "../../../interpreter/files/source-file.js";
import { decoratedClasses } from "../../decorated-classes.js";
import type { VariantLoader } from "../../variants/variant.js";
import { filesRunBy, packagesInScope } from "./manifests.js";

/**
 * The files that a manifest runs, as a `bin` or by a script that starts it, and that the search among the checked files
 * cannot find: they are JavaScript, or lie beside the folder.
 */
export function commandFiles(loader: VariantLoader): SourceFile[] {
  const { sources, scope } = loader;
  const files = packagesInScope(loader).flatMap((holder) => filesRunBy(sources, holder, "start"));
  return [...new Set(files)].filter((file) => !scope.inScope.has(file.path) && onlyLaunches(file, loader));
}

/**
 * Whether a file leads into the checked folder, with no components on the way. The user did not ask to check such
 * components.
 */
function onlyLaunches(file: SourceFile, { sources, scope }: VariantLoader): boolean {
  const outside = new Set([file]);
  let leadsIn = false;
  for (const each of outside) {
    if (decoratedClasses(each).length > 0) return false;
    for (const imported of sources.importsOf(each)) {
      if (scope.inScope.has(imported.path)) leadsIn = true;
      else outside.add(imported);
    }
  }
  return leadsIn;
}

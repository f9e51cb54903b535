import { relative } from "node:path";
import type { SourceFile } from "../../../interpreter/files/source-file.js";
import { objectAt, stringsIn } from "../../../workspace/json.js";
import type { Package } from "../../../workspace/manifests/packages.js";
import { decoratedClasses } from "../../decorated-classes.js";
import type { VariantLoader } from "../../variants/variant.js";
import { packagesInScope, sourceOf } from "./manifests.js";

/**
 * The files that a manifest runs, as a `bin` or by its `start` script, and that the search among the checked files
 * cannot find: they are JavaScript, or lie beside the folder.
 */
export function commandFiles(loader: VariantLoader): SourceFile[] {
  const { sources, scope } = loader;
  const files = packagesInScope(loader).flatMap((holder) =>
    [...binsOf(holder), ...filesRunByStart(holder, loader)].flatMap((path) => sourceOf(sources, holder, path) ?? []),
  );
  return [...new Set(files)].filter((file) => !scope.inScope.has(file.path) && onlyLaunches(file, loader));
}

function filesRunByStart(holder: Package, { sources }: VariantLoader): string[] {
  const start = sources.project.scripts.of(holder).find(({ name }) => name === "start");
  return start?.launches.map(({ file }) => relative(holder.directory, file)) ?? [];
}

function binsOf({ manifest }: Package): string[] {
  return stringsIn(typeof manifest.bin === "string" ? manifest.bin : Object.values(objectAt(manifest, "bin")));
}

/** Whether a file leads into the checked folder, with no components on the way. The user did not ask for those. */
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

import type { Build } from "../../toolchain/build.js";
import { fileLoadedBy } from "./erasure.js";
import type { SourceFile } from "./source-file.js";
import type { Sources } from "./sources.js";

/** Whether loading `from` also loads `to`, by way of re-exporting files at most. */
export function importsDirectly(
  from: string,
  to: string,
  buildOf: (file: SourceFile) => Build,
  sources: Sources,
): boolean {
  const files = new Set([sources.file(from)]);
  for (const file of files) {
    for (const [index, { form }] of file.facts.imports.entries()) {
      const isFollowed = file.path === from || form === "re-export" || form === "export-all";
      const imported = isFollowed ? fileLoadedBy(file, index, buildOf, sources) : undefined;
      if (!imported) continue;
      if (imported.path === to) return true;
      files.add(imported);
    }
  }
  return false;
}

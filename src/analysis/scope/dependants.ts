import { memoize } from "../../base/memoize.js";
import type { Sources } from "../../interpreter/files/sources.js";
import { findSources } from "../../workspace/find-sources.js";

/** The files, and every file whose imports lead from the source under `root` to one of them. Imports of types count too. */
export function withDependants(sources: Sources, root: string, files: string[]): string[] {
  const importers = new Map<string, string[]>();
  const paths = new Set(findSources(sources.project.workspace, root));
  for (const path of paths) {
    const file = sources.file(path);
    for (const resolution of file.resolveAll()) {
      if (resolution.kind !== "source") continue;
      memoize(importers, resolution.file, () => []).push(path);
      paths.add(resolution.file);
    }
  }
  const reached = new Set(files);
  for (const file of reached) for (const importer of importers.get(file) ?? []) reached.add(importer);
  return [...reached];
}

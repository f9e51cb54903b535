import { findSources } from "../workspace/find-sources.js";
import { memoize } from "../base/memoize.js";
import type { Project } from "../workspace/project.js";

/** It also matches in comments and strings. That can only add a project to the check, and is far cheaper than parsing. */
const SPECIFIER = /\b(?:from|import|require)[\s(]*["'`]([^"'`\n]+)["'`]/g;

/** The files, and every source file under `root` whose imports lead to one of them. */
export function withDependants({ workspace, resolver }: Project, root: string, files: string[]): string[] {
  const importers = new Map<string, string[]>();
  for (const file of findSources(workspace, root)) {
    for (const [, specifier = ""] of workspace.readText(file)?.matchAll(SPECIFIER) ?? []) {
      const resolution = resolver.resolve(specifier, file);
      if (resolution.kind === "source") memoize(importers, resolution.file, () => []).push(file);
    }
  }
  const reached = new Set(files);
  for (const file of reached) for (const importer of importers.get(file) ?? []) reached.add(importer);
  return [...reached];
}

import { dirname } from "node:path";
import type { Project } from "../workspace/project.js";

/** The project's own files that the script which starts an entry point loads before it, as with `node -r ./set-up`. */
export function preloadsOf(entry: string, project: Project): string[] {
  const [holder] = project.packages.above(dirname(entry));
  const scripts = holder ? project.scripts.of(holder).filter(({ role }) => role !== "test") : [];
  const launches = scripts.flatMap((script) => script.launches);
  if (launches.every(({ preloads }) => preloads.length === 0)) return [];
  const launch = launches.find(({ file }) => sourceAt(file, project) === entry);
  return launch?.preloads.flatMap((path) => sourceAt(path, project) ?? []) ?? [];
}

function sourceAt(path: string, { resolver }: Project): string | undefined {
  const resolution = resolver.resolvePath(path);
  return resolution?.kind === "source" ? resolution.file : undefined;
}

import { dirname, extname, join, relative } from "node:path";
import type { SourceFile } from "../../../interpreter/files/source-file.js";
import type { Sources } from "../../../interpreter/files/sources.js";
import { objectAt, stringsIn } from "../../../workspace/json.js";
import type { Package } from "../../../workspace/manifests/packages.js";
import type { ScriptRole } from "../../../workspace/scripts/scripts.js";
import type { VariantLoader } from "../../variants/variant.js";

/** A file with no extension may as well be a shell script or a binary. */
const RUNS_JAVASCRIPT = /^#!.*\b(?:node|bun|tsx)\b/;

/** The packages that hold the files which are checked. */
export function packagesInScope({ sources: { project }, scope }: VariantLoader): Package[] {
  const folders = new Set(scope.files.map((path) => dirname(path)));
  return [...new Set([...folders].flatMap((folder) => project.packages.above(folder).slice(0, 1)))];
}

/** The sources of a package's `bin` files, and of the files that its scripts with one of the roles run. */
export function filesRunBy(sources: Sources, holder: Package, ...roles: ScriptRole[]): SourceFile[] {
  const { manifest, directory } = holder;
  const bins = stringsIn(typeof manifest.bin === "string" ? manifest.bin : Object.values(objectAt(manifest, "bin")));
  const launches = sources.project.scripts.of(holder, ...roles).flatMap((script) => script.launches);
  const paths = [...bins, ...launches.map(({ file }) => relative(directory, file))];
  return [...new Set(paths)].flatMap((path) => sourceOf(sources, holder, path) ?? []);
}

/** The source of a file that a manifest names, which is usually build output. */
export function sourceOf(sources: Sources, { directory }: Package, path: string): SourceFile | undefined {
  const { resolver, workspace } = sources.project;
  const named = join(directory, path);
  const isScript = extname(named) === "" && workspace.isFile(named);
  if (isScript && !RUNS_JAVASCRIPT.test(workspace.readText(named) ?? "")) return undefined;
  const resolution = isScript ? undefined : resolver.resolvePath(named);
  const file = isScript ? sources.file(named) : resolution && sources.fileOf(resolution);
  return file?.isReadable ? file : undefined;
}

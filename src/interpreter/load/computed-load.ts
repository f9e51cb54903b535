import { basename, dirname, isAbsolute, join, relative, resolve } from "node:path";
import { assume } from "../../base/assumptions.js";
import { uniqueBy } from "../../base/collections.js";
import { siteKey, type Site } from "../../base/site.js";
import type { Expression } from "../../facts/syntax.js";
import { findSources } from "../../workspace/find-sources.js";
import { projectRoot } from "../../workspace/project-root.js";
import { isInside, toPosix } from "../../workspace/workspace.js";
import type { InterpreterState } from "../evaluate/state.js";
import { allowForFiles } from "../evaluate/unfollowed.js";
import type { SourceFile } from "../files/source-file.js";
import { either } from "../values/choices.js";
import type { Scope } from "../values/scope.js";
import { unknown, type Value } from "../values/value.js";
import { loadLate } from "./load-file.js";
import { pathsOf, workingFolderOf } from "./paths.js";

/** The argument of a `require()` or an `import()`, as it is written and as it evaluates. */
interface ComputedPath {
  value: Value;
  written: Expression | undefined;
}

/** `require(path)` or `import(path)`, where the path is not written out. */
export function loadComputed(
  state: InterpreterState,
  kind: "import" | "require",
  path: ComputedPath,
  scope: Scope,
  site: Site,
): Value {
  const { source } = scope.file;
  const specifiers = pathsOf(path.value, workingFolderOf(state, source.path))?.map((each) =>
    specifierOf(state, each, source),
  );
  const distinct = uniqueBy(specifiers ?? [], (each) => state.sources.fileOf(source.resolveSpecifier(each)) ?? each);
  if (distinct.length > 0 && distinct.every((each) => source.resolveSpecifier(each).kind !== "missing")) {
    const load = (specifier: string): Value => loadLate(state, kind, specifier, scope, site);
    if (distinct.length === 1) return load(distinct[0]!);
    const assumption = assume("computed-key", site);
    return state.assuming(assumption, () => either(distinct.map(load), assumption));
  }
  state.mayThrow();
  // A file that a listing has named, and that does not exist, cannot write to anything.
  if (specifiers && state.assumption?.kind === "listed-folder")
    return unknown("it is loaded from a path that leads to no source file");
  const isNew = !state.computedLoads.some((each) => siteKey(each) === siteKey(site));
  state.computedLoads.push(site);
  if (isNew) allowForFiles(state, loadableFiles(state, path.written, source), site);
  state.blindSpots.push(site);
  return unknown("it is loaded from a computed path");
}

/** An absolute path becomes a relative specifier, which names the source if the path names its output. */
function specifierOf({ sources }: InterpreterState, path: string, importer: SourceFile): string {
  if (!isAbsolute(path)) return path;
  const folder = sources.project.resolver.sourceFolderOf(dirname(path)) ?? dirname(path);
  return `./${toPosix(relative(importer.directory, join(folder, basename(path))))}`;
}

/** The files that only a computed path can load: those of the package that no import leads to, and that the path may name. */
function loadableFiles(state: InterpreterState, written: Expression | undefined, importer: SourceFile): SourceFile[] {
  const { sources } = state;
  const { workspace } = sources.project;
  const [head, tail] = [edgeOf(written, 0), edgeOf(written, -1)];
  const namesPackage = head.includes("/") && importer.resolveSpecifier(`${head}x`).kind === "external";
  if (namesPackage || /\.(?:json|css|node|wasm|html)$/.test(tail)) return [];
  const folder = head.startsWith(".")
    ? dirname(resolve(importer.directory, `${head}x`))
    : workingFolderOf(state, importer.path);
  if (!isInside(projectRoot(workspace, importer.directory), folder) || !workspace.isDirectory(folder)) return [];
  const imported = new Set(sources.withImports([...state.files.keys()].map(({ path }) => path)));
  return workspace
    .withoutNotices(() => findSources(workspace, folder).map((path) => sources.file(path)))
    .filter((file) => !imported.has(file));
}

/** The text that a template or a sum of strings begins or ends with. */
function edgeOf(node: Expression | undefined, end: 0 | -1): string {
  if (node?.kind === "template") return edgeOf(node.parts.at(end), end);
  if (node?.kind === "binary" && node.operator === "+") return edgeOf(end === 0 ? node.left : node.right, end);
  return node?.kind === "literal" && typeof node.value === "string" ? node.value : "";
}

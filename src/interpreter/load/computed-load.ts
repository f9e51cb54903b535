import { isBuiltin } from "node:module";
import { basename, dirname, isAbsolute, join, relative, resolve } from "node:path";
import { assume } from "../../base/assumptions.js";
import { uniqueBy } from "../../base/collections.js";
import { siteKey, type Site } from "../../base/site.js";
import type { Expression } from "../../facts/syntax.js";
import { picomatch } from "../../workspace/globs.js";
import { projectRoot } from "../../workspace/project-root.js";
import { isInside, toPosix } from "../../workspace/workspace.js";
import { partsOf } from "../evaluate/open-places.js";
import type { InterpreterState } from "../evaluate/state.js";
import { allowForFiles } from "../evaluate/unfollowed.js";
import type { SourceFile } from "../files/source-file.js";
import { either } from "../values/choices.js";
import type { Scope } from "../values/scope.js";
import { is, isCompound, unknown, type Entry, type ExternalValue, type Value } from "../values/value.js";
import { loadLate } from "./load-file.js";
import { mayBeComputedPath, namesOf, pathsOf, workingFolderOf } from "./paths.js";

/** The argument of a `require()` or an `import()`, as it is written and as it evaluates. */
interface ComputedPath {
  value: Value;
  written?: Expression;
}

const REQUIRE = new Set(["require", "module.require", "require.main.require"]);

/** Node's `require` as a value. A plain `require("./file")` makes a node of its own. */
export function isRequire(value: Value): boolean {
  if (!is(value, "external")) return false;
  return value.package === ""
    ? REQUIRE.has(value.name)
    : value.package === "module" && value.name === "createRequire()";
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
  const [head, tail] = [edgeOf(written, 0), edgeOf(written, -1)];
  const namesPackage = head.includes("/") && importer.resolveSpecifier(`${head}x`).kind === "external";
  if (namesPackage || /\.(?:json|css|node|wasm|html)$/.test(tail)) return [];
  const folder = head.startsWith(".")
    ? dirname(resolve(importer.directory, `${head}x`))
    : workingFolderOf(state, importer.path);
  return state.unimportedFiles.in(folder, importer.directory);
}

/** A package that is handed a folder of source, or a glob, may load those files. Node's own modules load none. */
export function allowForLoadsBy(state: InterpreterState, callee: ExternalValue, args: Entry[], site: Site): void {
  if (args.length === 0 || callee.package === "") return;
  const paths: Value[] = [];
  for (const { value } of args) collectPaths(state, value, OPTION_DEPTH, paths);
  if (paths.length === 0 || isBuiltin(callee.package)) return;
  const cwd = workingFolderOf(state, site.file);
  for (const value of paths) for (const path of pathsOf(value, cwd) ?? []) allowForFilesAt(state, path, cwd, site);
}

/** As in `{ entities: [glob] }`. */
const OPTION_DEPTH = 2;
const GLOB = /^[.\w][^\s*]*\/\*/;

/** Adds the values that may be a glob or a computed path, down to some depth within lists and objects. */
function collectPaths(state: InterpreterState, value: Value, depth: number, paths: Value[]): void {
  state.steps++;
  if (typeof value === "string" ? GLOB.test(value) : mayBeComputedPath(value)) {
    if (!paths.includes(value)) paths.push(value);
  } else if (depth > 0 && isCompound(value))
    for (const part of partsOf(value)) collectPaths(state, part, depth - 1, paths);
}

function allowForFilesAt(state: InterpreterState, path: string, cwd: string, site: Site): void {
  const { workspace, resolver } = state.sources.project;
  const { base, glob } = picomatch().scan(toPosix(resolve(cwd, path)));
  // A look at a folder outside the project would make the cached report depend on that folder.
  if (!isInside(projectRoot(workspace, cwd), resolve(base))) return;
  const folder = resolver.sourceFolderOf(base);
  // The caller's own folder, or one above it, is a root for other files.
  if (folder === undefined || (glob === "" && isInside(folder, site.file))) return;
  const isMatch = picomatch()(glob || "**");
  const matches = ({ path: file }: SourceFile): boolean =>
    namesOf(toPosix(relative(folder, file))).some((name) => isMatch(name));
  allowForFiles(state, state.unimportedFiles.in(folder, cwd).filter(matches), site);
}

/** The text that a template or a sum of strings begins or ends with. */
function edgeOf(node: Expression | undefined, end: 0 | -1): string {
  if (node?.kind === "template") return edgeOf(node.parts.at(end), end);
  if (node?.kind === "binary" && node.operator === "+") return edgeOf(end === 0 ? node.left : node.right, end);
  return node?.kind === "literal" && typeof node.value === "string" ? node.value : "";
}

import { join } from "node:path";
import { siteIn } from "../../../base/site.js";
import type { SourceFile } from "../../../interpreter/files/source-file.js";
import type { Sources } from "../../../interpreter/files/sources.js";
import { isObject, objectAt, stringsIn } from "../../../workspace/json.js";
import type { Package, Packages } from "../../../workspace/manifests/packages.js";
import type { Project } from "../../../workspace/project.js";
import { exportedValue } from "../exported-start.js";
import type { LoadedVariant, VariantLoader } from "../../variants/variant.js";
import type { Session } from "../session.js";
import { packagesInScope, sourceOf } from "./manifests.js";

/**
 * A file of `@theia/core`, and the name under which that file exports a module. A barrel has no name: Theia loads the
 * barrel ahead of the modules, and so enters its rings of imports there.
 */
type CoreModule = [path: string, name?: string];

const FRONT_END: CoreModule[] = [
  ["lib/browser/index"],
  ["lib/browser/messaging/messaging-frontend-module", "messagingFrontendModule"],
  ["lib/browser/preload/preload-module", "default"],
  ["lib/browser/frontend-application-module", "frontendApplicationModule"],
  ["lib/browser/logger-frontend-module", "loggerFrontendModule"],
];
const BACK_END: CoreModule[] = [
  ["lib/node/index"],
  ["lib/node/backend-application-module", "backendApplicationModule"],
  ["lib/node/messaging/messaging-backend-module", "messagingBackendModule"],
  ["lib/node/logger-backend-module", "loggerBackendModule"],
];
const MAIN_PROCESS: CoreModule[] = [["lib/electron-main/electron-main-application-module", "default"]];

/**
 * Each container that Theia makes. Theia loads its `core` modules, which no manifest lists, and then of each item in
 * `theiaExtensions` the first of `keys` that the item has.
 */
const SIDES = [
  { target: "browser", label: "front end", core: FRONT_END, keys: ["frontend"] },
  { target: "browser", label: "back end", core: BACK_END, keys: ["backend"] },
  { target: "electron", label: "front end", core: FRONT_END, keys: ["frontendElectron", "frontend"] },
  { target: "electron", label: "back end", core: BACK_END, keys: ["backendElectron", "backend"] },
  { target: "electron", label: "main process", core: MAIN_PROCESS, keys: ["electronMain"] },
];

interface ExportedModule {
  file: SourceFile;
  name?: string;
}

/** Theia generates its entry points from the `theiaExtensions` of the manifests, and so they are in no repository. */
export function* startTheiaExtensions(loader: VariantLoader): Generator<LoadedVariant> {
  const { sources, scope, imports, container } = loader;
  const extensions = inLoadOrder(packagesInScope(loader).filter(isExtension), sources.project.packages);
  const targets = targetsOf(extensions, sources.project);
  const sides = SIDES.filter(({ target }) => targets.has(target)).map(({ label, core, keys }) => ({
    label,
    core: coreModulesIn(sources, extensions, core),
    files: extensions.flatMap((holder) =>
      modulePaths(holder, keys).flatMap((path) => sourceOf(sources, holder, path) ?? []),
    ),
  }));
  const started: typeof sides = [];
  for (const { label, core, files } of sides) {
    const earlier = started.flatMap((side) => side.files);
    // A side is known by its first module that no other side has, and with no such module it is the same as another.
    const entry = files.find((file) => scope.inScope.has(file.path) && !earlier.includes(file));
    if (!entry || !files.some((file) => imports.uses(file, container))) continue;
    const modules = [...core, ...files.map((file) => ({ file, name: "default" }))];
    const alike = started.filter((side) => side.label === label);
    const known = new Set(alike.flatMap((side) => [...side.core.map(({ file }) => file), ...side.files]));
    const session = loader.tryEntry(
      { file: entry, start: (each) => loadModules(each, label, modules, known) },
      `Theia loads it in the ${label}`,
    );
    if (!session.reader.hostModules) return;
    started.push({ label, core, files });
    if (session.reader.hasStarted()) yield session;
  }
}

/** Theia's own modules, if the repository holds their source. */
function coreModulesIn(sources: Sources, [first]: Package[], modules: CoreModule[]): ExportedModule[] {
  const core = first && sources.project.packages.own("@theia/core", first.directory);
  return modules.flatMap(([path, name]) => {
    const file = core && sourceOf(sources, core, path);
    return file ? { file, name } : [];
  });
}

/** The `known` files have been read for another container with the same label. */
function loadModules({ program, reader }: Session, label: string, all: ExportedModule[], known: Set<SourceFile>): void {
  if (!reader.hostModules) return;
  const modules = all.flatMap(({ file, name }) => {
    program.load(file);
    if (name === undefined) return [];
    // Theia waits for a module that is exported as a promise.
    return { value: program.awaited(exportedValue({ program, entry: file }, name)), site: siteIn(file.path) };
  });
  const repeated = modules.filter(({ site }) => known.has(program.sources.file(site.file)));
  reader.hostModules(modules, label, repeated);
}

/**
 * The target of the repository's applications. With none in sight it is Electron, which loads every module:
 * an extension that has modules for Electron need not work without them.
 */
function targetsOf(extensions: Package[], { workspace, packages }: Project): Set<string> {
  const foldersIn = (folder: string): string[] =>
    [...workspace.list(folder).values()]
      .filter(({ name, kind }) => kind === "directory" && name !== "node_modules" && !name.startsWith("."))
      .map(({ name }) => join(folder, name));
  const roots = [...new Set(extensions.map(({ directory }) => packages.above(directory).at(-1)!.directory))];
  const children = roots.flatMap(foldersIn);
  const targets = [...roots, ...children, ...children.flatMap(foldersIn)].flatMap((folder) => {
    const theia = packages.at(folder)?.manifest.theia;
    return isObject(theia) ? (stringsIn(theia.target)[0] ?? "browser") : [];
  });
  return new Set(targets.some((target) => target === "browser") ? targets : ["electron"]);
}

function isExtension({ manifest }: Package): boolean {
  return Array.isArray(manifest.theiaExtensions);
}

function modulePaths({ manifest }: Package, keys: string[]): string[] {
  const items = (manifest.theiaExtensions as unknown[]).filter(isObject);
  return items.flatMap((item) => stringsIn(keys.map((key) => item[key])).slice(0, 1));
}

/** Each extension follows the extensions of the repository's own that it depends on. */
function inLoadOrder(extensions: Package[], packages: Packages): Package[] {
  const [met, sorted] = [new Set<string>(), new Array<Package>()];
  const pending = extensions.toReversed().map((holder) => ({ holder, isDue: false }));
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { holder, isDue } = next;
    if (isDue) sorted.push(holder);
    if (met.has(holder.directory)) continue;
    met.add(holder.directory);
    const names = ["dependencies", "peerDependencies"].flatMap((key) => Object.keys(objectAt(holder.manifest, key)));
    const needed = names.flatMap((name) => packages.own(name, holder.directory) ?? []).filter(isExtension);
    pending.push({ holder, isDue: true }, ...needed.toReversed().map((each) => ({ holder: each, isDue: false })));
  }
  return sorted;
}

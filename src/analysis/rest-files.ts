// Which files are loaded for the code that no entry point starts.
import { compareAsEntries } from "../base/entry-names.js";
import { containers } from "../containers/list.js";
import type { SourceFile } from "../interpreter/files/source-file.js";
import type { Application } from "../rules/context.js";
import { decoratedClasses } from "./decorated-classes.js";
import { Roots } from "./entries/roots.js";
import type { Session } from "./entries/session.js";
import { GUESSED_ORDER } from "./variants/guessed-order.js";
import { loadFirstFiles, type LoadedVariant, type VariantLoader } from "./variants/variant.js";

/**
 * The files that are checked even if no entry point loads them. A decorated class is left out where its file, or else
 * its project, uses only another container: this container's build never compiles it.
 */
export function filesToCover({ container, imports, scope, sources }: VariantLoader): SourceFile[] {
  if (container.starters.length === 0) return imports.files;
  const projectOf = ({ directory }: SourceFile): string => sources.project.resolver.settingsOf(directory);
  const usesOther = (file: SourceFile): boolean =>
    scope.config.container === undefined &&
    containers.some((other) => other !== container && imports.uses(file, other));
  const users = new Set(imports.files.filter((file) => imports.uses(file, container)));
  const ownProjects = new Set([...users].map(projectOf));
  const otherProjects = new Set(
    imports.files.filter((file) => !ownProjects.has(projectOf(file)) && usesOther(file)).map(projectOf),
  );
  const mayBeOurs = (file: SourceFile): boolean =>
    decoratedClasses(file).length > 0 && !usesOther(file) && !otherProjects.has(projectOf(file));
  return imports.files.filter((file) => scope.inScope.has(file.path) && (users.has(file) || mayBeOurs(file)));
}

/**
 * The files that an entry point has loaded, and in which its applications leave no module for the rest. A module that a
 * function makes may be owed to any of the files.
 */
export function settledFiles({ container, scope }: VariantLoader, { program }: Session, own: Application[]): string[] {
  const { isModule } = container;
  if (!isModule) return [];
  const started = new Set(own.flatMap(({ components }) => components.flatMap((each) => each.class ?? [])));
  const left = program.classes.filter(
    (owner) => !started.has(owner) && isModule(owner) && scope.inScope.has(owner.site.file),
  );
  if (left.some((owner) => owner.scope.parent)) return [];
  const unsettled = new Set(left.map(({ site }) => site.file));
  return program.files.flatMap(({ source: { path }, state }) => (state === "done" && !unsettled.has(path) ? path : []));
}

/**
 * Loads the files to cover, but for those that other entry points have `settled`. With nothing loaded yet, loading begins
 * at the top, as a user of these files would.
 */
export function loadRest(
  loader: VariantLoader,
  { program, variant }: LoadedVariant,
  settled: ReadonlySet<string>,
): void {
  const { container, imports, sources } = loader;
  // The search for other orders needs all that this entry point may import later.
  const reached = settled.size > 0 ? sources.reachedFrom([variant.entry.file]) : undefined;
  const files = filesToCover(loader).filter((file) => !settled.has(file.path) || reached?.has(file));
  const isFresh = program.files.length === 0;
  const main = isFresh && container.starters.length === 0 ? new Roots(loader).mainFile() : undefined;
  if (main) program.load(main);
  if (variant.first) loadFirstFiles(program, variant.first);
  const tops = isFresh ? imports.above(files).filter((file) => imports.isRoot(file)) : [];
  const all = [...new Set([...files, ...tops])];
  const roots = all.filter((file) => imports.isRoot(file)).sort(compareAsEntries);
  for (const file of [...roots, ...all]) program.load(file, GUESSED_ORDER);
}

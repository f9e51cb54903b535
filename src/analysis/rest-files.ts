// Which files are loaded for the code that no entry point starts.
import { compareAsEntries } from "../base/entry-names.js";
import { containers } from "../containers/list.js";
import type { SourceFile } from "../interpreter/files/source-file.js";
import type { ClassValue } from "../interpreter/values/value.js";
import type { Application } from "../rules/context.js";
import { decoratedClasses } from "./decorated-classes.js";
import { runsCode } from "./entries/exported-start.js";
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

/** The files that entry points have loaded, in the order of loading. */
export interface LoadedFiles {
  /**
   * These leave nothing for the rest: they only declare, and the entry point's applications have all of their modules
   * and of their classes that inject.
   */
  settled: string[];
  unsettled: string[];
}

/** Both lists are empty where the rest must load the entry point as a whole. */
export function loadedFilesOf({ container, scope }: VariantLoader, session: Session, own: Application[]): LoadedFiles {
  const { program, entry } = session;
  const { isModule } = container;
  const files: LoadedFiles = { settled: [], unsettled: [] };
  if (!isModule) return files;
  const started = new Set(own.flatMap(({ components }) => components.flatMap((each) => each.class ?? [])));
  const left = program.classes.filter(
    (owner) => !started.has(owner) && (isModule(owner) || mayInject(owner)) && scope.inScope.has(owner.site.file),
  );
  // A module that a function makes may be owed to any file.
  if (left.some((owner) => owner.scope.parent && isModule(owner))) return files;
  const holders = new Set(left.map(({ site }) => site.file));
  for (const { source, state } of program.files) {
    const isSettled = !holders.has(source.path) && (source === entry || !runsCode(source));
    if (state === "done") files[isSettled ? "settled" : "unsettled"].push(source.path);
  }
  return files;
}

/** A decorator may put such a class in a registry, which a module of the rest lists. */
function mayInject(owner: ClassValue): boolean {
  return owner.annotations.length > 0 && !!owner.emittedTypes.get("constructor")?.length;
}

/**
 * Loads the files to cover, but for those that other entry points have settled. With nothing loaded yet, loading begins
 * at the top, as a user of these files would.
 */
export function loadRest(
  loader: VariantLoader,
  { program, variant }: LoadedVariant,
  toCover: SourceFile[],
  ofOthers: LoadedFiles,
): void {
  const { container, imports, sources } = loader;
  const settled = new Set(ofOthers.settled);
  // The search for other orders needs all that this entry point may import later.
  const reached = settled.size > 0 ? sources.reachedFrom([variant.entry.file]) : undefined;
  const files = toCover.filter((file) => !settled.has(file.path) || reached?.has(file));
  const isFresh = program.files.length === 0;
  const main = isFresh && container.starters.length === 0 ? new Roots(loader).mainFile() : undefined;
  if (main) program.load(main);
  if (variant.first) loadFirstFiles(program, variant.first);
  const tops = isFresh ? imports.above(files).filter((file) => imports.isRoot(file)) : [];
  const all = [...new Set([...files, ...tops])];
  const roots = all.filter((file) => imports.isRoot(file)).sort(compareAsEntries);
  // These come first, as they would if their entry points were loaded.
  const unsettled = ofOthers.unsettled.map((path) => sources.file(path)).filter(({ path }) => !settled.has(path));
  for (const file of [...unsettled, ...roots, ...all]) program.load(file, GUESSED_ORDER);
}

import { inStage } from "../base/debug.js";
import { compareAsEntries } from "../base/entry-names.js";
import { closingImports } from "../interpreter/files/closing-imports.js";
import { containers } from "../containers/list.js";
import type { SourceFile } from "../interpreter/files/source-file.js";
import type { Application } from "../rules/context.js";
import { isInside } from "../workspace/workspace.js";
import { decoratedClasses } from "./decorated-classes.js";
import { findEntryPoints, LIBRARY } from "./entries/entry-points.js";
import { publishedEntry } from "./entries/published-entry.js";
import { Roots } from "./entries/roots.js";
import type { Session } from "./entries/session.js";
import { GUESSED_ORDER, SCANNED_ORDER } from "./variants/guessed-order.js";
import { chunkOrders } from "./variants/lazy-chunks.js";
import {
  inSession,
  loadFirstFiles,
  type LoadedVariant,
  type Reading,
  type Variant,
  type VariantLoader,
} from "./variants/variant.js";

/** Reads one container's applications: a reading for each entry point, and one for whatever none of them starts. */
export function findApplications(loader: VariantLoader): Reading[] {
  const readings: Reading[] = [];
  let largest: { loaded: LoadedVariant; reading: Reading } | undefined;
  for (const loaded of findEntryPoints(loader)) {
    const reading = inStage(`read the wiring of ${loaded.entry.path}`, () => readStarted(loader, loaded));
    readings.push(reading);
    if (loaded.program.classes.length >= (largest?.loaded.program.classes.length ?? 0)) largest = { loaded, reading };
  }
  // Naming the entry points says that nothing else is an application.
  if (loader.scope.entries && readings.some(({ applications }) => applications.length > 0)) return readings;
  if (largest) readings.push(...asPublished(largest.reading, largest.loaded));
  const [file] = filesToCover(loader);
  if (!file) return readings;
  const others = readings.filter((each) => each !== largest?.reading).flatMap(({ applications }) => applications);
  const loaded = largest?.loaded ?? loader.load(loader.likeliest({ file, start: () => {} }));
  const rest = inStage("read the code that no entry point starts", () =>
    readRest(loader, loaded, largest?.reading.applications, others),
  );
  // Only now have all the files loaded that a lazy import may lead to.
  if (largest) largest.reading.otherOrders = chunkOrders(loaded);
  return [...readings, rest];
}

function readingOf(
  loader: VariantLoader,
  variant: Variant,
  applications: Application[],
  read: (variant: Variant) => Reading,
): Reading {
  const { workspace } = loader.sources.project;
  const vary: Reading["vary"] = (changes) =>
    inStage(
      `read again ${describeChanges(loader, { ...changes, entry: variant.entry })}`,
      () => workspace.withoutNotices(() => read({ ...variant, ...changes })),
      { hidesSteps: true },
    );
  return { loader, variant, applications, vary };
}

function describeChanges(
  loader: VariantLoader,
  { entry, build, arms, first }: Partial<Variant> & Pick<Variant, "entry">,
): string {
  if (build) return `as built with ${loader.buildsIn({ entry, build })(entry.file.path).description}`;
  if (first) return `with ${first.files.map(({ path }) => path).join(", ")} loaded first`;
  return `along ${arms?.description}`;
}

/** The applications that an entry point starts. */
function readStarted(loader: VariantLoader, loaded: LoadedVariant): Reading {
  const { program, reader, variant } = loaded;
  const { entry, first } = variant;
  const wirings = inSession(loaded, () => {
    if (first) loadFirstFiles(program, first);
    const folder = reader.scannedFolder?.();
    const scanned = folder === undefined ? [] : loader.scope.files.filter((path) => isInside(folder, path));
    for (const path of scanned) program.load(loader.sources.file(path), SCANNED_ORDER);
    // Reading may load more files, as a lazy route does.
    return reader.readStarted();
  });
  const details = { ...detailsOf(loader, loaded, 0), entry: entry.file.path };
  const applications = wirings.map((each) => ({
    ...each,
    ...details,
    assumption: entry.assumption ?? each.assumption,
  }));
  return readingOf(loader, variant, applications, (other) => readStarted(loader, loader.load(other)));
}

/**
 * All that no entry point starts, read on top of the largest entry point, if there is one. `own` holds the
 * applications of that entry point, and `others` those of the other entry points.
 */
function readRest(
  loader: VariantLoader,
  loaded: LoadedVariant,
  own: Application[] | undefined,
  others: Application[],
): Reading {
  const started = [...others, ...(own ?? [])];
  const knownFailures = started.length > 0 ? loaded.program.loadFailures.length : 0;
  inSession(loaded, () => loadRest(loader, loaded));
  const assumption = loader.container.starters.length > 0 && !loader.scope.entries ? LIBRARY : undefined;
  const details = { ...detailsOf(loader, loaded, knownFailures), assumption };
  const applications = inSession(loaded, () => loaded.reader.readRest(started)).map((wiring) => ({
    ...wiring,
    ...details,
  }));
  return readingOf(loader, loaded.variant, applications, (variant) => {
    // The first files are among the rest, so they wait until the entry point has been read.
    const again = loader.load({ ...variant, first: undefined });
    return readRest(loader, { ...again, variant }, own && readStarted(loader, again).applications, others);
  });
}

/** The application as the users of its package start it, if their order of loading leaves a name unset. */
function asPublished(own: Reading, loaded: LoadedVariant): Reading[] {
  const { loader, variant } = own;
  const main = publishedEntry(loaded);
  if (!main || closingImports(main, loader.buildsIn(variant), loader.sources).size === 0) return [];
  const reading = own.vary({ first: { files: [main], precedeEntry: true } });
  const applications = reading.applications.map((application) => ({ ...application, entry: main.path }));
  const hasEarlyRead = applications.some((each) => each.loadFailures.length + each.undefinedTokens.length > 0);
  return hasEarlyRead ? [{ ...reading, applications }] : [];
}

/**
 * The files that are checked even if no entry point loads them. A decorated class is left out where its file, or else
 * its project, uses only another container: this container's build never compiles it.
 */
function filesToCover({ container, imports, scope, sources }: VariantLoader): SourceFile[] {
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

/** With nothing loaded yet, loading begins at the top, as a user of these files would. */
function loadRest(loader: VariantLoader, { program, variant }: LoadedVariant): void {
  const { container, imports } = loader;
  const files = filesToCover(loader);
  const isFresh = program.files.length === 0;
  const main = isFresh && container.starters.length === 0 ? new Roots(loader).mainFile() : undefined;
  if (main) program.load(main);
  if (variant.first) loadFirstFiles(program, variant.first);
  const tops = isFresh ? imports.above(files).filter((file) => imports.isRoot(file)) : [];
  const all = [...new Set([...files, ...tops])];
  const roots = all.filter((file) => imports.isRoot(file)).sort(compareAsEntries);
  for (const file of [...roots, ...all]) program.load(file, GUESSED_ORDER);
}

function detailsOf(
  { container }: VariantLoader,
  { program, reader }: Session,
  knownFailures: number,
): Pick<Application, "container" | "loadFailures" | "importsDirectly" | "readsOnLoad"> {
  return {
    container: container.name,
    loadFailures: program.loadFailures
      .slice(knownFailures)
      .flatMap((failure) => (reader.judgeLoadFailure ? (reader.judgeLoadFailure(failure) ?? []) : failure)),
    importsDirectly: (from, to) => program.importsDirectly(from, to),
    readsOnLoad: (reader, declaring) =>
      program.scopeOf(program.sources.file(reader)).file.readOnLoad.has(program.sources.file(declaring)),
  };
}

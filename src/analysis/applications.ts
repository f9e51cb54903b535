import { inStage } from "../base/debug.js";
import { compareAsEntries } from "../base/entry-names.js";
import { closingImports } from "../interpreter/files/closing-imports.js";
import { containers } from "../containers/list.js";
import { importsDirectly } from "../interpreter/files/direct-imports.js";
import type { SourceFile } from "../interpreter/files/source-file.js";
import type { Program } from "../interpreter/program.js";
import { lineageOf } from "../interpreter/values/classes.js";
import type { Application } from "../rules/context.js";
import { isInside } from "../workspace/workspace.js";
import { decoratedClasses } from "./decorated-classes.js";
import { findEntryPoints, LIBRARY, type UnchangedEntry } from "./entries/entry-points.js";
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

/**
 * Reads one container's applications: a reading for each entry point, and another for the code that no entry point
 * starts.
 */
export function findApplications(loader: VariantLoader): Reading[] {
  const readings: Reading[] = [];
  let largest: Started | undefined;
  for (const found of findEntryPoints(loader)) {
    const started = "program" in found ? readAnew(loader, found) : takeOver(loader, found);
    readings.push(started.reading);
    // Only the largest program is needed again.
    const isLargest = started.reading.size >= (largest?.reading.size ?? 0);
    (isLargest ? largest : started)?.loaded?.program.release();
    if (isLargest) largest = started;
  }
  // Naming the entry points says that nothing else is an application.
  if (!loader.scope.entries || readings.every(({ applications }) => applications.length === 0))
    readings.push(...readOnTopOf(largest, loader, readings));
  largest?.loaded?.program.release();
  return readings;
}

/** An entry point with its program, and the applications that were read from that program. */
interface Started {
  loaded?: LoadedVariant;
  reading: Reading & { size: number };
  applications: Application[];
}

function readAnew(loader: VariantLoader, loaded: LoadedVariant): Started {
  const { entry, program, variant } = loaded;
  const reading = inStage(`read the wiring of ${entry.path}`, () =>
    loader.kept.track(variant.entry, () => readStarted(loader, loaded)),
  );
  return { loaded, reading: { ...reading, size: program.classes.length }, applications: reading.applications };
}

function takeOver(loader: VariantLoader, { entry, applications, verdicts, size, steps }: UnchangedEntry): Started {
  const reading = readingOf(
    loader,
    { variant: loader.likeliest(entry), program: { steps } },
    applications,
    loadAndRead,
  );
  return { reading: { ...reading, verdicts, size }, applications };
}

/** The readings that begin from the largest entry point, if there is one: as its package is published, and the rest. */
function readOnTopOf(largest: Started | undefined, loader: VariantLoader, readings: Reading[]): Reading[] {
  const published = largest ? asPublished(largest.reading, programOf(largest)) : [];
  const [file] = filesToCover(loader);
  if (!file) return published;
  const others = [...readings, ...published]
    .filter((each) => each !== largest?.reading)
    .flatMap(({ applications }) => applications);
  const loaded = largest ? programOf(largest) : loader.load(loader.likeliest({ file, start: () => {} }));
  const rest = inStage("read the code that no entry point starts", () =>
    readRest(loader, loaded, largest?.applications, others),
  );
  // Only now have all the files loaded that a lazy import may lead to.
  if (largest) largest.reading.otherOrders = chunkOrders(loaded);
  return [...published, rest];
}

/** An entry point is loaded and read again if it was not loaded at all, or if a later program has taken its files over. */
function programOf(started: Started): LoadedVariant {
  const { loader, variant } = started.reading;
  if (started.loaded && !started.loaded.program.isReleased) return started.loaded;
  return inStage(`load ${variant.entry.file.path} again`, () => {
    started.loaded = loader.load(variant);
    started.applications = readStarted(loader, started.loaded).applications;
    return started.loaded;
  });
}

/** `read` gives the reading of another variant. */
function readingOf(
  loader: VariantLoader,
  { variant, program: { steps } }: { variant: Variant; program: Pick<Program, "steps"> },
  applications: Application[],
  read: (loader: VariantLoader, variant: Variant) => Reading,
): Reading {
  const { workspace } = loader.sources.project;
  // A base class that was read too early is looked up on first use, which must come before the program's release.
  for (const { components } of applications) for (const each of components) if (each.class) lineageOf(each.class);
  const vary: Reading["vary"] = (changes) =>
    inStage(
      `read again ${describeChanges(loader, { ...changes, entry: variant.entry })}`,
      () => workspace.withoutNotices(() => read(loader, { ...variant, ...changes })),
      { hidesSteps: true },
    );
  return { loader, variant, applications, steps, vary };
}

function describeChanges(
  loader: VariantLoader,
  { entry, build, arms, first }: Partial<Variant> & Pick<Variant, "entry">,
): string {
  if (build) return `as built with ${loader.buildsIn({ entry, build })(entry.file).description}`;
  if (first) return `with ${first.files.map(({ path }) => path).join(", ")} loaded first`;
  return `along ${arms?.description}`;
}

/** The applications that an entry point starts. */
export function readStarted(loader: VariantLoader, loaded: LoadedVariant): Reading {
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
  loader.kept.noteLoaded(
    entry,
    program.files.map(({ source }) => source.path),
  );
  if (program.computedLoads.length > 0) loader.kept.noteOpen(entry);
  const details = { ...detailsOf(loader, loaded, 0), entry: entry.file.path };
  const applications = wirings.map((each) => ({
    ...each,
    ...details,
    assumption: entry.assumption ?? each.assumption,
  }));
  return readingOf(loader, loaded, applications, loadAndRead);
}

function loadAndRead(loader: VariantLoader, variant: Variant): Reading {
  return readStarted(loader, loader.load(variant));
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
  return readingOf(loader, loaded, applications, restReader(own !== undefined, others));
}

function restReader(hasEntry: boolean, others: Application[]): (loader: VariantLoader, variant: Variant) => Reading {
  return (loader, variant) => {
    // The first files are among the rest, so they wait until the entry point has been read.
    const again = loader.load({ ...variant, first: undefined });
    const own = hasEntry ? readStarted(loader, again).applications : undefined;
    return readRest(loader, { ...again, variant }, own, others);
  };
}

/** The application as the users of its package start it, if their order of loading leaves a name unset. */
function asPublished(own: Reading, loaded: LoadedVariant): Reading[] {
  const { loader, variant } = own;
  const main = publishedEntry(loaded);
  if (!main || closingImports(main, loader.buildsIn(variant), loader.sources).length === 0) return [];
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
    ...loadOrderOf(program),
  };
}

/** The answers hold no program, so that it can be freed. */
function loadOrderOf({ sources, buildOf, files }: Program): Pick<Application, "importsDirectly" | "readsOnLoad"> {
  const readOnLoad = new Map(files.map((file) => [file.source.path, file.readOnLoad]));
  return {
    importsDirectly: (from, to) => importsDirectly(from, to, buildOf, sources),
    readsOnLoad: (reader, declaring) => !!readOnLoad.get(reader)?.has(sources.file(declaring)),
  };
}

import { debug, inStage } from "../base/debug.js";
import { closingImports } from "../interpreter/files/closing-imports.js";
import { importsDirectly } from "../interpreter/files/direct-imports.js";
import type { SourceFile } from "../interpreter/files/source-file.js";
import type { Program } from "../interpreter/program.js";
import { lineageOf } from "../interpreter/values/classes.js";
import type { Application } from "../rules/context.js";
import { isInside } from "../workspace/workspace.js";
import { findEntryPoints, LIBRARY, type UnchangedEntry } from "./entries/entry-points.js";
import { publishedEntry } from "./entries/published-entry.js";
import type { Session } from "./entries/session.js";
import { Twins } from "./entries/twins.js";
import { filesToCover, loadedFilesOf, loadRest, type LoadedFiles } from "./rest-files.js";
import { SCANNED_ORDER } from "./variants/guessed-order.js";
import { chunkOrders } from "./variants/lazy-chunks.js";
import {
  inSession,
  loadFirstFiles,
  type EntryReading,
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
  const twins = new Twins(loader);
  let largest: Started | undefined;
  for (const found of findEntryPoints(loader)) {
    const started = "program" in found ? readUnlessTwin(loader, found, twins) : takeOver(loader, found);
    readings.push(started.reading);
    // Only the largest program is needed again.
    const isLargest = started.reading.extent.classes >= (largest?.reading.extent.classes ?? 0);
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
  reading: EntryReading;
  applications: Application[];
}

function readUnlessTwin(loader: VariantLoader, loaded: LoadedVariant, twins: Twins): Started {
  const reading = twins.readingFor(loaded, () => readAnew(loader, loaded));
  if (reading.variant === loaded.variant) return { loaded, reading, applications: reading.applications };
  loader.kept.noteLoaded(loaded.variant.entry, loaded.program);
  loaded.program.release();
  return asTwinOf(reading, loaded.variant);
}

function readAnew(loader: VariantLoader, loaded: LoadedVariant): EntryReading {
  const { entry, program, variant } = loaded;
  const reading = inStage(`read the wiring of ${entry.path}`, () =>
    loader.kept.track(variant.entry, () => readStarted(loader, loaded)),
  );
  const files = loadedFilesOf(loader, loaded, reading.applications);
  return { ...reading, extent: { classes: program.classes.length, files } };
}

function asTwinOf(original: EntryReading, variant: Variant): Started {
  const { loader, steps, extent } = original;
  const { entry } = variant;
  const { path } = entry.file;
  debug(() => `entry point ${path} starts the same application as ${original.variant.entry.file.path}`);
  loader.kept.noteTwin(entry, original.variant.entry);
  const applications = original.applications.map((application) => ({ ...application, entry: path }));
  // The conditions in constructors were met only while the original was read.
  const reading = readingOf(loader, { ...variant, arms: original.variant.arms }, { applications, steps }, loadAndRead);
  return { reading: { ...reading, extent: { ...extent, files: { settled: [path], unsettled: [] } } }, applications };
}

function takeOver(loader: VariantLoader, { entry, applications, verdicts, extent, steps }: UnchangedEntry): Started {
  const reading = readingOf(loader, loader.likeliest(entry), { applications, steps }, loadAndRead);
  return { reading: { ...reading, verdicts, extent }, applications };
}

/** The readings that begin from the largest entry point, if there is one: as its package is published, and the rest. */
function readOnTopOf(largest: Started | undefined, loader: VariantLoader, readings: Reading[]): Reading[] {
  const published = largest ? asPublished(largest.reading, programOf(largest)) : [];
  const toCover = filesToCover(loader);
  const [file] = toCover;
  if (!file) return published;
  const others = covered([...readings, ...published].filter((each) => each !== largest?.reading));
  const loaded = largest ? programOf(largest) : loader.load(loader.likeliest({ file, start: () => {} }));
  const ofRest = inStage("read the code that no entry point starts", () =>
    readRest(loader, loaded, largest?.applications, { toCover, others }),
  );
  // Only now have all the files loaded that a lazy import may lead to.
  if (largest) largest.reading.otherOrders = chunkOrders(loaded);
  return [...published, ofRest];
}

/** The rest is the same in each of its variants. */
interface Rest {
  toCover: SourceFile[];
  others: Covered;
}

/** What the other entry points have checked, and the rest need not. */
interface Covered {
  applications: Application[];
  files: LoadedFiles;
}

function covered(readings: Reading[]): Covered {
  return {
    applications: readings.flatMap(({ applications }) => applications),
    files: {
      settled: readings.flatMap(({ extent }) => extent?.files.settled ?? []),
      unsettled: readings.flatMap(({ extent }) => extent?.files.unsettled ?? []),
    },
  };
}

/** An entry point is loaded and read again if it was not loaded at all, or if a later program has taken its files over. */
function programOf(started: Started): LoadedVariant {
  const { loader, variant } = started.reading;
  if (started.loaded && !started.loaded.program.isReleased) return started.loaded;
  return inStage(`load ${variant.entry.file.path} again`, () => {
    started.loaded = loader.load(loader.likeliest(variant.entry));
    started.applications = readStarted(loader, started.loaded).applications;
    return started.loaded;
  });
}

/** `read` gives the reading of another variant. */
function readingOf(
  loader: VariantLoader,
  variant: Variant,
  { applications, steps }: Pick<Reading, "applications" | "steps">,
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
  loader.kept.noteLoaded(entry, program);
  const details = { ...detailsOf(loader, loaded, 0), entry: entry.file.path };
  const applications = wirings.map((each) => ({
    ...each,
    ...details,
    assumption: entry.assumption ?? each.assumption,
  }));
  return readingOf(loader, variant, { applications, steps: program.steps }, loadAndRead);
}

function loadAndRead(loader: VariantLoader, variant: Variant): Reading {
  return readStarted(loader, loader.load(variant));
}

/**
 * All that no entry point starts, read on top of the largest entry point, if there is one. `own` holds the
 * applications of that entry point.
 */
function readRest(loader: VariantLoader, loaded: LoadedVariant, own: Application[] | undefined, rest: Rest): Reading {
  const { toCover, others } = rest;
  const started = [...others.applications, ...(own ?? [])];
  const knownFailures = started.length > 0 ? loaded.program.loadFailures.length : 0;
  inSession(loaded, () => loadRest(loader, loaded, toCover, others.files));
  const assumption = loader.container.starters.length > 0 && !loader.scope.entries ? LIBRARY : undefined;
  const details = { ...detailsOf(loader, loaded, knownFailures), assumption };
  const applications = inSession(loaded, () => loaded.reader.readRest(started)).map((wiring) => ({
    ...wiring,
    ...details,
  }));
  const { steps } = loaded.program;
  return readingOf(loader, loaded.variant, { applications, steps }, restReader(own !== undefined, rest));
}

function restReader(hasEntry: boolean, rest: Rest): (loader: VariantLoader, variant: Variant) => Reading {
  return (loader, variant) => {
    // The first files are among the rest, so they wait until the entry point has been read.
    const again = loader.load({ ...variant, first: undefined });
    const own = hasEntry ? readStarted(loader, again).applications : undefined;
    return readRest(loader, { ...again, variant }, own, rest);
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

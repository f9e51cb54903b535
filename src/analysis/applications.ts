import { dirname } from "node:path";
import { assume } from "../base/assumptions.js";
import type { Assumption } from "../base/caveat.js";
import { memoize } from "../base/memoize.js";
import type { Container } from "../containers/container.js";
import { containers } from "../containers/list.js";
import { createReaderWithPackages } from "../containers/kit/packages/faults.js";
import { unmodelledContainer } from "../containers/unmodelled.js";
import type { SourceFile } from "../interpreter/files/source-file.js";
import type { Sources } from "../interpreter/files/sources.js";
import { closingImports } from "../interpreter/files/closing-imports.js";
import { Program } from "../interpreter/program.js";
import type { Application } from "../rules/context.js";
import type { Build } from "../toolchain/build.js";
import type { Settings } from "../toolchain/derive.js";
import { Toolchain, type ApplicationBuild } from "../toolchain/toolchain.js";
import { isInside } from "../workspace/workspace.js";
import { buildsUnder, withBuilds, type BuildSearch, type ReadApplication } from "./variants/application-builds.js";
import { decoratedClasses } from "./decorated-classes.js";
import { inLikelyOrder, isNamedMain, LIBRARY, findEntryPoints } from "./entries/entry-points.js";
import type { ImportMap } from "./import-map.js";
import { failuresInChunks } from "./variants/lazy-chunks.js";
import type { BuiltApplication } from "./variants/other-builds.js";
import { publishedEntry } from "./entries/published-entry.js";
import type { Scope } from "./scope/scope.js";
import type { Session, SessionFactory, StartedSession } from "./entries/session.js";

const GUESSED_ORDER: Assumption = assume("guessed-order");

const SCANNED_ORDER: Assumption = assume("scan-order");

/** Picks the settings under which an application is read. */
type BuildChoice = (build: ApplicationBuild) => Settings;

/** What the search for applications needs, whichever build it assumes. */
interface Search extends BuildSearch {
  scope: Scope;
  imports: ImportMap;
}

/** Reads one container's applications: one for each entry point, and one for whatever none of them starts. */
export function findApplications(
  container: Container,
  sources: Sources,
  scope: Scope,
  imports: ImportMap,
): BuiltApplication[] {
  const { project, factsProvider } = sources;
  const toolchain = new Toolchain(project, (path) => factsProvider(path, project.workspace), scope.config.build);
  const search = { container, sources, scope, imports, toolchain };
  const applications = readApplications(search, ({ likeliest }) => likeliest);
  const readings = new Map<number, ReadApplication[]>();
  const underAlternative = (index: number): ReadApplication[] =>
    memoize(readings, index, () =>
      project.workspace.withoutNotices(() =>
        readApplications(search, ({ likeliest, alternatives }) => alternatives[index]?.settings ?? likeliest),
      ),
    );
  return applications.map((application) => {
    const isSibling = ({ entry, builtFrom }: ReadApplication): boolean =>
      entry === application.entry && builtFrom === application.builtFrom;
    const place = applications.filter(isSibling).indexOf(application);
    return withBuilds(search, application, (index) => underAlternative(index).filter(isSibling)[place]);
  });
}

function readApplications(search: Search, choose: BuildChoice): ReadApplication[] {
  const { container, sources, scope, imports } = search;
  const open = sessionFactory(search, choose);
  const sessions = findEntryPoints({ container, sources, scope, imports, open });
  const applications: ReadApplication[] = [];
  let largest: StartedSession | undefined;
  for (const session of sessions) {
    loadScanned(session, sources, scope);
    // Reading may load more files, as a lazy route does.
    const started = session.reader.readStarted();
    const entry = session.entry.path;
    const details = { ...detailsOf(container, session, 0), entry, builtFrom: entry };
    for (const wiring of started)
      applications.push({ ...wiring, ...details, assumption: session.assumption ?? wiring.assumption });
    if (session.program.classes.length >= (largest?.program.classes.length ?? 0)) largest = session;
  }
  // Naming the entry points says that nothing else is an application.
  if ((scope.entries || scope.branches?.isPartial) && applications.length > 0) return applications;
  if (largest) applications.push(...asPublished(search, open, largest));
  const files = filesToCover(search);
  const [first] = files;
  if (!first) return applications;
  const session = largest ?? open(first);
  const known = applications.length > 0 ? session.program.loadFailures.length : 0;
  const needsEntry = container.starters.length > 0;
  loadRest(session, files, imports, needsEntry);
  const main = applications.find(({ entry }) => entry === largest?.entry.path);
  if (main && largest) main.loadFailures = [...main.loadFailures, ...failuresInChunks(largest, open)];
  const details = {
    ...detailsOf(container, session, known),
    builtFrom: (largest?.entry ?? first).path,
    assumption: needsEntry && !scope.entries ? LIBRARY : undefined,
  };
  return [...applications, ...session.reader.readRest(applications).map((wiring) => ({ ...wiring, ...details }))];
}

/** The application as the users of its package start it, if their order of loading leaves a name unset. */
function asPublished(search: Search, open: SessionFactory, own: StartedSession): ReadApplication[] {
  const { container, sources, scope } = search;
  const main = publishedEntry(own, sources);
  const buildOf = (path: string): Build => own.program.buildOf(sources.file(path));
  if (!main || closingImports(main, buildOf, sources).size === 0) return [];
  const session = open(own.entry);
  for (const file of [main, own.entry]) session.program.load(file);
  loadScanned(session, sources, scope);
  const started = session.reader.readStarted();
  const details = { ...detailsOf(container, session, 0), entry: main.path, builtFrom: own.entry.path };
  return started
    .map((wiring) => ({ ...wiring, ...details, assumption: own.assumption ?? wiring.assumption }))
    .filter(({ loadFailures, undefinedTokens }) => loadFailures.length + undefinedTokens.length > 0);
}

/** The files that are checked even if no entry point loads them. */
function filesToCover({ container, imports, scope }: Search): SourceFile[] {
  if (container.starters.length === 0) return imports.files;
  return imports.files.filter(
    (file) => scope.inScope.has(file.path) && (imports.uses(file, container) || decoratedClasses(file).length > 0),
  );
}

/** With nothing loaded yet, loading begins at the top, as a user of these files would. */
function loadRest({ program }: Session, files: SourceFile[], imports: ImportMap, needsEntry: boolean): void {
  const isFresh = program.files.length === 0;
  // A container with no start-up call is started by `main`, whose order is therefore no guess.
  const mains = isFresh && !needsEntry ? files.filter(isNamedMain) : [];
  const main = mains.find((file) => imports.rootsAbove(file).every((root) => root === file));
  if (main) program.load(main);
  const tops = isFresh ? imports.above(files).filter((file) => imports.isRoot(file)) : [];
  for (const file of inLikelyOrder([...new Set([...files, ...tops])], imports)) program.load(file, GUESSED_ORDER);
}

function loadScanned({ program, reader }: Session, sources: Sources, scope: Scope): void {
  const folder = reader.scannedFolder?.();
  if (folder === undefined) return;
  for (const path of scope.files) if (isInside(folder, path)) program.load(sources.file(path), SCANNED_ORDER);
}

function detailsOf(
  container: Container,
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

function sessionFactory(search: Search, choose: BuildChoice): SessionFactory {
  const { container, sources, scope, imports, toolchain } = search;
  const { config, configDirectory } = scope;
  const { project } = sources;
  const isOfAnotherContainer = (name: string): boolean =>
    config.container === undefined &&
    (unmodelledContainer(name) !== undefined || containers.some((other) => other !== container && other.claims(name)));
  return (entry) => {
    const buildOf = buildsUnder(search, choose(toolchain.application(entry.path)), entry.path);
    const program = new Program(sources, ({ path }) => buildOf(path), scope.branches);
    const reader = createReaderWithPackages(container, {
      program,
      project,
      directory: dirname(entry.path),
      options: config[container.name],
      configDirectory,
      isInScope: (path) => scope.inScope.has(path),
      isOfAnotherContainer,
      configuredPackages: config.packages,
      files: imports.files,
    });
    program.model({ isContainerApi: (value) => container.claims(value.package), ...reader });
    return { program, reader };
  };
}

import { basename } from "node:path";
import { assume } from "../base/assumptions.js";
import type { Assumption } from "../base/caveat.js";
import { LIMITS, type Limits } from "../base/limits.js";
import { memoize } from "../base/memoize.js";
import { siteIn } from "../base/site.js";
import type { Container, Reader } from "../containers/container.js";
import { callWithUnknowns, refersTo, uncalledFunctions } from "../creation/uncalled.js";
import { namesIn } from "../facts/function-names.js";
import type { SourceFile } from "../interpreter/files/source-file.js";
import type { Sources } from "../interpreter/files/sources.js";
import type { Program } from "../interpreter/program.js";
import { is, type Value } from "../interpreter/values/value.js";
import type { ImportMap } from "./import-map.js";
import type { Scope } from "./scope.js";

/** A program with the reader that watched it load. */
export interface Session {
  program: Program;
  reader: Reader;
}

interface StartedSession extends Session {
  entry: SourceFile;
  assumption?: Assumption;
}

export type SessionFactory = (entry: SourceFile) => Session;

export interface EntrySearch {
  container: Container;
  sources: Sources;
  scope: Scope;
  imports: ImportMap;
  open: SessionFactory;
}

/** A started session for each entry point that the user named, or else for each that is found. */
export function findEntryPoints({ container, sources, scope, imports, open }: EntrySearch): Iterable<StartedSession> {
  if (scope.entries) return scope.entries.map((path) => startNamedEntry(container, imports, open, sources.file(path)));
  const inScope = new Set(scope.files);
  return startEntryPoints(container, imports, open, (path) => inScope.has(path), sources.project.workspace.limits);
}

/** The container's start-up names that a file imports. */
function starterNames(container: Container, imports: ImportMap, file: SourceFile): string[] {
  const mayStart = ({ package: from }: { package: string }): boolean =>
    container.starters.some((starter) => starter.startsWith(from));
  return imports
    .externalValues(file)
    .filter(mayStart)
    .flatMap(({ package: from, name }) => {
      const matching = container.starters.filter((starter) =>
        name === "" ? starter.startsWith(`${from}#`) : starter === `${from}#${name}`,
      );
      return matching.map((starter) => starter.slice(from.length + 1));
    });
}

/** Finds the files whose loading starts the container, by loading those that may. */
export function* startEntryPoints(
  container: Container,
  imports: ImportMap,
  open: SessionFactory,
  isInScope: (path: string) => boolean,
  limits: Limits,
): Generator<StartedSession> {
  const tried = new Map<SourceFile, boolean>();
  function* tryEntries(entries: SourceFile[]): Generator<StartedSession, boolean> {
    for (const entry of entries.filter((each) => !tried.has(each) && isInScope(each.path))) {
      const session = load(open, entry);
      tried.set(entry, session.reader.hasStarted());
      if (tried.get(entry)) yield session;
    }
    return entries.some((entry) => tried.get(entry));
  }
  const allStarters = imports.files.filter((file) => starterNames(container, imports, file).length > 0);
  if (container.startsFromRoots) {
    yield* tryEntries(entryCandidates(allStarters, imports));
    return;
  }
  const unstarted = new Map<SourceFile, SourceFile[]>();
  for (const starter of allStarters) {
    const roots = imports.rootsAbove(starter).filter(({ path }) => isInScope(path));
    const launchers = roots.filter((root) => launches(root, starter));
    if (
      (yield* tryEntries(launchers)) ||
      (yield* tryEntries([starter])) ||
      (yield* tryEntries(limits.take("entryCandidates", roots, siteIn(starter.path))))
    )
      continue;
    memoize(unstarted, roots[0] ?? starter, () => []).push(starter);
  }
  const hasEntryPoint = [...tried.values()].includes(true);
  for (const [entry, starters] of unstarted) {
    // A file that only exports the function which starts the container leaves the rest to its caller.
    const exportCount = entry.facts.exports.length + entry.reExported.size + entry.exportsAll.length;
    const isLibrary = !starters.includes(entry) && exportCount > 0;
    if (!isInScope(entry.path) || (isLibrary && hasEntryPoint)) continue;
    const session = startByForce(container, imports, load(open, entry), starters);
    if (session.reader.hasStarted()) yield { ...session, assumption: isLibrary ? LIBRARY : undefined };
  }
}

/** The files from which loading may reach the starters. Where there are many, those that only declare are left out. */
function entryCandidates(starters: SourceFile[], imports: ImportMap): SourceFile[] {
  const above = imports.above(starters);
  const runs = (file: SourceFile): boolean =>
    isNamedMain(file) ||
    file.facts.statements.some(({ kind }) => kind === "evaluate" || kind === "if" || kind === "try") ||
    starters.some((starter) => launches(file, starter));
  const roots = above.filter((file) => imports.isRoot(file));
  // An entry point is no root if its own services import the container from it.
  const imported = ["main.", "index.", "server.", "app."]
    .flatMap((name) => above.filter(({ path }) => basename(path).startsWith(name)))
    .find((file) => runs(file) && imports.rootsAbove(file).length === 0);
  return [
    ...(roots.length > LIMITS.entryCandidates.most ? roots.filter(runs) : roots),
    ...(imported ? [imported] : []),
  ];
}

export const LIBRARY: Assumption = assume("no-entry-point");

/** Starts from a file that the user named, even if it only defines the function that starts the container. */
export function startNamedEntry(
  container: Container,
  imports: ImportMap,
  open: SessionFactory,
  entry: SourceFile,
): StartedSession {
  const session = load(open, entry);
  return startByForce(
    container,
    imports,
    session,
    imports.files.filter((file) => session.program.hasLoaded(file)),
  );
}

function load(open: SessionFactory, entry: SourceFile): StartedSession {
  const session = open(entry);
  session.program.load(entry);
  return { ...session, entry };
}

/** The bootstrap call may sit in a function that only a framework calls, such as a serverless handler. */
function startByForce(
  container: Container,
  imports: ImportMap,
  session: StartedSession,
  files: SourceFile[],
): StartedSession {
  for (const file of files) {
    for (const name of starterNames(container, imports, file)) {
      if (session.reader.hasStarted()) return session;
      session.program.load(file);
      callStarters(session.program, file, name);
    }
  }
  return session;
}

/** Calls each function of a file that loading never called and that refers to the package's export `name`. */
function callStarters(program: Program, source: SourceFile, name: string): void {
  for (const callee of uncalledFunctions(program, program.scopeOf(source).file)) {
    const isStarter = (value: Value): boolean => is(value, "external") && value.name === name;
    // A function that loads the package itself takes the starter from it by name.
    if (refersTo(program, callee, isStarter) || namesIn(callee.syntax, source.path).members.has(name))
      callWithUnknowns(program, callee);
  }
}

/** Whether a file imports another for its effect alone, as `index.ts` may import `./main` after some set-up. */
function launches(root: SourceFile, starter: SourceFile): boolean {
  const specifiers = [...root.facts.imports.filter(({ form }) => form === "side-effect"), ...root.facts.lateImports];
  return specifiers.some(({ specifier }) => {
    const resolution = root.resolveSpecifier(specifier);
    return resolution.kind === "source" && resolution.file === starter.path;
  });
}

/** The order in which to load files that no entry point loads: as a user of them would, from the top. */
export function inLikelyOrder(files: SourceFile[], imports: ImportMap): SourceFile[] {
  const rank = (file: SourceFile): number => {
    if (!imports.isRoot(file)) return 3;
    return isNamedMain(file) ? 0 : basename(file.path).startsWith("index.") ? 1 : 2;
  };
  return files.toSorted((a, b) => rank(a) - rank(b));
}

export function isNamedMain({ path }: SourceFile): boolean {
  return basename(path).startsWith("main.");
}

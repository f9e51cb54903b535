import { basename } from "node:path";
import { assume } from "../../base/assumptions.js";
import type { Assumption } from "../../base/caveat.js";
import { LIMITS } from "../../base/limits.js";
import { memoize } from "../../base/memoize.js";
import { siteIn } from "../../base/site.js";
import type { SourceFile } from "../../interpreter/files/source-file.js";
import { callStartUpFunction, runsCode } from "./exported-start.js";
import { commandFiles } from "./hosts/command.js";
import { startEditorExtensions } from "./hosts/editor.js";
import { startTheiaExtensions } from "./hosts/theia.js";
import type { ImportMap } from "../import-map.js";
import { mayStartOnLoad } from "./may-start.js";
import { loadEntry, loadKnownEntry, type Session } from "./session.js";
import type { LoadedVariant, VariantLoader } from "../variants/variant.js";
import { startByForce, starterFiles } from "./starters.js";
import { UnreadRoots } from "./unread-roots.js";

export const LIBRARY: Assumption = assume("no-entry-point");

/** A started session for each entry point that the user named, or else for each that is found. */
export function* findEntryPoints(loader: VariantLoader): Generator<LoadedVariant> {
  const { scope, sources } = loader;
  const unreadRoots = new UnreadRoots();
  for (const path of scope.entries ?? []) {
    const session = loader.start({ file: sources.file(path), start: (each) => startNamedEntry(loader, each) });
    unreadRoots.add(session);
    yield session;
  }
  if (!scope.entries) yield* new EntryFinder(loader, unreadRoots).sessions();
  unreadRoots.showNotices(loader);
}

/** Starts from a file that the user named, even if it only defines the function that starts the container. */
function startNamedEntry(loader: VariantLoader, session: Session): void {
  loadKnownEntry(session);
  if (loader.container.startsFromRoots || !session.reader.hasStarted()) callStartUpFunction(session);
  const loaded = loader.imports.files.filter((file) => session.program.hasLoaded(file));
  startByForce(loader, session, loaded);
}

/** Finds the files whose loading starts the container, by loading those that may. */
class EntryFinder {
  /** Whether each file that was tried started the container. */
  readonly #tried = new Map<SourceFile, boolean>();
  /** The files that a host, a command or a root loaded on its way to the start. */
  readonly #hosted = new Set<SourceFile>();
  readonly #inScope: ReadonlySet<string>;

  constructor(
    private readonly loader: VariantLoader,
    private readonly unreadRoots: UnreadRoots,
  ) {
    this.#inScope = loader.scope.inScope;
  }

  *sessions(): Generator<LoadedVariant> {
    const { container, imports } = this.loader;
    if (container.starters.length === 0) return;
    const starters = starterFiles(this.loader);
    yield* this.#record(startEditorExtensions(this.loader));
    yield* this.#record(startTheiaExtensions(this.loader));
    yield* container.startsFromRoots ? this.#startRoots(entryCandidates(starters, imports)) : this.#startEach(starters);
  }

  /** A root that only exports is no application of its own once another has loaded it, or all that it passes on. */
  *#startRoots(candidates: SourceFile[]): Generator<LoadedVariant> {
    yield* this.#record(this.#tryEntries(candidates.filter(runsCode)));
    yield* this.#record(this.#startCommands());
    yield* this.#tryEntries(candidates.filter((file) => !this.#hosted.has(file) && !this.#onlyPassesOnHosted(file)));
  }

  #onlyPassesOnHosted(file: SourceFile): boolean {
    const isBarrel = file.passesNamesOn && file.facts.statements.length === 0;
    return isBarrel && this.loader.sources.importsOf(file).every((each) => this.#hosted.has(each));
  }

  *#startEach(starters: SourceFile[]): Generator<LoadedVariant> {
    const { imports, sources } = this.loader;
    const unstarted = new Map<SourceFile, SourceFile[]>();
    const above = new Set(imports.above(starters));
    const mayStart = (file: SourceFile): boolean => mayStartOnLoad(this.loader, file, above);
    for (const starter of starters) {
      const roots = imports.rootsAbove(starter).filter(({ path }) => this.#inScope.has(path));
      const likelyRoots = (): SourceFile[] =>
        sources.project.workspace.limits.take("entryCandidates", roots.filter(mayStart), siteIn(starter.path));
      const hasStarted =
        (yield* this.#tryEntries(roots.filter((root) => launches(root, starter)).filter(mayStart))) ||
        (yield* this.#tryEntries([starter].filter(mayStart))) ||
        (yield* this.#tryEntries(likelyRoots()));
      if (!hasStarted) memoize(unstarted, roots[0] ?? starter, () => []).push(starter);
    }
    if (unstarted.size > 0) yield* this.#record(this.#startCommands());
    yield* this.#forceEach(unstarted);
  }

  *#forceEach(unstarted: Map<SourceFile, SourceFile[]>): Generator<LoadedVariant> {
    const hasEntryPoint = [...this.#tried.values()].includes(true);
    for (const [entry, starters] of unstarted) {
      // A file that only exports the function which starts the container leaves the rest to its caller.
      const exportCount = entry.facts.exports.length + entry.reExported.size + entry.exportsAll.length;
      const isLibrary = !starters.includes(entry) && exportCount > 0;
      if (!this.#inScope.has(entry.path) || this.#hosted.has(entry) || (isLibrary && hasEntryPoint)) continue;
      const start = (session: Session): void => {
        loadEntry(session);
        startByForce(this.loader, session, starters);
      };
      const session = this.loader.start({ file: entry, start, assumption: isLibrary ? LIBRARY : undefined });
      this.unreadRoots.add(session);
      if (session.reader.hasStarted()) yield session;
    }
  }

  /** Gives whether any of the files starts the container. */
  *#tryEntries(entries: SourceFile[]): Generator<LoadedVariant, boolean> {
    for (const entry of entries.filter((each) => !this.#tried.has(each) && this.#inScope.has(each.path))) {
      const session = this.loader.start({ file: entry, start: loadEntry });
      this.unreadRoots.add(session);
      this.#tried.set(entry, session.reader.hasStarted());
      if (this.#tried.get(entry)) yield session;
    }
    return entries.some((entry) => this.#tried.get(entry));
  }

  /** A command that only loads an entry point which was found adds nothing to it. */
  *#startCommands(): Generator<LoadedVariant> {
    const { sources } = this.loader;
    for (const file of commandFiles(this.loader)) {
      const imported = sources.importsOf(file).filter(({ path }) => this.#inScope.has(path));
      const isKnown = (each: SourceFile): boolean => this.#tried.get(each) === true && each.facts.exports.length === 0;
      if (imported.length > 0 && imported.every(isKnown)) continue;
      const session = this.loader.start({ file, start: loadKnownEntry });
      this.unreadRoots.add(session);
      if (session.reader.hasStarted()) yield session;
    }
  }

  *#record(sessions: Iterable<LoadedVariant>): Generator<LoadedVariant> {
    for (const session of sessions) {
      this.#tried.set(session.entry, true);
      for (const { source, state } of session.program.files) if (state === "done") this.#hosted.add(source);
      yield session;
    }
  }
}

/** The files from which loading may reach the starters. Where there are many, those that only declare are left out. */
function entryCandidates(starters: SourceFile[], imports: ImportMap): SourceFile[] {
  const above = imports.above(starters);
  const runs = (file: SourceFile): boolean =>
    isNamedMain(file) || runsCode(file) || starters.some((starter) => launches(file, starter));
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

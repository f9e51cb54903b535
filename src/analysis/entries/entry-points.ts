import { assume } from "../../base/assumptions.js";
import type { Assumption } from "../../base/caveat.js";
import { debug } from "../../base/debug.js";
import { compareAsEntries, isNamedLikeMain } from "../../base/entry-names.js";
import { LIMITS } from "../../base/limits.js";
import { memoize } from "../../base/memoize.js";
import { siteIn } from "../../base/site.js";
import type { SourceFile } from "../../interpreter/files/source-file.js";
import { callStartUpFunction, runsCode } from "./exported-start.js";
import { commandFiles } from "./hosts/command.js";
import { startEditorExtensions } from "./hosts/editor.js";
import { startTheiaExtensions } from "./hosts/theia.js";
import { mayStartOnLoad, startsInOwnCode } from "./may-start.js";
import { loadEntry, loadKnownEntry, type EntryPoint, type Session } from "./session.js";
import type { LoadedVariant, Outcome, VariantLoader } from "../variants/variant.js";
import { Roots } from "./roots.js";
import { callUncalledStarters, starterFiles } from "./starters.js";
import { GUESSED_ORDER } from "../variants/guessed-order.js";
import { UnreadRoots } from "./unread-roots.js";

export const LIBRARY: Assumption = assume("no-entry-point");

/** An entry point that need not be loaded, since an earlier analysis of it still holds. */
export interface UnchangedEntry extends Outcome {
  entry: EntryPoint;
}

type Found = LoadedVariant | UnchangedEntry;

/** A started session for each entry point that the user named, or else for each that is found. */
export function* findEntryPoints(loader: VariantLoader): Generator<Found> {
  const { scope, sources } = loader;
  const unreadRoots = new UnreadRoots();
  for (const path of scope.entries ?? []) {
    const session = loader.tryEntry(
      { file: sources.file(path), start: (each) => startNamedEntry(loader, each) },
      "the user names it",
    );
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
  callUncalledStarters(loader, session, loaded);
}

/** Finds the files whose loading starts the container, by loading those that may. */
class EntryFinder {
  /** Whether each file that was tried started the container. */
  readonly #tried = new Map<SourceFile, boolean>();
  /** The files that a host, a command or a root loaded on its way to the start. */
  readonly #hosted = new Set<SourceFile>();
  readonly #inScope: ReadonlySet<string>;
  readonly #roots: Roots;

  constructor(
    private readonly loader: VariantLoader,
    private readonly unreadRoots: UnreadRoots,
  ) {
    this.#inScope = loader.scope.inScope;
    this.#roots = new Roots(loader);
  }

  *sessions(): Generator<Found> {
    const { container } = this.loader;
    if (container.starters.length === 0) return;
    const starters = starterFiles(this.loader);
    yield* this.#record(startEditorExtensions(this.loader));
    yield* this.#record(startTheiaExtensions(this.loader));
    yield* container.startsFromRoots ? this.#startRoots(this.#candidatesAbove(starters)) : this.#startEach(starters);
  }

  /** The files from which loading may reach the starters. Where there are many, those that only declare are left out. */
  #candidatesAbove(starters: SourceFile[]): SourceFile[] {
    const { imports } = this.loader;
    const above = imports.above(starters);
    const aboveStarters = new Set(above);
    const runs = (file: SourceFile): boolean =>
      runsCode(file) ||
      this.#roots.isCommand(file) ||
      starters.some((starter) => launches(file, starter)) ||
      ((file.facts.exports.length === 0 || isNamedLikeMain(file.path)) &&
        startsInOwnCode(this.loader, file, aboveStarters));
    const roots = above.filter((file) => imports.isRoot(file));
    // An entry point is no root if its own services import the container from it.
    const imported = above
      .filter((file) => isNamedLikeMain(file.path) || this.#roots.isCommand(file))
      .sort(compareAsEntries)
      .find((file) => runs(file) && imports.rootsAbove(file).length === 0);
    return [
      ...(roots.length > LIMITS.entryCandidates.most
        ? keeping(roots, runs, "it only declares, and there are many candidates")
        : roots),
      ...(imported ? [imported] : []),
    ];
  }

  /** A root that only exports is no application of its own once another has loaded it, or all that it passes on. */
  *#startRoots(candidates: SourceFile[]): Generator<Found> {
    yield* this.#record(this.#tryEntries(candidates.filter(runsCode), "it runs code that leads to the container"));
    yield* this.#record(this.#startCommands());
    const untried = candidates.filter((file) => !this.#tried.has(file));
    const isApart = (file: SourceFile): boolean => !this.#hosted.has(file) && !this.#onlyPassesOnHosted(file);
    yield* this.#tryEntries(
      keeping(untried, isApart, "another entry point loads it"),
      "its declarations lead to the container",
    );
  }

  #onlyPassesOnHosted(file: SourceFile): boolean {
    const isBarrel = file.passesNamesOn && file.facts.statements.length === 0;
    return isBarrel && this.loader.sources.importsOf(file).every((each) => this.#hosted.has(each));
  }

  *#startEach(starters: SourceFile[]): Generator<Found> {
    const { imports } = this.loader;
    const unstarted = new Map<SourceFile, SourceFile[]>();
    const above = new Set(imports.above(starters));
    this.loader.expectEntries([...above].filter((file) => imports.isRoot(file)).length);
    const mayStart = (files: SourceFile[]): SourceFile[] =>
      keeping(files, (file) => mayStartOnLoad(this.loader, file, above), "loading it reaches no start-up call");
    for (const starter of starters) {
      const roots = imports.rootsAbove(starter).filter(({ path }) => this.#inScope.has(path));
      const launchers = roots.filter((root) => launches(root, starter));
      const hasStarted =
        (yield* this.#tryEntries(mayStart(launchers), `it launches ${starter.path}`)) ||
        (yield* this.#tryEntries(mayStart([starter]), "it imports a start-up call")) ||
        (yield* this.#tryCallers(mayStart(roots.filter((root) => root !== starter)), starter));
      if (!hasStarted) memoize(unstarted, roots[0] ?? starter, () => []).push(starter);
    }
    if (unstarted.size > 0) yield* this.#record(this.#startCommands());
    yield* this.#forceEach(unstarted);
  }

  /** Any number of scripts may start the container through one helper, so only the files that do not are limited. */
  *#tryCallers(callers: SourceFile[], starter: SourceFile): Generator<Found, boolean> {
    const { limits } = this.loader.sources.project.workspace;
    let misses = 0;
    for (const caller of callers) {
      if (limits.isOver("entryCandidates", misses + 1, siteIn(starter.path))) break;
      if (!(yield* this.#tryEntries([caller], `it leads to ${starter.path}`))) misses++;
    }
    return callers.some((caller) => this.#tried.get(caller));
  }

  *#forceEach(unstarted: Map<SourceFile, SourceFile[]>): Generator<LoadedVariant> {
    const hasEntryPoint = [...this.#tried.values()].includes(true);
    for (const [entry, starters] of unstarted) {
      // A file that only exports the function which starts the container leaves the rest to its caller.
      const exportCount = entry.facts.exports.length + entry.reExported.size + entry.exportsAll.length;
      const isLibrary = !starters.includes(entry) && exportCount > 0;
      if (!this.#inScope.has(entry.path) || this.#hosted.has(entry)) continue;
      if (isLibrary && hasEntryPoint) {
        noteRejected(entry, "it is a library beside other entry points");
        continue;
      }
      const start = (session: Session): void => {
        loadEntry(session);
        callUncalledStarters(this.loader, session, starters);
      };
      const session = this.loader.tryEntry(
        { file: entry, start, assumption: isLibrary ? LIBRARY : undefined },
        "a host may call the function that holds its start-up call",
      );
      this.unreadRoots.add(session);
      if (session.reader.hasStarted()) yield session;
    }
  }

  /** Gives whether any of the files starts the container. */
  *#tryEntries(entries: SourceFile[], reason: string): Generator<Found, boolean> {
    const untried = entries.filter((each) => !this.#tried.has(each));
    for (const entry of keeping(untried, ({ path }) => this.#inScope.has(path), "it is not among the checked files")) {
      const found = this.#tryEntry(this.#entryPointAt(entry), reason);
      this.#tried.set(entry, !!found);
      if (found) yield found;
    }
    return entries.some((entry) => this.#tried.get(entry));
  }

  #tryEntry(entry: EntryPoint, reason: string): Found | undefined {
    const { container, kept } = this.loader;
    // Where any file may call the container, an application rests on the whole project.
    const known = container.startsFromRoots ? undefined : kept.find(this.loader, entry);
    if (known) {
      debug(() => `entry point ${entry.file.path} is taken as it was: none of its files has changed`);
      this.unreadRoots.addStarted(entry.file);
      return { ...known, entry };
    }
    const session = this.loader.tryEntry(entry, reason);
    if (this.unreadRoots.add(session)) kept.noteOpen(entry);
    return session.reader.hasStarted() ? session : undefined;
  }

  /** Where any file may call the container, the code that loads a file may have used the container before. */
  #entryPointAt(file: SourceFile): EntryPoint {
    if (!this.loader.container.startsFromRoots) return { file, start: loadEntry };
    const assumption = this.#roots.assumptionOn(file);
    if (assumption) return { file, assumption, start: ({ program }) => program.load(file, GUESSED_ORDER) };
    return { file, start: this.#roots.isCommand(file) ? loadKnownEntry : loadEntry };
  }

  /** A command that only loads an entry point which was found adds nothing to it. */
  *#startCommands(): Generator<LoadedVariant> {
    const { sources } = this.loader;
    for (const file of commandFiles(this.loader)) {
      const imported = sources.importsOf(file).filter(({ path }) => this.#inScope.has(path));
      const isKnown = (each: SourceFile): boolean => this.#tried.get(each) === true && each.facts.exports.length === 0;
      if (imported.length > 0 && imported.every(isKnown)) continue;
      const session = this.loader.tryEntry({ file, start: loadKnownEntry }, "a package.json runs it");
      this.unreadRoots.add(session);
      if (session.reader.hasStarted()) yield session;
    }
  }

  *#record(sessions: Iterable<Found>): Generator<Found> {
    for (const session of sessions) {
      if ("program" in session) {
        this.#tried.set(session.entry, true);
        for (const { source, state } of session.program.files) if (state === "done") this.#hosted.add(source);
      }
      yield session;
    }
  }
}

/** The candidates that pass a test. `why` says why the others are rejected. */
function keeping(files: SourceFile[], test: (file: SourceFile) => boolean, why: string): SourceFile[] {
  return files.filter((file) => test(file) || noteRejected(file, why));
}

function noteRejected({ path }: SourceFile, why: string): void {
  debug(() => `entry point ${path} is rejected: ${why}`);
}

/** Whether a file imports another for its effect alone, as `index.ts` may import `./main` after some set-up. */
function launches(root: SourceFile, starter: SourceFile): boolean {
  const specifiers = [...root.facts.imports.filter(({ form }) => form === "side-effect"), ...root.facts.lateImports];
  return specifiers.some(({ specifier }) => {
    const resolution = root.resolveSpecifier(specifier);
    return resolution.kind === "source" && resolution.file === starter.path;
  });
}

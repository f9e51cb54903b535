import { dirname } from "node:path";
import type { Assumption } from "../../base/caveat.js";
import { debug, inStage } from "../../base/debug.js";
import { whileReading } from "../../base/internal-fault.js";
import { memoize } from "../../base/memoize.js";
import type { Container } from "../../containers/container.js";
import { createReaderWithPackages } from "../../containers/kit/packages/faults.js";
import { containers } from "../../containers/list.js";
import { unmodelledContainer } from "../../containers/unmodelled.js";
import type { FileFacts } from "../../facts/file-facts.js";
import { Branches } from "../../interpreter/branches.js";
import type { SourceFile } from "../../interpreter/files/source-file.js";
import type { Sources } from "../../interpreter/files/sources.js";
import { Program, SharedFiles } from "../../interpreter/program.js";
import type { Application, RuleContext } from "../../rules/context.js";
import type { Build } from "../../toolchain/build.js";
import type { BuildSettings } from "../../toolchain/derive.js";
import { Toolchain } from "../../toolchain/toolchain.js";
import type { EntryPoint, Session } from "../entries/session.js";
import type { ImportMap } from "../import-map.js";
import { KeptEntries } from "../kept/kept-entries.js";
import type { LoadedFiles } from "../rest-files.js";
import type { CheckScope } from "../scope/scope.js";
import type { Verdict } from "./judge.js";

/** One answer to each question about a start that the source leaves open. An error must hold in every variant. */
export interface Variant {
  entry: EntryPoint;
  build: BuildSettings;
  /** The arms to take at unknown conditions. Every arm of any other condition is followed. */
  arms: Branches;
  first?: FirstFiles;
}

/** Files that load before others, where the order is not the entry point's to decide. */
export interface FirstFiles {
  files: SourceFile[];
  /** Unless this is set, they load after the entry point, and before the files whose order is a guess. */
  precedeEntry?: boolean;
  /** Whether this order really holds for a file. By default it holds for all that the first files load. */
  holdsFor?: (path: string) => boolean;
  /** Why this order is itself a guess. */
  assumption?: Assumption;
}

export interface LoadedVariant extends Session {
  variant: Variant;
  /** Set if the program shares its files, and the entry file's own code has changed nothing in them. */
  leavesImportsUnchanged: boolean;
}

/** How much of the project an entry point has loaded. */
export interface Extent {
  classes: number;
  files: LoadedFiles;
}

/** The result of one entry point's analysis, which a later analysis may take as it is. */
export type Outcome = Pick<Reading, "applications" | "verdicts" | "steps"> & { extent: Extent };

/** The applications of one variant. They are those of one entry point, or all that no entry point starts. */
export interface Reading {
  loader: VariantLoader;
  variant: Variant;
  applications: Application[];
  /** The steps that loading and reading took, and so about what another variant takes. */
  steps: number;
  /** Set for the reading of an entry point itself. */
  extent?: Extent;
  /** Set if the applications are those of an earlier analysis in this process, which gave these verdicts. */
  verdicts?: Verdict[];
  /** Further orders in which the files may really load. */
  otherOrders?: FirstFiles[];
  /** Reads the same applications in another variant. The notices of that reading are dropped. */
  vary(changes: Partial<Variant>): Reading;
}

export type EntryReading = Reading & { extent: Extent };

/** To record a file costs more than to run it, which most projects, with one or two entry points, would never earn back. */
const UNSHARED_LOADS = 2;

/** Loads variants for one container, each in a program of its own. */
export class VariantLoader {
  readonly toolchain: Toolchain;
  /** By an application's requests, which twins share. */
  readonly simulations = new WeakMap<Application["requests"], RuleContext>();
  readonly #sharedFiles = new SharedFiles();
  #unsharedLoadsLeft = UNSHARED_LOADS;
  #reused?: { key: string; result: unknown };

  constructor(
    readonly container: Container,
    readonly sources: Sources,
    readonly scope: CheckScope,
    readonly imports: ImportMap,
    readonly kept = new KeptEntries(sources),
  ) {
    const { project, factsProvider } = sources;
    const toolFactsOf = (path: string): FileFacts | undefined => {
      const facts = factsProvider(path, project.workspace);
      kept.noteToolFile(path, facts);
      return facts;
    };
    this.toolchain = new Toolchain(project, toolFactsOf, scope.config.build, (path) => sources.file(path).facts);
  }

  likeliest(entry: EntryPoint): Variant {
    return { entry, build: this.toolchain.application(entry.file.path).likeliest, arms: new Branches() };
  }

  /** Loads the likeliest variant of a file that may be an entry point. `reason` says why it may, for `--debug`. */
  tryEntry(entry: EntryPoint, reason: string): LoadedVariant {
    const { path } = entry.file;
    const loaded = inStage(`load ${path}`, () => this.kept.track(entry, () => this.load(this.likeliest(entry))));
    const guess = entry.assumption ? `, as a guess (${entry.assumption.kind})` : "";
    debug(() =>
      loaded.reader.hasStarted()
        ? `entry point ${path} is taken${guess}: ${reason}, and it starts the container`
        : `entry point ${path} is rejected: ${reason}, but it was not seen to start the container`,
    );
    return loaded;
  }

  /** Says how many files may be entry points. Where there are many, even the first is worth recording. */
  expectEntries(count: number): void {
    if (count > 2 * UNSHARED_LOADS) this.#unsharedLoadsLeft = 0;
  }

  /** A program that shares its files' values can be used only until the next such program is loaded. */
  load(variant: Variant, isShared = !!this.container.sharesFiles && this.#unsharedLoadsLeft <= 0): LoadedVariant {
    this.#unsharedLoadsLeft--;
    const { entry, arms, first } = variant;
    const program = new Program(this.sources, this.buildsIn(variant), arms, isShared ? this.#sharedFiles : undefined);
    const session = {
      program,
      reader: this.#readerOf(program, entry),
      entry: entry.file,
      variant,
      leavesImportsUnchanged: false,
    };
    inSession(session, () => {
      if (first?.precedeEntry) loadFirstFiles(program, first);
      if (isShared)
        session.leavesImportsUnchanged = program.leavesImportsUnchanged(entry.file, () => entry.start(session));
      else entry.start(session);
    });
    if (isShared)
      debug(() => `${this.#sharedFiles.replayed} of ${program.files.length} files are taken over from earlier loads`);
    return session;
  }

  /** Gives each file's build, as the container sees it. Applications keep this closure, so it must not hold their program. */
  buildsIn({ entry, build }: Pick<Variant, "entry" | "build">): (file: SourceFile) => Build {
    const buildOf = this.toolchain.buildsUnder(build, entry.file.path);
    const adjusted = new Map<Build, Build>();
    return ({ path }) => {
      const own = buildOf(path);
      return memoize(adjusted, own, () => this.container.adjustBuild?.(own) ?? own);
    };
  }

  #reuse<Result>(key: string, make: () => Result): Result {
    if (this.#reused?.key !== key) this.#reused = { key, result: make() };
    return this.#reused.result as Result;
  }

  #readerOf(program: Program, entry: EntryPoint): Session["reader"] {
    const { container, sources, scope, imports, kept } = this;
    const { config, configDirectory } = scope;
    const isOfAnotherContainer = (name: string): boolean =>
      config.container === undefined &&
      (unmodelledContainer(name) !== undefined ||
        containers.some((other) => other !== container && other.claims(name)));
    const reader = createReaderWithPackages(container, {
      program,
      project: sources.project,
      directory: dirname(entry.file.path),
      options: config[container.name],
      configDirectory,
      isInScope: (path) => scope.inScope.has(path),
      isOfAnotherContainer,
      reuse: (key, make) => this.#reuse(key, make),
      configuredPackages: config.packages,
      get files() {
        kept.noteOpen(entry);
        return imports.files;
      },
    });
    program.model({ isContainerApi: (value) => container.claims(value.package), ...reader });
    return reader;
  }
}

export function loadFirstFiles(program: Program, { files, assumption }: FirstFiles): void {
  for (const file of files) program.load(file, assumption);
}

/** Runs code of the user's in the interpreter. A fault of ours there names the file whose code was running. */
export function inSession<Result>({ program, entry }: Session, action: () => Result): Result {
  return whileReading(() => (program.runningFile ?? entry).path, action);
}

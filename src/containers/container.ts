import type { Phrases } from "../base/caveat.js";
import type { ConfigSection } from "../config/schema.js";
import type { ContainerFixes } from "../edit/container-fixes.js";
import type {
  ClassValue,
  Entry,
  LoadFailure,
  Intrinsics,
  ModelledApi,
  Program,
  SourceFile,
} from "../interpreter/index.js";
import type { PackageModel } from "../packages/schema.js";
import type { Build } from "../toolchain/build.js";
import type { Rules, Wiring } from "../wiring/model.js";
import type { Project } from "../workspace/project.js";
import type { RunningSpec } from "./kit/specs/running-spec.js";

/** The support for one DI container, as a folder in `containers/` supplies it. */
export interface Container extends ConfigSection {
  /** Whether importing this package shows that the container is in use. */
  claims(packageName: string): boolean;
  /** Is imported from no package. It applies where the config has its section, or else where no other finds anything. */
  isFallback?: boolean;
  /** For a fallback: whether a decorator of this name makes a component, where no config says otherwise. */
  marksComponent?(decorator: string): boolean;
  /**
   * The imports, as `package#name`, that a file needs to start an application.
   * A container with none has no entry points: all its classes are one application.
   */
  starters: string[];
  /** Any file may call this container, so importing a starter makes no entry point: only files that nothing imports are tried. */
  startsFromRoots?: boolean;
  /**
   * Its programs may share the values of their files. The reader must then call `Program.willChange` before it changes a
   * value, and keep nothing about a value beyond its own program.
   */
  sharesFiles?: boolean;
  /**
   * For a container whose `readRest` reads only modules: whether a class is a module. The rest then need not load every
   * file that an entry point has loaded. See `LoadedFiles`.
   */
  isModule?: (owner: ClassValue) => boolean;
  /** Makes the rules of a wiring from its `ruleFacts`. With this, the cache can store the container's applications. */
  rulesFrom?(facts: unknown): Rules;
  /** Whether a spec that uses this export of a package may build a container with it. */
  buildsInSpec?(value: { package: string; name: string }): boolean;
  /** For a container whose own compiler or conventions differ from what the settings say. */
  adjustBuild?(build: Build): Build;
  /** The English for its own kinds of assumption and harm. No two containers share a kind. */
  phrases?: Phrases;
  /** How a deferral is written, and the edits that may break a cycle. */
  fixes(context: FixContext): ContainerFixes;
  /** Called once for each entry point, before any file loads. */
  createReader(context: ReaderContext): Reader;
}

export interface ReaderContext {
  program: Program;
  project: Project;
  /** The folder of the entry point, from which to look for the container's version. */
  directory: string;
  /** The container's section of the config, valid by its `options` schema. */
  options: unknown;
  /** Paths in the config are relative to this folder. */
  configDirectory: string;
  /** The files that are checked, and all that they import. To read this makes an application depend on them all. */
  files?: SourceFile[];
  /** Gives the result of `make`, which is kept for further entry points and variants until another key is asked for. */
  reuse: <Result>(key: string, make: () => Result) => Result;
  /** The models of packages in the config. */
  configuredPackages?: PackageModel[];
  /** Whether a file lies under the paths that the user asked to check, and is not merely imported from there. */
  isInScope: (file: string) => boolean;
  /** Whether a package belongs to a container other than this one, modelled or not, that the user has not overridden. */
  isOfAnotherContainer: (packageName: string) => boolean;
}

export type FixContext = Pick<ReaderContext, "project" | "directory" | "options">;

/** Watches one program load, and then reads its wiring. */
export interface Reader extends ModelledApi {
  /** Whether what has loaded so far started the container. */
  hasStarted(): boolean;
  /** For a container that starts from a module or component: what each call so far has handed to it. */
  roots?(): Entry[];
  /**
   * How the entry point has started the container, if its wiring rests on the imported files and on this alone.
   * `key` is the same for two programs that have loaded the same files and start them alike.
   */
  describeStart?(): { key: string; asked: Entry[] } | undefined;
  /** Says that the user or a manifest names the first file as an entry point. It is called before that file loads. */
  startedFromOutside?(): void;
  /**
   * Loads modules into the container of a host, such as Theia, whose own code is out of sight. Those in
   * `repeated` have been read in another container with the same label.
   */
  hostModules?(modules: Entry[], label: string, repeated: Entry[]): void;
  /** The folder whose files the container itself loads when it starts, if it does. */
  scannedFolder?(): string | undefined;
  /** For a container with a compiler of its own: what is left of a failure once that has rewritten the file. */
  judgeLoadFailure?(failure: LoadFailure): LoadFailure | undefined;
  /**
   * Says that the entry point is a spec, before it loads. `readStarted` then gives the containers that its tests build.
   * The result models the container's testing API, if it has one.
   */
  enterSpec?(spec: RunningSpec): Intrinsics | undefined;
  /** The applications that were started. */
  readStarted(): Wiring[];
  /**
   * What no entry point started: a library, or modules that are loaded late. It is called once, after every
   * remaining file has loaded. `started` holds the wiring of every entry point, so that nothing is read twice.
   */
  readRest(started: Wiring[]): Wiring[];
}

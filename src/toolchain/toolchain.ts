import { dirname, extname } from "node:path";
import { whileReading } from "../base/internal-fault.js";
import { memoize } from "../base/memoize.js";
import type { BuildOverrides } from "../config/build.js";
import type { Project } from "../workspace/project.js";
import type { Build } from "./build.js";
import { alternativesTo, type Alternative } from "./candidates.js";
import { ConfigFile, type FactsOf } from "./config-file.js";
import { buildFrom, type BuildSettings } from "./derive.js";
import { overridden } from "./overrides.js";
import { Reach, type ReachedFiles } from "./reach.js";
import { findSetups, ofCommands } from "./setups.js";
import type { Setup, BuiltApplication } from "./tool.js";

const CONFIG_EXTENSIONS = ["", ".js", ".mjs", ".cjs", ".ts", ".mts", ".cts"];

/** How one application is built. */
interface ApplicationBuild {
  likeliest: BuildSettings;
  alternatives: Alternative[];
  /** No file names the tool. */
  isAssumed: boolean;
}

/** One object stands for all the files that are built alike: those of one extension under the same settings. */
interface FileKind {
  /** See `Resolver.settingsOf`. */
  settingsKey: string;
}

/** Finds out, from the project's files alone, how each application is compiled and loaded. */
export class Toolchain {
  readonly #configs = new Map<string, ConfigFile>();
  readonly #applications = new Map<string, ApplicationBuild>();
  readonly #libraries = new Map<string, ApplicationBuild>();
  readonly #ofRunners = new Map<Setup, Map<string, ApplicationBuild>>();
  readonly #builds = new Map<BuildSettings, Map<FileKind, Map<string, Build>>>();
  readonly #kinds = new Map<string, FileKind>();
  readonly #kindsByFile = new Map<string, FileKind>();
  #reach?: Reach;

  constructor(
    private readonly project: Project,
    private readonly factsOf: FactsOf,
    private readonly overrides: BuildOverrides = {},
    /** Gives the facts of the application's own files, which the caller may have read already. */
    private readonly factsOfSource = factsOf,
  ) {}

  application(entry: string): ApplicationBuild {
    return memoize(this.#applications, entry, () => {
      const target = this.target(entry);
      const { setups, isAssumed = false } = whileReading(
        () => `the scripts and settings that build ${entry}`,
        () => findSetups(target),
      );
      const all = overridden(setups, this.overrides, target).map((setup) => this.#settings(setup, entry));
      const alternatives = alternativesTo(all, isAssumed, (settings) => buildFrom(settings, entry, this.project));
      return { likeliest: all[0]!, alternatives, isAssumed: isAssumed && !this.overrides.compiler };
    });
  }

  /** Says that a test runner builds an entry point. The config's `build` is about the applications, and does not apply. */
  runWith(spec: string, setup: Setup): void {
    const bySettings = memoize(this.#ofRunners, setup, () => new Map<string, ApplicationBuild>());
    const build = memoize(bySettings, this.project.resolver.settingsOf(dirname(spec)), () => {
      const likeliest = { ...this.#settings({ ...setup, runsTests: true }, spec), overrides: {} };
      return { likeliest, alternatives: [], isAssumed: false };
    });
    this.#applications.set(spec, build);
  }

  /** Gives the build of each file that loads with an entry point, under one of its application's settings. */
  buildsUnder(settings: BuildSettings, entry: string): (file: string) => Build {
    const { resolver } = this.project;
    const home = resolver.settingsOf(dirname(entry));
    const builds = memoize(this.#builds, settings, () => new Map<FileKind, Map<string, Build>>());
    let reached: ReachedFiles | undefined;
    return (file) => {
      const kind = this.#kindOf(file);
      const { settingsKey } = kind;
      const isOwn = settingsKey === home || settings.setup.runsTests;
      const reach = isOwn ? undefined : (reached ??= this.#reachOf(entry, settings.setup));
      const route = !reach || reach.compiled.has(file) ? "compiled" : reach.prebuilt.has(file) ? "prebuilt" : "apart";
      const byRoute = memoize(builds, kind, () => new Map<string, Build>());
      return memoize(byRoute, route, () => {
        if (route === "compiled") return buildFrom(settings, file, this.project);
        const { likeliest, isAssumed } = memoize(this.#libraries, settingsKey, () => this.application(file));
        // With no build of its own, a library is likely to be compiled by the application's tool.
        const takesTool = route === "prebuilt" && isAssumed && settings.setup.compiler !== "tsc";
        const setup = takesTool ? settings.setup : likeliest.setup;
        return buildFrom({ ...likeliest, setup, overrides: settings.overrides }, file, this.project);
      });
    };
  }

  /** Each entry point asks this of every file. */
  #kindOf(file: string): FileKind {
    return memoize(this.#kindsByFile, file, () => {
      const settingsKey = this.project.resolver.settingsOf(dirname(file));
      return memoize(this.#kinds, settingsKey + extname(file), () => ({ settingsKey }));
    });
  }

  #reachOf(entry: string, { bundler = "none", isRunner = false, takesBuiltLibraries }: Setup): ReachedFiles {
    const followsImports = (bundler !== "none" || isRunner) && !takesBuiltLibraries;
    return (this.#reach ??= new Reach(this.project, this.factsOfSource)).of(entry, followsImports);
  }

  #settings(setup: Setup, entry: string): BuildSettings {
    const { tsconfigs, packages, workspace } = this.project;
    const directory = dirname(entry);
    const tsconfig =
      setup.tsconfig && workspace.isFile(setup.tsconfig) ? tsconfigs.at(setup.tsconfig) : tsconfigs.nearest(directory);
    const typescript = setup.isNative ? 7 : packages.majorVersion("typescript", directory);
    return { setup, tsconfig, overrides: this.overrides, typescript };
  }

  target(entry: string): BuiltApplication {
    const { project } = this;
    const target: BuiltApplication = {
      entry,
      project,
      setupsOfScript: (...script) => ofCommands(project.scripts.commandsOf(...script), target),
      readConfig: (...paths) => {
        const file = paths
          .flatMap((path) => CONFIG_EXTENSIONS.map((extension) => path + extension))
          .find((path) => /\.[cm]?[jt]s$/.test(path) && project.workspace.isFile(path));
        return file === undefined
          ? undefined
          : memoize(this.#configs, file, () => new ConfigFile(file, project, this.factsOf));
      },
    };
    return target;
  }
}

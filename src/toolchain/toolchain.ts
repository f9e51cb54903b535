import { dirname, extname } from "node:path";
import { whileReading } from "../base/internal-fault.js";
import { memoize } from "../base/memoize.js";
import type { BuildOverrides } from "../config/build.js";
import { entryFiles } from "../workspace/resolve/entry-files.js";
import { isTypeScript } from "../workspace/fs/file-system.js";
import { objectAt, stringsIn } from "../workspace/json.js";
import type { Project } from "../workspace/project.js";
import type { Build } from "./build.js";
import { alternativesTo, type Alternative } from "./candidates.js";
import { ConfigFile, type FactsOf } from "./config-file.js";
import { buildFrom, type Settings } from "./derive.js";
import { overridden } from "./overrides.js";
import { findSetups, ofCommands } from "./setups.js";
import type { Setup, Target } from "./tool.js";

const CONFIG_EXTENSIONS = ["", ".js", ".mjs", ".cjs", ".ts", ".mts", ".cts"];

/** How one application is built. */
export interface ApplicationBuild {
  likeliest: Settings;
  alternatives: Alternative[];
  /** No file names the tool. */
  isAssumed: boolean;
}

/** Finds out, from the project's files alone, how each application is compiled and loaded. */
export class Toolchain {
  readonly #configs = new Map<string, ConfigFile>();
  readonly #applications = new Map<string, ApplicationBuild>();
  readonly #libraries = new Map<string, ApplicationBuild>();
  readonly #builds = new Map<Settings, Map<string, Build>>();
  readonly #kinds = new Map<string, string>();

  constructor(
    private readonly project: Project,
    private readonly factsOf: FactsOf,
    private readonly overrides: BuildOverrides = {},
  ) {}

  application(entry: string): ApplicationBuild {
    return memoize(this.#applications, entry, () => {
      const target = this.#target(entry);
      const { setups, isAssumed = false } = whileReading(
        () => `the scripts and settings that build ${entry}`,
        () => findSetups(target),
      );
      const all = overridden(setups, this.overrides, target).map((setup) => this.#settings(setup, entry));
      const alternatives = alternativesTo(all, isAssumed, (settings) => buildFrom(settings, entry, this.project));
      return { likeliest: all[0]!, alternatives, isAssumed: isAssumed && !this.overrides.compiler };
    });
  }

  /** Gives the build of each file that an entry point loads, under one of its application's settings. */
  buildsUnder(settings: Settings, entry: string): (file: string) => Build {
    const { resolver } = this.project;
    const home = resolver.settingsOf(dirname(entry));
    const builds = memoize(this.#builds, settings, () => new Map<string, Build>());
    return (file) => {
      return memoize(builds, this.#kindOf(file), () => {
        const folder = resolver.settingsOf(dirname(file));
        if (folder === home || this.#compilesToo(settings, entry, file)) return buildFrom(settings, file, this.project);
        const { likeliest, isAssumed } = memoize(this.#libraries, folder, () => this.application(file));
        // With no build of its own, a library is compiled by the application's tool.
        const setup = isAssumed && settings.setup.compiler !== "tsc" ? settings.setup : likeliest.setup;
        return buildFrom({ ...likeliest, setup, overrides: settings.overrides }, file, this.project);
      });
    };
  }

  /** A key that is the same for the files that are built alike. Each entry point asks it of every file. */
  #kindOf(file: string): string {
    return memoize(this.#kinds, file, () => this.project.resolver.settingsOf(dirname(file)) + extname(file));
  }

  /** Whether the application's tool reads the source of a file under other manifests, and not that file's built output. */
  #compilesToo({ setup, tsconfig }: Settings, entry: string, file: string): boolean {
    const [own, other] = [entry, file].map((path) => this.project.packages.above(dirname(path))[0]);
    const followsImports = (setup.bundler ?? "none") !== "none" || setup.isRunner === true;
    if (!other || own === other) return followsImports || setup.tsconfig !== undefined;
    const isAliased = Object.keys(objectAt(tsconfig.options.paths)).some(
      (alias) => alias.replace("/*", "") === other.manifest.name,
    );
    const [main = ""] = stringsIn(other.manifest.main ?? entryFiles(other, ""));
    return followsImports && (isAliased || (isTypeScript(main) && !main.endsWith(".d.ts")));
  }

  #settings(setup: Setup, entry: string): Settings {
    const { tsconfigs, packages, workspace } = this.project;
    const directory = dirname(entry);
    const tsconfig =
      setup.tsconfig && workspace.isFile(setup.tsconfig) ? tsconfigs.at(setup.tsconfig) : tsconfigs.nearest(directory);
    return { setup, tsconfig, overrides: this.overrides, typescript: packages.majorVersion("typescript", directory) };
  }

  #target(entry: string): Target {
    const { project } = this;
    const target: Target = {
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

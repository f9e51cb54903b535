import { resolve } from "node:path";
import { InputError } from "../base/input-error.js";
import { memoize } from "../base/memoize.js";
import { KNOWN_FORKS, ORIGINALS } from "../packages/forks.js";
import { containers } from "../containers/list.js";
import type { SourceFile } from "../interpreter/files/source-file.js";
import { Sources, type FactsProvider } from "../interpreter/files/sources.js";
import { findConfig, readConfig } from "../workspace/find-config.js";
import { findSources } from "../workspace/find-sources.js";
import { objectAt, stringsIn, type JsonObject } from "../workspace/json.js";
import { openProject, type Project } from "../workspace/project.js";
import type { Resolution } from "../workspace/resolve/resolver.js";
import { packageDecorators } from "./decorated-classes.js";
import type { CheckOptions } from "./scope/options.js";

/** The project, with each import of a container's fork or re-export leading to the container's own package. */
export function withForks(project: Project, options: CheckOptions, facts?: FactsProvider): Project {
  const forks = new Forks(project, options, facts);
  const resolver = project.resolver.amended((resolution, specifier, directory) => {
    const container = resolution.kind === "external" && forks.containerOf(specifier, resolution.package, directory);
    return container ? asPackageOf(container) : resolution;
  });
  return { ...project, resolver };
}

/** A container that is imported from no package gives its own name to the package. */
function asPackageOf(container: string): Resolution {
  const { package: name = container, elsewhere = {} } = ORIGINALS[container] ?? {};
  const homes = Object.entries(elsewhere).flatMap(([home, names]) => names.map((each) => [each, home] as const));
  return { kind: "external", package: name, homes: new Map(homes) };
}

class Forks {
  readonly #configs = new Map<string, JsonObject>();
  readonly #suspects = new Map<string, Set<string>>();

  constructor(
    private readonly project: Project,
    private readonly options: CheckOptions,
    private readonly facts?: FactsProvider,
  ) {}

  containerOf(specifier: string, name: string, directory: string): string | undefined {
    const config = memoize(this.#configs, directory, () => this.#configFor(directory));
    const mapped = objectAt(config, "containerPackages");
    const [configured] = stringsIn([mapped[specifier], mapped[name]]);
    if (containers.some((each) => each.name === configured)) return configured;
    if (containers.some((each) => each.claims(name))) return undefined;
    const installedAs = /^npm:(@?[^@]+)/.exec(this.project.packages.declaredRange(name, directory)?.range ?? "")?.[1];
    const [named] = stringsIn([this.options.container, config.container]);
    return (
      knownContainer(specifier.replace(/(?:\/index)?(?:\.js)?$/, "")) ??
      (installedAs && knownContainer(installedAs)) ??
      (named && this.#standsIn(named, specifier, directory) ? named : undefined)
    );
  }

  /** The config as it was written. `resolveScope` reports the faults of each config that applies. */
  #configFor(directory: string): JsonObject {
    const { workspace } = this.project;
    const { config, paths: [path = "."] = [] } = this.options;
    try {
      const found =
        config === undefined
          ? (findConfig(workspace, directory) ?? findConfig(workspace, resolve(workspace.cwd, path)))
          : readConfig(workspace, resolve(workspace.cwd, config));
      return objectAt(found?.value);
    } catch (error) {
      if (error instanceof InputError) return {};
      throw error;
    }
  }

  /** Whether a project that does not depend on the container which the user named takes its decorators from `specifier`. */
  #standsIn(container: string, specifier: string, directory: string): boolean {
    const { workspace, packages } = this.project;
    const original = ORIGINALS[container];
    if (!original || packages.declaredRange(original.package, directory)) return false;
    const root = packages.above(directory)[0]?.directory ?? workspace.cwd;
    return memoize(this.#suspects, `${container}\0${root}`, () => this.#sourcesOfMarks(original.marks, root)).has(
      specifier,
    );
  }

  #sourcesOfMarks(marks: string[], root: string): Set<string> {
    const { fileSystem, cwd } = this.project.workspace;
    // A view of its own, in which imports lead where they say, and a file that is not checked gives no notice.
    const sources = new Sources(openProject(fileSystem, cwd), this.facts);
    const files = sources.withImports(findSources(sources.project.workspace, root));
    const decorators = files.flatMap((file) => packageDecorators(sources, file));
    const suspects = new Set(decorators.filter(({ name }) => marks.includes(name)).map((each) => each.package));
    return new Set(files.flatMap((file) => specifiersOfMarks(file, suspects, marks)));
  }
}

function knownContainer(name: string): string | undefined {
  if (Object.hasOwn(KNOWN_FORKS, name)) return KNOWN_FORKS[name];
  return Object.keys(ORIGINALS).find((container) => ORIGINALS[container]?.package === name);
}

/** A package may have the container at one path, and other things at the rest. */
function specifiersOfMarks(file: SourceFile, packages: Set<string>, marks: string[]): string[] {
  return file.facts.imports.flatMap(({ specifier, form, names }, index) => {
    const resolution = file.resolve(index);
    const mayGiveMark =
      form === "export-all" ||
      names.some(({ local, imported = local }) => imported === "*" || marks.includes(imported));
    return resolution.kind === "external" && packages.has(resolution.package) && mayGiveMark ? specifier : [];
  });
}

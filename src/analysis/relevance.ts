import { dirname } from "node:path";
import { memoize } from "../base/memoize.js";
import { containers } from "../containers/list.js";
import { unmodelledContainer } from "../containers/unmodelled.js";
import type { SourceFile } from "../interpreter/files/source-file.js";
import type { Sources } from "../interpreter/files/sources.js";
import type { RuleContext } from "../rules/context.js";
import { objectAt } from "../workspace/json.js";
import { isInside } from "../workspace/workspace.js";
import { decoratedClasses } from "./decorated-classes.js";
import { ImportMap } from "./import-map.js";
import type { CheckScope } from "./scope/scope.js";

/**
 * Gives the test of whether a fault in a file or folder could bear on wiring. The rest, such as a front end beside a
 * server, is neither counted as unresolved nor noticed. The imports are searched when the test is first used.
 */
export function bearsOnWiring(sources: Sources, analyses: Analysed[]): (path: string) => boolean {
  let relevance: Relevance | undefined;
  return (path) => (relevance ??= new Relevance(sources, analyses)).includes(path);
}

interface Analysed {
  scope: CheckScope;
  files: SourceFile[];
  contexts: RuleContext[];
}

class Relevance {
  readonly #readable: Set<string>;
  /** The files that lead to wiring, and all that those import, if only for types. */
  readonly #involved: Set<string>;
  readonly #byProject = new Map<string, boolean>();

  constructor(
    private readonly sources: Sources,
    analyses: Analysed[],
  ) {
    const files = [...new Set(analyses.flatMap((each) => each.files))];
    const imports = new ImportMap(sources, files);
    const components = analyses.flatMap(({ contexts }) =>
      contexts.flatMap(({ application }) => application.components),
    );
    const wired = new Set([
      ...components.map(({ site }) => site.file),
      ...analyses.flatMap(({ scope }) => scope.entries ?? []),
    ]);
    const holdsWiring = (file: SourceFile): boolean =>
      wired.has(file.path) ||
      decoratedClasses(file).length > 0 ||
      imports.externalValues(file).some((value) => isContainerPackage(value.package));
    const byPath = new Map(files.map((file) => [file.path, file]));
    const involved = new Set(imports.above(files.filter(holdsWiring)));
    const withComputedLoads = new Set<string>();
    // The set grows as it is read.
    for (const file of involved) {
      for (const each of sources.importsOf(file)) involved.add(each);
      for (const index of file.facts.imports.keys()) {
        const resolution = file.resolve(index);
        if (resolution.kind === "source") involved.add(byPath.get(resolution.file) ?? file);
      }
      const project = file.facts.computedImports && this.#projectOf(file.path);
      if (!project || withComputedLoads.has(project)) continue;
      withComputedLoads.add(project);
      for (const each of files) if (this.#projectOf(each.path) === project) involved.add(each);
    }
    this.#involved = new Set([...involved].map(({ path }) => path));
    this.#readable = new Set(files.filter(({ isReadable }) => isReadable).map(({ path }) => path));
  }

  /** Where no wiring was found at all, anything may be the cause. A file that was not read is judged by its project. */
  includes(path: string): boolean {
    if (this.#involved.size === 0 || this.#involved.has(path)) return true;
    if (this.#readable.has(path)) return false;
    const project = this.#projectOf(path);
    return memoize(this.#byProject, project, () => this.#mayHoldWiring(project));
  }

  /** A folder with no source of its own may hold settings that others extend. */
  #mayHoldWiring(project: string): boolean {
    const holdsAny = (paths: Set<string>): boolean => [...paths].some((path) => isInside(project, path));
    const dependencies = objectAt(this.sources.project.packages.at(project)?.manifest, "dependencies");
    return holdsAny(this.#involved) || !holdsAny(this.#readable) || Object.keys(dependencies).some(isContainerPackage);
  }

  #projectOf(path: string): string {
    return dirname(this.sources.project.workspace.findUp(dirname(path), "package.json", "tsconfig.json") ?? path);
  }
}

function isContainerPackage(name: string): boolean {
  return containers.some((each) => each.claims(name)) || unmodelledContainer(name) !== undefined;
}

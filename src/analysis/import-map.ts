import type { Container } from "../containers/container.js";
import type { SourceFile } from "../interpreter/files/source-file.js";
import type { Sources } from "../interpreter/files/sources.js";
import { memoize } from "../base/memoize.js";

/** Who imports whom, and what each file takes from external packages, among the files of one run. */
export class ImportMap {
  readonly #importers = new Map<SourceFile, SourceFile[]>();
  readonly #external = new Map<SourceFile, { package: string; name: string }[]>();
  #belowRings?: Set<SourceFile>;

  constructor(
    private readonly sources: Sources,
    readonly files: SourceFile[],
  ) {
    for (const file of files) {
      for (const imported of sources.importsOf(file))
        if (imported !== file) memoize(this.#importers, imported, () => []).push(file);
    }
  }

  importersOf(file: SourceFile): SourceFile[] {
    return this.#importers.get(file) ?? [];
  }

  isRoot(file: SourceFile): boolean {
    return !this.#importers.has(file);
  }

  /** The files, and all that lead to them, nearest first. */
  above(files: SourceFile[]): SourceFile[] {
    const reached = new Set(files);
    for (const each of reached) for (const importer of this.importersOf(each)) reached.add(importer);
    return [...reached];
  }

  /** The files that nothing imports and that lead to this one, nearest first. */
  rootsAbove(file: SourceFile): SourceFile[] {
    return this.above([file]).filter((each) => this.isRoot(each));
  }

  /** The files from which no import leads to a ring of imports. The order of loading cannot matter to them. */
  get belowRings(): ReadonlySet<SourceFile> {
    if (this.#belowRings) return this.#belowRings;
    const waitingFor = new Map(this.files.map((file) => [file, this.sources.importsOf(file).length]));
    const below = new Set(this.files.filter((file) => waitingFor.get(file) === 0));
    // The set grows as it is read.
    for (const file of below) {
      for (const importer of this.importersOf(file)) {
        waitingFor.set(importer, waitingFor.get(importer)! - 1);
        if (waitingFor.get(importer) === 0) below.add(importer);
      }
    }
    return (this.#belowRings = below);
  }

  uses(file: SourceFile, container: Container): boolean {
    return this.externalValues(file).some((value) => container.claims(value.package));
  }

  /** The values that a file uses from external packages, even through the repository's own re-exports. A whole package has no name. */
  externalValues(file: SourceFile): { package: string; name: string }[] {
    return memoize(this.#external, file, () => {
      const values: { package: string; name: string }[] = [];
      for (const name of file.imported.values()) {
        if (name.use !== "value" || name.typeOnly) continue;
        const from = this.sources.importedBy(file, name.index);
        const target = from && !from.passesNamesOn ? undefined : this.sources.names.imported(file, name);
        if (target?.kind === "external") values.push(target);
      }
      for (const { specifier } of file.facts.lateImports) {
        const resolution = file.resolveSpecifier(specifier);
        if (resolution.kind === "external") values.push({ package: resolution.package, name: "" });
      }
      return values;
    });
  }

  /** The packages whose values any file uses. */
  packagesUsed(): string[] {
    const names = new Set<string>();
    for (const file of this.files) for (const value of this.externalValues(file)) names.add(value.package);
    return [...names];
  }
}

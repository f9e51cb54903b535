import { dirname } from "node:path";
import { memoize } from "../base/memoize.js";
import { splitSpecifier, type Package } from "../workspace/manifests/packages.js";
import type { Project } from "../workspace/project.js";
import type { FactsOf } from "./config-file.js";

/** The files that an application's imports lead to. */
export interface ReachedFiles {
  /** The application's own tool reads their source. */
  compiled: ReadonlySet<string>;
  /** The application gets the output of a library's own build. */
  prebuilt: ReadonlySet<string>;
}

interface Import {
  file: string;
  isNamedByOutput: boolean;
  /** The package that holds the file, if the import names that package. */
  namedPackage?: Package;
}

/** Finds the files that each entry point leads to. */
export class Reach {
  readonly #imports = new Map<string, Import[]>();
  readonly #reached = new Map<string, ReachedFiles>();

  constructor(
    private readonly project: Project,
    private readonly factsOf: FactsOf,
  ) {}

  /**
   * A bundler or a runner compiles whatever source an import leads to. A plain compiler leaves the import of a package's
   * name as it is, so Node loads that package's output even where an alias shows the compiler its source.
   */
  of(entry: string, followsImports: boolean): ReachedFiles {
    return memoize(this.#reached, `${followsImports}${entry}`, () => {
      const [home] = this.project.packages.above(dirname(entry));
      const [compiled, prebuilt] = [new Set([entry]), new Set<string>()];
      for (const each of compiled) {
        for (const { file, isNamedByOutput, namedPackage } of this.#importsOf(each)) {
          const isOutput = isNamedByOutput || (!followsImports && !!namedPackage && namedPackage !== home);
          (isOutput ? prebuilt : compiled).add(file);
        }
      }
      for (const each of prebuilt) for (const { file } of this.#importsOf(each)) prebuilt.add(file);
      return { compiled, prebuilt };
    });
  }

  #importsOf(importer: string): Import[] {
    return memoize(this.#imports, importer, () => {
      const { imports = [], lateImports = [] } = this.factsOf(importer) ?? {};
      const resolve = this.project.resolver.from(dirname(importer));
      const found: Import[] = [];
      for (const { specifier } of [...imports.filter(({ typeOnly }) => !typeOnly), ...lateImports]) {
        const resolution = resolve(specifier);
        if (resolution.kind !== "source") continue;
        const { file, isNamedByOutput = false } = resolution;
        found.push({ file, isNamedByOutput, namedPackage: this.#packageNamed(specifier, file) });
      }
      return found;
    });
  }

  #packageNamed(specifier: string, file: string): Package | undefined {
    if (specifier.startsWith(".")) return undefined;
    const [holder] = this.project.packages.above(dirname(file));
    return holder?.manifest.name === splitSpecifier(specifier).name ? holder : undefined;
  }
}

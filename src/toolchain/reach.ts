import { dirname } from "node:path";
import { splitSpecifier } from "../workspace/manifests/packages.js";
import type { Project } from "../workspace/project.js";
import type { FactsOf } from "./config-file.js";

/** The files that an application's imports lead to. */
export interface ReachedFiles {
  /** The application's own tool reads their source. */
  compiled: ReadonlySet<string>;
  /** The application gets the output of a library's own build. */
  prebuilt: ReadonlySet<string>;
}

/**
 * A bundler or a runner compiles whatever source an import leads to. A plain compiler leaves the import of a package's
 * name as it is, so Node loads that package's output even where an alias shows the compiler its source.
 */
export function reachOf(entry: string, followsImports: boolean, project: Project, factsOf: FactsOf): ReachedFiles {
  const namesItsPackage = (specifier: string, file: string): boolean => {
    const [holder] = project.packages.above(dirname(file));
    return (
      holder?.manifest.name === splitSpecifier(specifier).name && holder !== project.packages.above(dirname(entry))[0]
    );
  };
  const importsOf = (file: string): { file: string; isOutput: boolean }[] => {
    const { imports = [], lateImports = [] } = factsOf(file) ?? {};
    const resolve = project.resolver.from(dirname(file));
    return [...imports.filter(({ typeOnly }) => !typeOnly), ...lateImports].flatMap(({ specifier }) => {
      const found = resolve(specifier);
      if (found.kind !== "source") return [];
      const isOutput = found.isNamedByOutput === true || (!followsImports && namesItsPackage(specifier, found.file));
      return { file: found.file, isOutput };
    });
  };
  const [compiled, prebuilt] = [new Set([entry]), new Set<string>()];
  for (const each of compiled)
    for (const { file, isOutput } of importsOf(each)) (isOutput ? prebuilt : compiled).add(file);
  for (const each of prebuilt) for (const { file } of importsOf(each)) prebuilt.add(file);
  return { compiled, prebuilt };
}

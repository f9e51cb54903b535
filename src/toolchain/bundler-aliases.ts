import { isBuiltin } from "node:module";
import { dirname, join, resolve } from "node:path";
import { memoize } from "../base/memoize.js";
import { aliasesIn, applyAliases, type Alias } from "../workspace/resolve/aliases.js";
import { objectAt, stringsIn } from "../workspace/json.js";
import type { Project } from "../workspace/project.js";
import type { ConfigFile, FactsOf } from "./config-file.js";
import { Toolchain } from "./toolchain.js";

/** The project, with the aliases of its bundlers applied to each import that leads to no file and no dependency. */
export function withBundlerAliases(project: Project, factsOf: FactsOf): Project {
  const toolchain = new Toolchain(project, factsOf);
  const bySettings = new Map<string, Alias[]>();
  const aliasesAt = (directory: string): Alias[] =>
    memoize(bySettings, project.resolver.settingsOf(directory), () => {
      const { config } = toolchain.application(join(directory, "index.ts")).likeliest.setup;
      return config ? aliasesOf(config) : [];
    });
  const resolver = project.resolver.amended((resolution, specifier, directory) => {
    const isUnknown =
      resolution.kind === "external"
        ? !isBuiltin(specifier) && !project.packages.declaredRange(resolution.package, directory)
        : resolution.kind === "missing";
    if (!isUnknown || specifier.startsWith(".")) return resolution;
    const { targets } = applyAliases(aliasesAt(directory), specifier);
    return targets.map((path) => project.resolver.resolvePath(resolve(path))).find(Boolean) ?? resolution;
  });
  return { ...project, resolver };
}

export function aliasesOf(config: ConfigFile): Alias[] {
  // Vite and Rollup also take a list.
  const pairs = config
    .values("alias")
    .flatMap((aliases): unknown[][] =>
      Array.isArray(aliases)
        ? aliases.map((alias) => [objectAt(alias).find, objectAt(alias).replacement])
        : Object.entries(objectAt(aliases)),
    );
  const patterns = pairs.flatMap(([name, value]): [string, string[]][] => {
    if (typeof name !== "string") return [];
    const paths = stringsIn(value).map((path) => resolve(dirname(config.path), path));
    // In webpack, `$` ends a name that must match as a whole.
    if (name.endsWith("$")) return [[name.slice(0, -1), paths]];
    return [
      [name, paths],
      [`${name.replace(/\/$/, "")}/*`, paths.map((path) => `${path}/*`)],
    ];
  });
  return aliasesIn(Object.fromEntries(patterns));
}

import { exports as resolveExports, imports as resolveImports } from "resolve.exports";
import { stringsIn } from "../json.js";
import type { Package } from "../manifests/packages.js";

const CONDITION_SETS = [["source", "development", "import"], ["require"], ["types"]];

/** The files that a package's manifest offers for a subpath, then those that convention suggests. */
export function entryFiles({ manifest }: Package, subpath: string): string[] {
  const exported = mapped((options) => resolveExports(manifest, subpath ? `./${subpath}` : ".", options));
  if (subpath) return [...exported, subpath, `src/${subpath}`];
  return [
    ...exported,
    ...stringsIn([manifest.source, manifest.main, manifest.module, manifest.types]),
    "src/index",
    "index",
  ];
}

/** The files that a package's `imports` map gives for a specifier that begins with `#`. */
export function privateImportFiles({ manifest }: Package, specifier: string): string[] {
  return mapped((options) => resolveImports(manifest, specifier, options));
}

function mapped(lookUp: (options: { conditions: string[]; unsafe: true }) => string[] | void): string[] {
  return CONDITION_SETS.flatMap((conditions) => {
    try {
      return lookUp({ conditions: [...conditions, "node"], unsafe: true }) ?? [];
    } catch {
      // resolve.exports throws for a subpath or condition that the map lacks.
      return [];
    }
  });
}

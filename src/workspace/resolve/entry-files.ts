import { exports as resolveExports, imports as resolveImports } from "resolve.exports";
import { stringsIn } from "../json.js";
import type { Package } from "../manifests/packages.js";

const OWN_CONDITIONS = [["source", "development", "import"], ["require"], ["types"]].map((set) => [...set, "node"]);

/** The files that a package's manifest offers for a subpath, then those that convention suggests. */
export function entryFiles(holder: Package, subpath: string): string[] {
  const { manifest } = holder;
  const exported = exportedFiles(holder, subpath);
  if (subpath) return [...exported, subpath, `src/${subpath}`];
  return [
    ...exported,
    ...stringsIn([manifest.source, manifest.main, manifest.module, manifest.types]),
    "src/index",
    "index",
  ];
}

/** The files that a package's `exports` map gives for a subpath, under each set of conditions in turn. */
export function exportedFiles({ manifest }: Package, subpath: string, conditionSets = OWN_CONDITIONS): string[] {
  return mapped((options) => resolveExports(manifest, subpath ? `./${subpath}` : ".", options), conditionSets);
}

/** The files that a package's `imports` map gives for a specifier that begins with `#`. */
export function privateImportFiles({ manifest }: Package, specifier: string): string[] {
  return mapped((options) => resolveImports(manifest, specifier, options));
}

function mapped(
  lookUp: (options: { conditions: string[]; unsafe: true }) => string[] | void,
  conditionSets = OWN_CONDITIONS,
): string[] {
  return conditionSets.flatMap((conditions) => {
    try {
      return lookUp({ conditions, unsafe: true }) ?? [];
    } catch {
      // resolve.exports throws for a subpath or condition that the map lacks.
      return [];
    }
  });
}

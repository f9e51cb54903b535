import type { Unresolved } from "../containers/model.js";
import type { SourceFile } from "../link/files/source-file.js";
import type { Application } from "../rules/application.js";
import { memoize } from "../workspace/memoize.js";
import { compareSites, siteIn, siteKey } from "../workspace/site.js";

/** All the wiring and imports of the user's own that could not be followed, each place once. */
export function collectUnresolved(applications: Application[], files: SourceFile[]): Unresolved[] {
  const bySite = new Map<string, Unresolved>();
  for (const each of [...applications.flatMap(({ unresolved }) => unresolved), ...missingImports(files)]) {
    memoize(bySite, siteKey(each.site), () => each);
  }
  return [...bySite.values()].sort((a, b) => compareSites(a.site, b.site));
}

/** One entry for each file that is imported and is not there, at the first place that asks for it. */
function missingImports(files: SourceFile[]): Unresolved[] {
  const byTarget = new Map<string, Unresolved[]>();
  for (const file of files) {
    for (const { specifier, at } of [
      ...file.facts.imports.filter(({ typeOnly }) => !typeOnly),
      ...file.facts.lateImports,
    ]) {
      const resolution = file.resolveSpecifier(specifier);
      if (resolution.kind !== "missing") continue;
      memoize(byTarget, resolution.wanted, () => []).push({
        site: siteIn(file.path, at),
        reason: `The import "${specifier}" leads to no file`,
      });
    }
  }
  return [...byTarget.values()].map((all) => {
    const { site, reason } = all.sort((a, b) => compareSites(a.site, b.site))[0]!;
    return { site, reason: all.length > 1 ? `${reason} (imported in ${all.length} places)` : reason };
  });
}

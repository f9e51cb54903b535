import type { Unresolved } from "../wiring/model.js";
import type { SourceFile } from "../interpreter/files/source-file.js";
import type { Application } from "../rules/context.js";
import { memoize } from "../base/memoize.js";
import type { Resolution } from "../workspace/resolve/resolver.js";
import { compareSites, siteIn, siteKey, type Position, type Site } from "../base/site.js";

/** All the wiring and imports of the user's own that could not be followed, each place once. */
export function collectUnresolved(
  applications: Application[],
  files: SourceFile[],
  isRelevant: (path: string) => boolean,
): Unresolved[] {
  const bySite = new Map<string, Unresolved>();
  for (const each of [...applications.flatMap(({ unresolved }) => unresolved), ...missingImports(files, isRelevant)]) {
    memoize(bySite, siteKey(each.site), () => each);
  }
  // A finding says more of such a place.
  for (const { site } of applications.flatMap(({ missingProviders }) => missingProviders)) bySite.delete(siteKey(site));
  return [...bySite.values()].sort((a, b) => compareSites(a.site, b.site));
}

/** One entry for each file, folder or package that is imported and is not there, at the first place that asks for it. */
function missingImports(files: SourceFile[], isRelevant: (path: string) => boolean): Unresolved[] {
  const byTarget = new Map<string, { site: Site; specifier: string }[]>();
  for (const file of files) {
    const add = (resolution: Resolution, { specifier, at }: { specifier: string; at: Position }): void => {
      if (resolution.kind === "missing" && isRelevant(file.path))
        memoize(byTarget, resolution.wanted, () => []).push({ site: siteIn(file.path, at), specifier });
    };
    file.facts.imports.forEach((statement, index) => add(file.resolve(index), statement));
    file.facts.lateImports.forEach((call) => add(file.resolveSpecifier(call.specifier), call));
  }
  return [...byTarget.values()].map((all) => {
    const { site, specifier } = all.sort((a, b) => compareSites(a.site, b.site))[0]!;
    const others = all.length > 1 ? `, nor do ${all.length - 1} more of the same file, folder or package` : "";
    return { site, reason: `The import "${specifier}" leads to no file${others}` };
  });
}

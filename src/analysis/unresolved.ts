import { isEdge, type Edge, type Unresolved } from "../wiring/model.js";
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
  const imports = missingImports(files, isRelevant);
  const wiring = applications
    .flatMap(({ unresolved }) => unresolved)
    .filter(isNotOfAbsentFileIn(imports))
    .filter(isNotServedIn(applications));
  for (const each of [...wiring, ...imports.map(atFirstImport)]) memoize(bySite, siteKey(each.site), () => each);
  // A finding says more of such a place.
  for (const { site } of applications.flatMap(({ missingProviders }) => missingProviders)) bySite.delete(siteKey(site));
  return [...bySite.values()].sort((a, b) => compareSites(a.site, b.site));
}

/** An absent file counts once, at its import, however many lists name its exports. */
function isNotOfAbsentFileIn(imports: MissingImport[][]): (entry: Unresolved) => boolean {
  const importers = new Set(imports.flat().map(({ site }) => site.file));
  return ({ site, isOfAbsentFile }) => !isOfAbsentFile || !importers.has(site.file);
}

/** Code that no start-up runs is taken to belong to an application that has a provider for its request. */
function isNotServedIn(applications: Application[]): (entry: Unresolved) => boolean {
  let served: Set<string> | undefined;
  const edges = (): Edge[] =>
    applications.flatMap(({ components }) => components.flatMap(({ injections }) => injections.filter(isEdge)));
  return ({ site, mayNotBeAsked }) =>
    !mayNotBeAsked || !(served ??= new Set(edges().map((edge) => siteKey(edge.site)))).has(siteKey(site));
}

interface MissingImport {
  site: Site;
  specifier: string;
}

/** The imports of each file, folder or package that is not there. */
function missingImports(files: SourceFile[], isRelevant: (path: string) => boolean): MissingImport[][] {
  const byTarget = new Map<string, MissingImport[]>();
  for (const file of files) {
    const add = (resolution: Resolution, { specifier, at }: { specifier: string; at: Position }): void => {
      if (resolution.kind === "missing" && isRelevant(file.path))
        memoize(byTarget, resolution.wanted, () => []).push({ site: siteIn(file.path, at), specifier });
    };
    file.facts.imports.forEach((statement, index) => add(file.resolve(index), statement));
    file.facts.lateImports.forEach((call) => add(file.resolveSpecifier(call.specifier), call));
  }
  return [...byTarget.values()];
}

function atFirstImport(all: MissingImport[]): Unresolved {
  const { site, specifier } = all.toSorted((a, b) => compareSites(a.site, b.site))[0]!;
  const others = all.length > 1 ? `, nor do ${all.length - 1} more of the same file, folder or package` : "";
  return { site, reason: `The import "${specifier}" leads to no file${others}` };
}

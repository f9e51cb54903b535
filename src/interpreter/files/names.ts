import { packageAt } from "../../base/installed-paths.js";
import { memoize } from "../../base/memoize.js";
import { commonJsLocal, type ExportFact } from "../../facts/file-facts.js";
import type { Origin } from "../../workspace/resolve/resolver.js";
import type { NameFromFile, SourceFile } from "./source-file.js";
import type { Sources } from "./sources.js";

/** A re-export that a name passes through on the way to its declaration. */
export interface Hop {
  file: SourceFile;
  index: number;
  isExportAll: boolean;
  typeOnly: boolean;
}

/** What a name stands for, whatever the order in which files load. */
export type Target =
  | { kind: "declaration"; file: SourceFile; name: string; typeOnly: boolean; route: Hop[] }
  | { kind: "namespace"; file: SourceFile; route: Hop[] }
  /** `name` is empty for the package as a whole. */
  | { kind: "external"; package: string; name: string; origin?: Origin }
  | { kind: "unknown"; reason: string; isAbsent?: boolean };

interface ExportSearch {
  file: SourceFile;
  name: string;
  hop?: Hop;
  previous?: ExportSearch;
}

const SMALL_BARREL = 8;
const DIRECT: Hop[] = [];

/** Follows names through imports, re-exports and barrels. */
export class Names {
  readonly #exports = new Map<SourceFile, Map<string, Target>>();
  readonly #packages = new Map<Origin | string, Map<string, Target>>();
  readonly #barrels = new Map<SourceFile, Map<string, number[]>>();

  constructor(private readonly sources: Sources) {}

  /** What an import or re-export of `file` stands for. */
  imported(file: SourceFile, name: NameFromFile): Target {
    if (name.target) return name.target;
    const next = this.#follow(file, name.index, name.imported);
    return (name.target = "kind" in next ? next : this.exported(next.file, next.name));
  }

  exported(file: SourceFile, name: string): Target {
    const own = file.exported.get(name);
    if (own) return ownExport(file, own, DIRECT);
    const known = memoize(this.#exports, file, () => new Map<string, Target>());
    return memoize(known, name, () => this.search(file, name));
  }

  /** What a dotted name at the top level of a file stands for. It is undefined for a global. */
  resolve(file: SourceFile, dotted: string[]): Target | undefined {
    const first = dotted[0] ?? "";
    const imported = file.imported.get(first);
    if (!imported && !file.values.has(first) && !file.types.has(first)) return undefined;
    let target: Target = imported
      ? this.imported(file, imported)
      : { kind: "declaration", file, name: first, typeOnly: false, route: DIRECT };
    if (dotted.length === 1) return target;
    for (const name of dotted.slice(1)) {
      if (target.kind === "namespace") target = this.exported(target.file, name);
      else if (target.kind === "external")
        target = this.#external(target.package, target.name ? `${target.name}.${name}` : name, target.origin);
    }
    return target;
  }

  /** Every name that a file exports, in the order of its statements. */
  allExported(file: SourceFile): string[] {
    const names = new Set<string>();
    const files = new Set([file]);
    for (const each of files) {
      for (const name of [...each.exported.keys(), ...each.reExported.keys()]) {
        if (each === file || name !== "default") names.add(name);
      }
      for (const index of each.exportsAll) files.add(this.sources.importedBy(each, index) ?? file);
    }
    return [...names];
  }

  /** Looks for an export, depth first, by any route that avoids the `barred` hops. */
  search(start: SourceFile, wanted: string, barred: Hop[] = []): Target {
    const pending: ExportSearch[] = [{ file: start, name: wanted }];
    const visited = new Set<string>();
    let fallback: Target | undefined;
    for (let current = pending.pop(); current; current = pending.pop()) {
      const { file, name } = current;
      const own = file.exported.get(name) ?? (name === "default" ? file.exported.get("export=") : undefined);
      if (own) return ownExport(file, own, routeOf(current));
      const declarations = this.sources.declarationsOf(file);
      const type = declarations?.types.has(name) && !declarations.values.has(name);
      if (declarations && type) return { kind: "declaration", file: declarations, name, typeOnly: false, route: [] };
      if (file.facts.isCommonJs) {
        // Only evaluation can tell what else the file exports, so within a barrel the other sources go first.
        const target = ownExport(file, { exported: name, local: commonJsLocal(name) }, routeOf(current));
        if (!current.hop?.isExportAll) return target;
        fallback ??= target;
      }
      const reExport = file.reExported.get(name);
      if (!reExport && file.exportsAll.length === 0) continue;
      if (visited.size === visited.add(`${file.path}#${name}`).size) continue;
      for (const index of reExport ? [reExport.index] : this.#barrelSources(file, name).toReversed()) {
        if (barred.some((hop) => hop.file === file && hop.index === index)) continue;
        const hop = {
          file,
          index,
          isExportAll: !reExport,
          typeOnly: !!(reExport ?? file.facts.imports[index])?.typeOnly,
        };
        const next = this.#follow(file, index, reExport?.imported ?? name);
        if (!("kind" in next)) pending.push({ file: next.file, name: next.name, hop, previous: current });
        else if (next.kind === "namespace") return { ...next, route: [...routeOf(current), hop] };
        else if (reExport || this.#isFromSiblingEntry(file, next)) return next;
        else if (fallback?.kind !== "unknown") fallback = next;
      }
    }
    return (
      fallback ?? {
        kind: "unknown",
        reason: `${this.sources.project.workspace.display(start.path)} does not export \`${wanted}\``,
      }
    );
  }

  /** Whether an installed file passes on an export that another entry point of its own package really has. */
  #isFromSiblingEntry(file: SourceFile, target: Target): boolean {
    if (target.kind !== "external" || !target.origin || target.package !== packageAt(file.path)) return false;
    const entry = this.sources.installed.entryOf(target.origin);
    return !!entry && this.allExported(entry).includes(target.name);
  }

  /** The `export *` statements to try for a name. A large barrel is indexed, or each look-up would try them all. */
  #barrelSources(barrel: SourceFile, name: string): number[] {
    if (barrel.exportsAll.length <= SMALL_BARREL) return barrel.exportsAll;
    const byName = memoize(this.#barrels, barrel, () => {
      const statements = new Map<string, number[]>();
      for (const index of barrel.exportsAll) {
        const source = this.sources.importedBy(barrel, index);
        for (const each of source ? this.allExported(source) : []) memoize(statements, each, () => []).push(index);
      }
      return statements;
    });
    return byName.get(name) ?? barrel.exportsAll;
  }

  /** The same export of one import of a package is the same object, so that it can be a key. */
  #external(packageName: string, name: string, origin?: Origin): Target {
    const known = memoize(this.#packages, origin ?? packageName, () => new Map<string, Target>());
    return memoize(known, name, () => ({ kind: "external", package: packageName, name, origin }));
  }

  /** Takes one step along an import: to its end, or to the next file to look in. */
  #follow(file: SourceFile, index: number, name: string): Target | ExportSearch {
    const resolution = file.resolve(index);
    if (resolution.kind === "external") {
      return this.#external(
        resolution.homes?.get(name) ?? resolution.package,
        name === "*" || name === "default" ? "" : name,
        resolution.origin,
      );
    }
    const from = this.sources.importedBy(file, index);
    if (from?.isReadable) {
      if (name !== "*") return { file: from, name };
      if (from.facts.isCommonJs) return { file: from, name: file.facts.imports[index]?.isRequire ? "export=" : "*" };
      return from.exported.has("export=")
        ? { file: from, name: "export=" }
        : { kind: "namespace", file: from, route: [] };
    }
    const unread = "is compiled output, or is not code";
    const problem = {
      source: from?.facts.isCompiled ? unread : "could not be parsed",
      "other-file": unread,
      missing: "was not found",
    };
    const reason = `it comes from "${file.specifier(index)}", which ${problem[resolution.kind]}`;
    return { kind: "unknown", reason, isAbsent: resolution.kind === "missing" };
  }
}

function ownExport(file: SourceFile, { local, typeOnly }: ExportFact, route: Hop[]): Target {
  return { kind: "declaration", file, name: local, typeOnly: !!typeOnly, route };
}

function routeOf(search: ExportSearch): Hop[] {
  const route: Hop[] = [];
  for (let step: ExportSearch | undefined = search; step?.hop; step = step.previous) route.push(step.hop);
  return route.reverse();
}

/** Whether some statement on the way to the declaration passes on its type alone. */
export function isTypeOnly(target: Target): boolean {
  return target.kind === "declaration" && (target.typeOnly || target.route.some((hop) => hop.typeOnly));
}

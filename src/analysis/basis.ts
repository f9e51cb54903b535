import { dirname } from "node:path";
import { groupBy } from "../base/collections.js";
import { memoize } from "../base/memoize.js";
import { compareText } from "../base/site.js";
import type { Container } from "../containers/container.js";
import { ORIGINALS } from "../packages/forks.js";
import { containers } from "../containers/list.js";
import { componentKey } from "../wiring/model.js";
import { unmodelledContainer } from "../containers/unmodelled.js";
import type { ClassSyntax } from "../facts/syntax.js";
import type { Sources } from "../interpreter/files/sources.js";
import { lineageOf } from "../interpreter/values/classes.js";
import type { Application } from "../rules/context.js";
import { splitSpecifier } from "../workspace/manifests/packages.js";
import { packageDecorators, type PackageDecorator } from "./decorated-classes.js";
import type { ImportMap } from "./import-map.js";
import { packageEvidence, type PackageEvidence } from "./package-evidence.js";
import type { CheckScope } from "./scope/scope.js";

/** The container, build and evidence on which an application's verdict rests. */
export interface Basis {
  hasEntryPoints: boolean;
  version?: string;
  /** The forks and re-exports through which the container is imported. */
  importedAs: string[];
  build?: string;
  /** The config that chose the container, if one did. */
  chosenBy?: string;
  /** Undefined for a container that reads no packages. */
  packages?: PackageEvidence;
  /** The same list for all of one container's applications. */
  gaps: BasisGap[];
}

/** A reason why a pass says little. The report shows it as a caution. */
export type BasisGap =
  | { kind: "no-entry-point"; areEntriesNamed: boolean }
  | { kind: "not-started" | "classes-not-followed"; count: number; total: number }
  | { kind: "unknown-package"; package: string; decorator: string; count: number; isJudged: boolean };

/** Names that only a container gives its decorators. `@Component` and `@Controller` have other uses too. */
const CONTAINER_DECORATOR = /^(?:injectable|singleton)$/i;

/** Gives the basis of each of the applications. */
export function basisFinder(
  applications: Application[],
  sources: Sources,
  scope: CheckScope,
  imports: ImportMap,
): (application: Application, build: string) => Basis {
  const decorators = scope.files.flatMap((path) => packageDecorators(sources, sources.file(path)));
  const followed = classesOf(applications);
  const gaps = new Map<Container, BasisGap[]>();
  const forks = new Map<Container, string[]>();
  return ({ container: name, entry, components, packagesRead }, build) => {
    const container = containers.find((each) => each.name === name)!;
    const own = applications.filter((each) => each.container === name);
    const directory = dirname(entry ?? components[0]?.site.file ?? scope.files[0] ?? "");
    const importedAs = memoize(forks, container, () => forksOf(container, imports));
    return {
      importedAs,
      hasEntryPoints: container.starters.length > 0,
      version: versionOf(container, directory, sources, scope, importedAs),
      build,
      packages:
        packagesRead && packageEvidence(sources.project, directory, ORIGINALS[name]?.package ?? name, packagesRead),
      chosenBy: container.isFallback && name in scope.config ? scope.configOrigin : scope.containerOrigin,
      gaps: memoize(gaps, container, () => [
        ...unknownPackages(container, scope, decorators, followed),
        ...unstarted(container, own, scope),
        // Naming the entry points says that nothing else matters.
        ...(scope.entries ? [] : unfollowedClasses(container, decorators, followed)),
      ]),
    };
  };
}

function versionOf(
  container: Container,
  directory: string,
  { project }: Sources,
  { config }: CheckScope,
  importedAs: string[],
): string | undefined {
  const configured = (config[container.name] as { version?: number } | undefined)?.version;
  const original = ORIGINALS[container.name];
  const packages = [original?.injector, original?.package, container.starters[0]?.split("#")[0]];
  // A fork has versions of its own, whatever version of the original something else has installed.
  const isFork = importedAs.some((specifier) => splitSpecifier(specifier).subpath === "");
  const names = packages.flatMap((name) =>
    name && (!isFork || project.packages.declaredRange(name, directory)) ? name : [],
  );
  const found = names.map((name) => project.packages.version(name, directory)).find((each) => each !== undefined);
  return (configured ?? (found?.isExact ? found.number : found?.major))?.toString();
}

function forksOf(container: Container, { files }: ImportMap): string[] {
  const specifiers = new Set<string>();
  for (const file of files) {
    file.facts.imports.forEach(({ specifier }, index) => {
      const resolution = file.resolve(index);
      if (resolution.kind !== "external" || specifier === resolution.package) return;
      if (splitSpecifier(specifier).name === resolution.package) return;
      if (container.claims(resolution.package) || resolution.package === container.name) specifiers.add(specifier);
    });
  }
  return [...specifiers].sort(compareText);
}

/** The classes that are components, and their base classes. */
function classesOf(applications: Application[]): Set<ClassSyntax> {
  const classes = applications.flatMap(({ components }) => components.flatMap((each) => each.class ?? []));
  return new Set([...new Set(classes)].flatMap(lineageOf).map(({ syntax }) => syntax));
}

function unstarted({ starters }: Container, applications: Application[], { entries }: CheckScope): BasisGap[] {
  if (starters.length === 0) return [];
  const started = applications.filter(({ entry, assumption }) => entry && assumption?.kind !== "no-entry-point");
  const others = applications.filter((each) => !started.includes(each)).flatMap(({ components }) => components);
  if (others.length === 0) return [];
  if (started.length === 0) return [{ kind: "no-entry-point", areEntriesNamed: !!entries }];
  const keys = new Set(started.flatMap(({ components }) => components.map(componentKey)));
  const count = new Set(others.map(componentKey).filter((key) => !keys.has(key))).size;
  const total = keys.size + count;
  return count > total / 2 ? [{ kind: "not-started", count, total }] : [];
}

function unfollowedClasses(
  container: Container,
  decorators: PackageDecorator[],
  followed: Set<ClassSyntax>,
): BasisGap[] {
  const own = decorators.filter((each) => container.claims(each.package) && !each.owner.abstract);
  const classes = [...new Set(own.map(({ owner }) => owner))];
  const count = classes.filter((owner) => !followed.has(owner)).length;
  return count > classes.length / 2 ? [{ kind: "classes-not-followed", count, total: classes.length }] : [];
}

/** The packages of containers that have no rules here: a fallback judges their classes, and any other container misses them. */
function unknownPackages(
  container: Container,
  { config }: CheckScope,
  decorators: PackageDecorator[],
  followed: Set<ClassSyntax>,
): BasisGap[] {
  const { name, isFallback: isJudged = false } = container;
  if (isJudged && (config.container === name || name in config)) return [];
  const isKnown = (from: string): boolean =>
    containers.some((each) => each.claims(from) || each.name === from) || unmodelledContainer(from) !== undefined;
  const isTelling = (each: PackageDecorator): boolean =>
    isJudged
      ? followed.has(each.owner) && container.marksComponent?.(each.name) === true
      : !followed.has(each.owner) && CONTAINER_DECORATOR.test(each.name);
  const telling = decorators.filter((each) => isTelling(each) && !isKnown(each.package));
  return [...groupBy(telling, (each) => each.package)]
    .sort(([a], [b]) => compareText(a, b))
    .map(([from, all]) => ({
      kind: "unknown-package",
      package: from,
      decorator: all[0]!.name,
      count: new Set(all.map(({ owner }) => owner)).size,
      isJudged,
    }));
}

import { assume } from "../base/assumptions.js";
import { inStage } from "../base/debug.js";
import type { Container } from "../containers/container.js";
import { containers } from "../containers/list.js";
import { unmodelledContainer } from "../containers/unmodelled.js";
import type { Sources } from "../interpreter/files/sources.js";
import { findApplications } from "./applications.js";
import type { ImportMap } from "./import-map.js";
import type { KeptEntries } from "./kept/kept-entries.js";
import type { CheckScope } from "./scope/scope.js";
import { VariantLoader, type Reading } from "./variants/variant.js";

export interface ContainersInUse {
  readings: Reading[];
  /** The containers that were named in the config or found from the imports. */
  inUse: Container[];
  /** The titles of the imported containers that have no rules. */
  unmodelled: string[];
}

/** Reads the applications of the container that the config names, or else of each that is imported or configured. */
export function readContainers(
  sources: Sources,
  scope: CheckScope,
  imports: ImportMap,
  kept: KeptEntries,
): ContainersInUse {
  const { config } = scope;
  const read = (container: Container): Reading[] =>
    inStage(`read the applications of ${container.name}`, () =>
      findApplications(new VariantLoader(container, sources, scope, imports, kept)),
    );
  if (config.container !== undefined) {
    const named = containers.filter(({ name }) => name === config.container);
    return { readings: named.flatMap(read), inUse: named, unmodelled: [] };
  }
  const packages = imports.packagesUsed();
  const isInUse = (container: Container): boolean =>
    container.isFallback
      ? container.name in config || packages.includes(container.name)
      : packages.some((name) => container.claims(name));
  const inUse = containers.filter(isInUse);
  const readings = inUse.flatMap(read);
  const unmodelled = noticeUnmodelled(sources, imports);
  const fallback = containers.find(({ isFallback }) => isFallback);
  if (!fallback || inUse.includes(fallback) || readings.some(hasComponents)) return { readings, inUse, unmodelled };
  // Beside another container, decorators of the user's own may well be wrappers around that container's decorators.
  const [other] = [...unmodelled, ...inUse.map(({ name }) => name)];
  const assumption =
    other === undefined ? undefined : assume("fallback-rules", undefined, { container: fallback.name, other });
  const guessed = read(fallback).filter((reading) => hasComponents(reading) || !assumption);
  for (const application of guessed.flatMap(({ applications }) => applications)) application.assumption = assumption;
  return { readings: [...readings, ...guessed], inUse, unmodelled };
}

function hasComponents({ applications }: Reading): boolean {
  return applications.some(({ components }) => components.length > 0);
}

function noticeUnmodelled({ project }: Sources, imports: ImportMap): string[] {
  const [seen, titles] = [new Set<string>(), new Set<string>()];
  for (const file of imports.files) {
    file.facts.imports.forEach(({ typeOnly }, index) => {
      const resolution = typeOnly ? undefined : file.resolve(index);
      const name = resolution?.kind === "external" && !seen.has(resolution.package) ? resolution.package : undefined;
      if (name === undefined) return;
      seen.add(name);
      const title = unmodelledContainer(name);
      if (title === undefined || titles.has(title)) return;
      titles.add(title);
      project.workspace.notice(file.importSite(index), `${title} is not modelled, so what it wires is not checked`);
    });
  }
  return [...titles];
}

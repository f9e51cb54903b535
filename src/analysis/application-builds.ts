import { memoize } from "../base/memoize.js";
import type { Container } from "../containers/container.js";
import type { NameUse } from "../facts/file-facts.js";
import type { SourceFile } from "../interpreter/files/source-file.js";
import type { Sources } from "../interpreter/files/sources.js";
import type { Application } from "../rules/context.js";
import type { Build } from "../toolchain/build.js";
import { differingTraits } from "../toolchain/candidates.js";
import type { Settings } from "../toolchain/derive.js";
import type { Toolchain } from "../toolchain/toolchain.js";
import type { BuiltApplication, OtherBuild } from "./other-builds.js";

export interface BuildSearch {
  container: Container;
  sources: Sources;
  toolchain: Toolchain;
}

/** `builtFrom` is the file whose build the application has. It is the entry point, where there is one. */
export type ReadApplication = Application & { builtFrom: string };

/** The traits that matter only to an import whose name is used in one way. */
const NEEDED_USE: Partial<Record<keyof Build, NameUse>> = {
  seesThroughNullable: "nullable-metadata",
  keepsImports: "none",
};

/** Adds what is known of the build. `underAlternative` reads the application again, under another. */
export function withBuilds(
  search: BuildSearch,
  application: ReadApplication,
  underAlternative: (index: number) => Application | undefined,
): BuiltApplication {
  const { builtFrom } = application;
  const { likeliest, alternatives, isAssumed } = search.toolchain.application(builtFrom);
  const buildUnder = (settings: Settings): Build => buildsUnder(search, settings, builtFrom)(builtFrom);
  const build = buildUnder(likeliest);
  const otherBuilds = alternatives.flatMap(({ settings, ifLikeliest, ifThis }, index): OtherBuild[] => {
    const other = buildUnder(settings);
    if (differingTraits(build, other).length === 0) return [];
    const read = (): Application | undefined => {
      const found = underAlternative(index);
      const losesMetadata = build.emitsMetadata && !other.emitsMetadata;
      return found && losesMetadata && needsMetadata(application, found) ? undefined : found;
    };
    const mayAddFaults = (): boolean => mayLoadDifferently([build, other], builtFrom, search.sources);
    return [{ ifLikeliest, ifThis, read, mayAddFaults }];
  });
  return { ...application, build: isAssumed ? `${build.description} (assumed)` : build.description, otherBuilds };
}

/** Gives each file's build, as the container sees it. */
export function buildsUnder(
  { container, toolchain }: BuildSearch,
  settings: Settings,
  entry: string,
): (file: string) => Build {
  const buildOf = toolchain.buildsUnder(settings, entry);
  const adjusted = new Map<Build, Build>();
  return (file) => {
    const build = buildOf(file);
    return memoize(adjusted, build, () => container.adjustBuild?.(build) ?? build);
  };
}

/** Whether loading an entry point may go differently under two builds. It spares most projects a second analysis. */
function mayLoadDifferently(builds: [Build, Build], entry: string, sources: Sources): boolean {
  const files = sources.withImports([entry]);
  const hasUse = (use: NameUse): boolean =>
    files.some((file) => [...file.imported.values()].some((name) => name.use === use && !name.typeOnly));
  const matters = differingTraits(...builds).some((trait) => !NEEDED_USE[trait] || hasUse(NEEDED_USE[trait]));
  return matters && hasImportCycle(files, sources);
}

/** Takes away the files that nothing imports, until none is left or only cycles are. */
function hasImportCycle(files: SourceFile[], sources: Sources): boolean {
  const importers = new Map(files.map((file) => [file, 0]));
  for (const imported of files.flatMap((file) => sources.importsOf(file)))
    importers.set(imported, importers.get(imported)! + 1);
  const free = files.filter((file) => importers.get(file) === 0);
  for (const file of free) {
    for (const imported of sources.importsOf(file)) {
      importers.set(imported, importers.get(imported)! - 1);
      if (importers.get(imported) === 0) free.push(imported);
    }
  }
  return free.length < files.length;
}

/** A project whose injections need emitted types is not built without them, since it would never have started. */
function needsMetadata(withMetadata: Application, without: Application): boolean {
  const count = ({ components }: Application): number =>
    components.flatMap(({ injections }) => injections).filter(({ to }) => to).length;
  return count(without) < count(withMetadata);
}

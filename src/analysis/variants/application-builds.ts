import { memoize } from "../../base/memoize.js";
import type { Container } from "../../containers/container.js";
import type { Sources } from "../../interpreter/files/sources.js";
import { closingImports } from "../../interpreter/files/closing-imports.js";
import type { Application } from "../../rules/context.js";
import type { Build } from "../../toolchain/build.js";
import { differingTraits } from "../../toolchain/candidates.js";
import type { Settings } from "../../toolchain/derive.js";
import type { Toolchain } from "../../toolchain/toolchain.js";
import type { BuiltApplication, OtherBuild } from "./other-builds.js";

export interface BuildSearch {
  container: Container;
  sources: Sources;
  toolchain: Toolchain;
}

/** `builtFrom` is the file whose build the application has. It is the entry point, where there is one. */
export type ReadApplication = Application & { builtFrom: string };

/** Adds what is known of the build. `underAlternative` reads the application again, under another build. */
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
    const mayAddFaults = (): boolean => mayFailToLoad(search, builtFrom, likeliest, settings);
    return [{ ifLikeliest, ifThis, read, mayAddFaults }];
  });
  return {
    ...application,
    build: isAssumed ? build.description.replace(/\)$/, ", assumed)") : build.description,
    otherBuilds,
  };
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

/** Whether the other build can make an early read, or make one throw, that the likeliest build does not. */
function mayFailToLoad(search: BuildSearch, entry: string, likeliest: Settings, other: Settings): boolean {
  const { sources } = search;
  const [usualBuilds, otherBuilds] = [buildsUnder(search, likeliest, entry), buildsUnder(search, other, entry)];
  const closing = closingImports(sources.file(entry), otherBuilds, sources);
  if (closing.size === 0) return false;
  const [usual, build] = [usualBuilds(entry), otherBuilds(entry)];
  const readsMore = (["emitsMetadata", "seesThroughNullable"] as const).some((trait) => build[trait] && !usual[trait]);
  if (readsMore || (build.earlyImport === "throws" && usual.earlyImport !== "throws")) return true;
  const known = closingImports(sources.file(entry), usualBuilds, sources);
  return [...closing].some((each) => !known.has(each));
}

/** A project whose injections need emitted types is not built without them, since it would never have started. */
function needsMetadata(withMetadata: Application, without: Application): boolean {
  const count = ({ components }: Application): number =>
    components.flatMap(({ injections }) => injections).filter(({ to }) => to).length;
  return count(without) < count(withMetadata);
}

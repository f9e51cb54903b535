import { Branches } from "../../interpreter/branches.js";
import { closingImports, closingOnlyIn, type ClosingImport } from "../../interpreter/files/closing-imports.js";
import type { SourceFile } from "../../interpreter/files/source-file.js";
import type { RuleContext } from "../../rules/context.js";
import type { Build } from "../../toolchain/build.js";
import { differingTraits, type Alternative } from "../../toolchain/candidates.js";
import type { Reading, Variant } from "./variant.js";

/** Another way in which the project's files allow an application to be built. */
export interface OtherBuild extends Omit<Alternative, "settings"> {
  changes: Partial<Variant>;
  losesMetadata: boolean;
  /** False if this build cannot leave a name unset where the likeliest does not. */
  mayAddFaults(): boolean;
}

/** For the user, such as "tsc 5 (CommonJS)". */
export function describeBuild({ loader, variant }: Reading): string {
  const { file } = variant.entry;
  const { description } = loader.buildsIn(variant)(file);
  return loader.toolchain.application(file.path).isAssumed ? description.replace(/\)$/, ", assumed)") : description;
}

/** For `--debug`: why an application is taken to be built as it is, and how else it may be. */
export function describeEvidence({ loader, variant: { entry, build } }: Reading): string {
  const { alternatives } = loader.toolchain.application(entry.file.path);
  return [
    `build evidence: ${build.setup.evidence ?? "the config"}`,
    build.tsconfig.file ?? "no tsconfig",
    `TypeScript ${build.typescript ?? "of an unknown version"}`,
    ...Object.keys(build.overrides).map((key) => `build.${key} in the config`),
    ...alternatives.map(({ ifThis: { data } }) => `it may be that ${data.condition}`),
  ].join("; ");
}

export function otherBuilds(reading: Reading): OtherBuild[] {
  const { loader, variant } = reading;
  const { file } = variant.entry;
  const usual = loader.buildsIn(variant)(file);
  return loader.toolchain.application(file.path).alternatives.flatMap(({ settings: build, ifLikeliest, ifThis }) => {
    const buildOf = loader.buildsIn({ ...variant, build });
    const other = buildOf(file);
    if (differingTraits(usual, other).length === 0) return [];
    return {
      changes: { build, arms: new Branches() },
      ifLikeliest,
      ifThis,
      losesMetadata: usual.emitsMetadata && !other.emitsMetadata,
      mayAddFaults: () => mayFailToLoad(reading, buildOf),
    };
  });
}

/** Whether the other build can make an early read, or make one throw, that the reading's own build does not. */
function mayFailToLoad({ loader, variant }: Reading, otherBuildOf: (file: SourceFile) => Build): boolean {
  const { file } = variant.entry;
  const closingUnder = (buildOf: (file: SourceFile) => Build): ClosingImport[] =>
    closingImports(file, buildOf, loader.sources, new Map(), loader.imports.belowRings);
  const closing = closingUnder(otherBuildOf);
  if (closing.length === 0) return false;
  const usualBuildOf = loader.buildsIn(variant);
  const [usual, other] = [usualBuildOf(file), otherBuildOf(file)];
  const readsMore = (["emitsMetadata", "seesThroughNullable"] as const).some((trait) => other[trait] && !usual[trait]);
  if (readsMore || (other.earlyImport === "throws" && usual.earlyImport !== "throws")) return true;
  return closingOnlyIn(closing, closingUnder(usualBuildOf)).length > 0;
}

/** A project whose injections need emitted types is not built without them, since it would never have started. */
export function needsMetadata(withMetadata: RuleContext, without: RuleContext): boolean {
  const count = ({ application }: RuleContext): number =>
    application.components.flatMap(({ injections }) => injections).filter(({ to }) => to).length;
  return count(without) < count(withMetadata);
}

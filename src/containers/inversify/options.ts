import { dirname } from "node:path";
import { memoize } from "../../base/memoize.js";
import type { ReaderContext } from "../container.js";
import { configuredVersion, versionOptions } from "../version.js";

export const optionsSchema = versionOptions("Inversify", 6);

export const USUAL_VERSION = 6;

/** Gives the major version that a file is written for. Older ones plan as 6 does. */
export function versionFinder({ options, project, program }: ReaderContext): (file: string) => number {
  const configured = configuredVersion(optionsSchema, options);
  const declared = new Map<string, number | undefined>();
  const declaredFor = (file: string): number | undefined =>
    memoize(declared, dirname(file), () => project.packages.majorVersion("inversify", dirname(file)));
  let shared: number | undefined;
  // In a monorepo, one package may depend on Inversify and re-export it to the others.
  const declaredElsewhere = (): number | undefined => {
    for (const { source } of shared === undefined ? program.files : []) shared ??= declaredFor(source.path);
    return shared;
  };
  return (file) => Math.max(6, configured ?? declaredFor(file) ?? declaredElsewhere() ?? USUAL_VERSION);
}

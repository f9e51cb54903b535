import { dirname } from "node:path";
import type { Assumption } from "../../base/caveat.js";
import { memoize } from "../../base/memoize.js";
import type { Phase } from "../../creation/observation.js";
import type { ReaderContext } from "../container.js";
import { configuredVersion, onDemand, versionOptions } from "../kit/index.js";

export const optionsSchema = versionOptions("Inversify", 5);

export const USUAL_VERSION = 6;

export interface Version {
  version: number;
  /** Set if nothing says what the version is. */
  versionGuess?: Assumption;
  /** Whether a parameter with a default value is injected by its type, as from 6.1. Undefined if that is not known. */
  injectsDefaults?: boolean;
  /** Whether the container waits for an async hook or callback, as from 6. */
  awaitsHooks: Phase["awaits"];
}

const GUESSED: Version = {
  version: USUAL_VERSION,
  awaitsHooks: "perhaps",
  versionGuess: onDemand("guessed-version", undefined, { container: "Inversify", key: "inversify", version: "6" }),
};

/** Gives the major version that a file is written for. Older ones plan as 6 does. */
export function versionFinder({ options, project, program }: ReaderContext): (file: string) => Version {
  const configured = configuredVersion(optionsSchema, options);
  const declared = new Map<string, number | undefined>();
  const declaredFor = (file: string): number | undefined =>
    memoize(declared, dirname(file), () => {
      const { packages } = project;
      // Theia passes Inversify on to its extensions: version 6 from Theia 1.38.
      const throughTheia = (): number | undefined =>
        packages.declaredRange("@theia/core", dirname(file)) &&
        (packages.isAtLeast("@theia/core", dirname(file), "1.38.0") === false ? 5 : 6);
      return packages.majorVersion("inversify", dirname(file)) ?? throughTheia();
    });
  let shared: number | undefined;
  let searched = 0;
  // In a monorepo, one package may depend on Inversify and re-export it to the others.
  const declaredElsewhere = (): number | undefined => {
    const files = shared === undefined ? program.files.slice(searched) : [];
    for (const { source } of files) shared ??= declaredFor(source.path);
    searched += files.length;
    return shared;
  };
  return (file) => {
    const major = configured ?? declaredFor(file) ?? declaredElsewhere();
    if (major === undefined) return GUESSED;
    const injectsDefaults = major === 6 ? project.packages.isAtLeast("inversify", dirname(file), "6.1.0") : major > 6;
    return { version: Math.max(6, major), injectsDefaults, awaitsHooks: major >= 6 ? "surely" : undefined };
  };
}

import type { Assumption } from "../../base/caveat.js";
import type { FixContext } from "../container.js";
import { configuredVersion, onDemand, versionOptions } from "../kit/index.js";
import { CORE_PACKAGES } from "./annotations.js";

export const optionsSchema = versionOptions("Midway", 3);

const USUAL_VERSION = 3;

function statedVersion({ options, project, directory }: FixContext): number | undefined {
  const declared = CORE_PACKAGES.map((name) => project.packages.majorVersion(name, directory));
  return configuredVersion(optionsSchema, options) ?? declared.find((major) => major !== undefined);
}

export function versionOf(context: FixContext): number {
  return statedVersion(context) ?? USUAL_VERSION;
}

/** Set if nothing says what the version is. Versions 3 and 4 survive different cycles. */
export function versionGuess(context: FixContext): Assumption | undefined {
  const data = { container: "Midway", key: "midway", version: String(USUAL_VERSION) };
  return statedVersion(context) === undefined ? onDemand("guessed-version", undefined, data) : undefined;
}

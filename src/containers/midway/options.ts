import type { DeferralContext } from "../deferral.js";
import { configuredVersion, versionOptions } from "../version.js";

export const optionsSchema = versionOptions("Midway", 3);

const USUAL_VERSION = 3;

export function versionOf({ options, project, directory }: DeferralContext): number {
  return (
    configuredVersion(optionsSchema, options) ??
    project.packages.majorVersion("@midwayjs/core", directory) ??
    USUAL_VERSION
  );
}

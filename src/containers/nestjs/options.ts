import type { ReaderContext } from "../container.js";
import { configuredVersion, versionOptions } from "../kit/index.js";

export const optionsSchema = versionOptions("NestJS", 8);

const USUAL_VERSION = 11;

export function versionOf({ options, project, directory }: ReaderContext): number {
  return (
    configuredVersion(optionsSchema, options) ??
    project.packages.majorVersion("@nestjs/core", directory) ??
    project.packages.majorVersion("@nestjs/common", directory) ??
    USUAL_VERSION
  );
}

import * as v from "valibot";
import { described } from "../../config/schema.js";
import type { ReaderContext } from "../container.js";

export const optionsSchema = v.strictObject({
  version: described(
    v.pipe(v.number(), v.integer(), v.minValue(8)),
    "NestJS's major version. By default it is read from package.json.",
  ),
});

const USUAL_VERSION = 11;

export function versionOf({ options, project, directory }: ReaderContext): number {
  return (
    v.parse(optionsSchema, options ?? {}).version ??
    project.packages.majorVersion("@nestjs/core", directory) ??
    project.packages.majorVersion("@nestjs/common", directory) ??
    USUAL_VERSION
  );
}

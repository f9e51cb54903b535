import * as v from "valibot";
import { described } from "../../config/schema.js";
import type { ReaderContext } from "../container.js";

export const optionsSchema = v.strictObject({
  version: described(
    v.pipe(v.number(), v.integer(), v.minValue(3)),
    "Midway's major version. By default it is read from package.json.",
  ),
});

const USUAL_VERSION = 3;

export function versionOf({
  options,
  project,
  directory,
}: Pick<ReaderContext, "options" | "project" | "directory">): number {
  return (
    v.parse(optionsSchema, options ?? {}).version ??
    project.packages.majorVersion("@midwayjs/core", directory) ??
    USUAL_VERSION
  );
}

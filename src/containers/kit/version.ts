import * as v from "valibot";
import { described } from "../../config/schema.js";

type VersionOptions = v.GenericSchema<{ version?: number }>;

/** The config section of a container whose only option is its major version. */
export function versionOptions(title: string, oldest: number): VersionOptions {
  return v.strictObject({
    version: described(
      v.pipe(v.number(), v.integer(), v.minValue(oldest)),
      `${title}'s major version. By default it is read from the install, the lock file or package.json.`,
    ),
  });
}

export function configuredVersion(schema: VersionOptions, options: unknown): number | undefined {
  return v.parse(schema, options ?? {}).version;
}

import * as v from "valibot";
import { packageModelSchema } from "../packages/schema.js";
import { buildSchema } from "./build.js";

/** A container's section of the config: the container's name, and the section's schema. */
export interface ConfigSection {
  name: string;
  options?: v.GenericSchema;
}

/** A rule, as the config's schema describes it. */
interface ConfigRule {
  name: string;
  summary: string;
}

export function described<T extends v.GenericSchema>(
  schema: T,
  description: string,
): v.OptionalSchema<v.SchemaWithPipe<readonly [T, v.DescriptionAction<v.InferOutput<T>, string>]>, undefined> {
  return v.optional(v.pipe(schema, v.description(description)));
}

const levelSchema = v.picklist(["error", "warning", "info", "off"]);
const globsSchema = v.array(v.pipe(v.string(), v.nonEmpty()));

const sharedSchema = v.strictObject({
  $schema: described(v.string(), "The JSON schema, for completion in editors."),
  container: described(v.string(), "The container whose rules apply. By default it is found from the imports."),
  entries: described(v.array(v.string()), "The files that start an application, relative to the config file."),
  include: described(
    globsSchema,
    "Globs or folders, relative to the config file. Only these files, and what they import, are checked.",
  ),
  exclude: described(
    globsSchema,
    "Globs or folders, relative to the config file. These files are read only if imported, and what lies wholly in them is not reported.",
  ),
  tests: described(v.boolean(), "Whether the containers that specs build are checked too."),
  build: described(buildSchema, "Overrides what is read from the project's own settings."),
  packages: described(
    v.array(packageModelSchema),
    "Your own models of packages. Their facts come before the built-in ones.",
  ),
});

type RuleLevels = Partial<Record<string, v.InferOutput<typeof levelSchema>>>;

/** The shared keys, and a section under each container's name. */
export type Config = v.InferOutput<typeof sharedSchema> & {
  rules?: RuleLevels;
  containerPackages?: Record<string, string>;
} & Record<string, unknown>;

export type ConfigSchema = v.GenericSchema<unknown, Config>;

export function configSchema(sections: readonly ConfigSection[], rules: readonly ConfigRule[]): ConfigSchema {
  const names = sections.map(({ name }) => name);
  const levels = rules.map(({ name, summary }) => [name, described(levelSchema, summary)] as const);
  const own = sections.flatMap(({ name, options }) => (options ? [[name, v.optional(options)] as const] : []));
  return v.strictObject({
    ...sharedSchema.entries,
    container: described(v.picklist(names), v.getDescription(sharedSchema.entries.container.wrapped) ?? ""),
    containerPackages: described(
      v.record(v.string(), v.picklist(names)),
      "By package or import path: the container that it is a fork of, re-exports, or behaves like.",
    ),
    rules: described(
      v.strictObject(Object.fromEntries(levels)),
      "By a rule's name: the severity of its findings, as error, warning, info or off.",
    ),
    ...Object.fromEntries(own),
  });
}

import * as v from "valibot";

/** What the config knows of a container: its name, and the schema of the section under that name. */
export interface ConfigSection {
  name: string;
  options?: v.GenericSchema;
}

export function described<T extends v.GenericSchema>(
  schema: T,
  description: string,
): v.OptionalSchema<v.SchemaWithPipe<readonly [T, v.DescriptionAction<v.InferOutput<T>, string>]>, undefined> {
  return v.optional(v.pipe(schema, v.description(description)));
}

const buildSchema = v.strictObject({
  compiler: described(v.picklist(["tsc", "swc"]), "What compiles the application."),
  modules: described(v.picklist(["commonjs", "esm"]), "The module system that the compiled files use."),
  emitDecoratorMetadata: described(v.boolean(), "Whether the compiler emits the types of decorated members."),
});

const sharedSchema = v.strictObject({
  $schema: described(v.string(), "The JSON schema, for completion in editors."),
  container: described(v.string(), "The container whose rules apply. By default it is found from the imports."),
  entries: described(v.array(v.string()), "The files that start an application, relative to the config file."),
  build: described(buildSchema, "Overrides what is read from tsconfig.json, package.json and .swcrc."),
});

export type BuildOverrides = v.InferOutput<typeof buildSchema>;

/** The shared keys, and a section under each container's name. */
export type Config = v.InferOutput<typeof sharedSchema> & Record<string, unknown>;

export function configSchema(sections: readonly ConfigSection[]): v.GenericSchema<unknown, Config> {
  const names = sections.map(({ name }) => name);
  const own = sections.flatMap(({ name, options }) => (options ? [[name, v.optional(options)] as const] : []));
  return v.strictObject({
    ...sharedSchema.entries,
    container: described(v.picklist(names), v.getDescription(sharedSchema.entries.container.wrapped) ?? ""),
    ...Object.fromEntries(own),
  });
}

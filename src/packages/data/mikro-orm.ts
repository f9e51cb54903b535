import type { PackageModel } from "../schema.js";

const RELATIONS = ["OneToOne", "ManyToOne", "OneToMany", "ManyToMany"];

export const mikroOrm: PackageModel = {
  name: "@mikro-orm/core",
  versions: { from: 5, to: 7 },
  arguments: [
    {
      names: ["Enum"],
      at: ["0.items"],
      ifUndefined: "misbehaves",
      effect: "The property has no enum values.",
      advice: "Give the values as a function: `items: () => {name}`.",
      source: "decorators/Enum.js",
    },
    {
      names: ["Property", "PrimaryKey"],
      at: ["0.type"],
      ifUndefined: "misbehaves",
      effect: "The property falls back to its emitted type, so its values are read and written without `{name}`.",
      source: "metadata/ReflectMetadataProvider.js",
    },
  ],
  emittedTypes: [
    {
      names: ["OneToOne", "ManyToOne"],
      unlessGiven: ["0"],
      ifUndefined: "misbehaves",
      effect:
        "Unless the metadata comes from ts-morph, MikroORM cannot tell the target, and throws when it discovers the entity.",
      advice: "Name the target: `{callee}(() => {name})`.",
      source: "metadata/ReflectMetadataProvider.js",
    },
  ],
  advice: [
    {
      on: "emitted-type",
      names: RELATIONS,
      text: "Write the property's type as `Rel<{name}>`, with `Rel` imported as a type from `@mikro-orm/core`.",
      typeWrapper: "Rel",
      source: "typings.d.ts",
    },
  ],
};

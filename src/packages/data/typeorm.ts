import type { PackageModel } from "../schema.js";

const COLUMNS = ["Column", "PrimaryColumn"];

export const typeorm: PackageModel = {
  name: "typeorm",
  versions: { to: 1 },
  arguments: [
    {
      names: COLUMNS,
      at: ["0.enum", "1.enum"],
      ifUndefined: "misbehaves",
      effect: "The column has no enum values: it accepts any text, or the driver rejects the entity when it connects.",
      scenario: "nestjs/typeorm-enum-from-partner-entity",
      source: "metadata/ColumnMetadata.js",
    },
    {
      names: COLUMNS,
      at: ["0.transformer", "1.transformer"],
      ifUndefined: "misbehaves",
      effect: "The column's values are read and written without the transformer.",
      source: "metadata/ColumnMetadata.js",
    },
    {
      names: [...COLUMNS, "Entity", "Index", "Unique", "JoinColumn", "JoinTable"],
      ifUndefined: "misbehaves",
      effect: "The mapping lacks what `{name}` would have given.",
      source: "decorator",
    },
  ],
  advice: [
    {
      on: "emitted-type",
      names: ["OneToOne", "ManyToOne", "OneToMany", "ManyToMany", "TreeParent"],
      text: "Write the property's type as `Relation<{name}>`, with `Relation` imported as a type from `typeorm`.",
      typeWrapper: "Relation",
      scenario: "nestjs/typeorm-entities-under-swc-mended",
      source: "common/RelationType.d.ts",
    },
  ],
};

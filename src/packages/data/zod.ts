import type { PackageModel } from "../schema.js";

/** The functions are reached as exports, or as members of `z` or of the default export. */
const named = (...names: string[]): string[] => names.flatMap((name) => [name, `z.${name}`, `default.${name}`]);

export const zod: PackageModel = {
  name: "zod",
  versions: { from: 3, to: 4 },
  arguments: [
    {
      names: named("enum", "nativeEnum"),
      at: ["0"],
      ifUndefined: "misbehaves",
      effect: "The schema throws a TypeError, as it is built or when it parses a value.",
      source: "v4/classic/schemas.js",
    },
    {
      names: named("object", "object().extend", "array", "union"),
      at: ["0", "0.*"],
      ifUndefined: "misbehaves",
      effect: "The schema throws when it parses a value that reaches this part.",
      advice: "Read the schema later: `z.lazy(() => {name})`.",
      source: "v4/classic/schemas.js",
    },
  ],
};

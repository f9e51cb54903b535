import type { PackageModel } from "../schema.js";

export const mappedTypes: PackageModel = {
  name: "@nestjs/mapped-types",
  versions: { from: 1, to: 12 },
  arguments: [
    {
      names: ["PickType", "OmitType"],
      at: ["0"],
      ifUndefined: "misbehaves",
      effect: "`{callee}` swallows the error, and the class that it makes has none of the validators of `{name}`.",
      scenario: "nestjs/mapped-pick-type-of-class-still-loading",
      source: "dist/type-helpers.utils.js",
    },
    {
      names: ["PartialType"],
      at: ["0"],
      ifUndefined: "throws",
      scenario: "nestjs/mapped-partial-type-of-class-still-loading",
      source: "dist/partial-type.helper.js",
    },
    { names: ["IntersectionType"], at: ["*"], ifUndefined: "throws", source: "dist/intersection-type.helper.js" },
  ],
};

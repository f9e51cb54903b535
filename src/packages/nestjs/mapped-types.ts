import type { PackageModel } from "../schema.js";

export const mappedTypes: PackageModel = {
  name: "@nestjs/mapped-types",
  versions: { from: 1, to: 12 },
  arguments: [
    {
      names: ["PickType", "OmitType", "PartialType"],
      at: ["0"],
      ifUndefined: "throws",
      source: "dist/type-helpers.utils.js",
    },
    { names: ["IntersectionType"], at: ["*"], ifUndefined: "throws", source: "dist/intersection-type.helper.js" },
  ],
};

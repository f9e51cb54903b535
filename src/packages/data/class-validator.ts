import type { PackageModel } from "../schema.js";

export const classValidator: PackageModel = {
  name: "class-validator",
  versions: { to: "0.15" },
  arguments: [
    {
      names: ["IsEnum"],
      at: ["0"],
      ifUndefined: "throws",
      effect: '`@IsEnum` throws "TypeError: Cannot convert undefined or null to object".',
      versions: { from: "0.14" },
      scenario: "nestjs/is-enum-of-enum-still-loading",
      source: "cjs/decorator/typechecker/IsEnum.js",
    },
    {
      names: [
        "IsEnum",
        "IsIn",
        "Min",
        "Max",
        "MinLength",
        "MaxLength",
        "Length",
        "Matches",
        "ArrayMinSize",
        "ArrayMaxSize",
        "Validate",
      ],
      ifUndefined: "misbehaves",
      effect: "`{callee}` gets undefined, so the property is not validated as was meant.",
      source: "cjs/decorator",
    },
  ],
};

import type { PackageModel } from "../schema.js";

export const classValidator: PackageModel = {
  name: "class-validator",
  versions: { to: 0 },
  arguments: [
    {
      names: ["IsEnum"],
      at: ["0"],
      ifUndefined: "misbehaves",
      effect: "`{callee}` throws a TypeError, as the file loads or in older releases on each validation.",
      source: "cjs/decorator/typechecker/IsEnum.js",
    },
    {
      names: [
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

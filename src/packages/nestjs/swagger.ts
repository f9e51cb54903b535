import type { PackageModel } from "../schema.js";

const PROPERTIES = ["ApiProperty", "ApiPropertyOptional", "ApiResponseProperty"];

export const swagger: PackageModel = {
  name: "@nestjs/swagger",
  versions: { from: 4, to: 12 },
  arguments: [
    {
      names: ["refs", "ApiQuery", "ApiParam", "ApiBody", "ApiResponse"],
      at: ["0"],
      ifUndefined: "throws",
      source: "dist/decorators",
    },
    {
      names: ["PickType", "OmitType", "PartialType"],
      at: ["0"],
      ifUndefined: "throws",
      scenario: "nestjs/pick-type-of-class-still-loading",
      source: "dist/type-helpers",
    },
    {
      names: ["IntersectionType"],
      at: ["*"],
      ifUndefined: "throws",
      source: "dist/type-helpers/intersection-type.helper.js",
    },
    {
      names: ["getSchemaPath"],
      at: ["*"],
      ifUndefined: "misbehaves",
      effect: "The API document refers to a schema that does not exist.",
      source: "dist/utils/get-schema-path.util.js",
    },
    {
      names: PROPERTIES,
      at: ["0.type", "0.type.*"],
      ifUndefined: "misbehaves",
      effect: "The property's type is wrong in the API document, or `SwaggerModule.createDocument` throws.",
      advice: "Give the type as a function: `type: () => {name}`.",
      source: "dist/services/schema-object-factory.js",
    },
    {
      names: [
        ...PROPERTIES,
        "ApiOperation",
        "ApiQuery",
        "ApiParam",
        "ApiBody",
        "ApiResponse",
        "ApiOkResponse",
        "ApiCreatedResponse",
      ],
      ifUndefined: "misbehaves",
      effect: "The API document lacks what `{name}` would have given.",
      scenario: "nestjs/undefined-description-handed-to-swagger",
      source: "dist/decorators",
    },
  ],
  emittedTypes: [
    {
      names: PROPERTIES,
      unlessGiven: ["0.type", "0.enum", "0.oneOf", "0.anyOf", "0.allOf"],
      ifUndefined: "misbehaves",
      effect:
        '`SwaggerModule.createDocument` throws "A circular dependency has been detected" if a route uses this class, unless the Nest CLI\'s plug-in supplies the type.',
      advice: "Give the type as a function: `{callee}({ type: () => {name} })`.",
      scenario: "nestjs/swagger-4-property-type-still-loading",
      source: "dist/services/schema-object-factory.js",
    },
  ],
};

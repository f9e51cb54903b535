import type { PackageModel } from "../schema.js";

const tokens = [{ names: ["CONTEXT"], forms: ["@nestjs/core#REQUEST"], source: "dist/tokens.js" }];

export const earlyGraphql: PackageModel = { name: "@nestjs/graphql", versions: { from: 6, to: 9 }, tokens };

export const graphql: PackageModel = {
  name: "@nestjs/graphql",
  versions: { from: 10, to: 14 },
  tokens,
  modules: [
    {
      names: ["GraphQLModule", "GraphQLModule.forRoot", "GraphQLModule.forRootAsync"],
      provides: [
        "GraphQLTypesLoader",
        "GraphQLAstExplorer",
        "GraphQLSchemaHost",
        "ResolverDecoratorHost",
        { token: "GraphQLFederationFactory", waitsForOptions: true },
        { token: "GraphQLFactory", waitsForOptions: true, isPrivate: true },
        { token: "AbstractGraphQLDriver", waitsForOptions: true, isPrivate: true },
        { token: "GraphQLSchemaFactory", isPrivate: true },
      ],
      isComplete: true,
      scenario: "nestjs/graphql-options-inject-graphql-factory",
      source: "dist/graphql.module.js",
    },
    {
      names: ["GraphQLSchemaBuilderModule"],
      provides: ["GraphQLSchemaFactory", "FileSystemHelper"],
      isComplete: true,
      source: "dist/schema-builder/schema-builder.module.js",
    },
  ],
  arguments: [
    {
      names: ["PickType", "OmitType", "PartialType"],
      at: ["0"],
      ifUndefined: "throws",
      scenario: "nestjs/graphql-omit-type-of-class-still-loading",
      source: "dist/type-helpers",
    },
    {
      names: ["IntersectionType"],
      at: ["0", "1"],
      ifUndefined: "throws",
      source: "dist/type-helpers/intersection-type.helper.js",
    },
    {
      names: ["ObjectType", "InterfaceType"],
      at: ["0.implements", "0.implements.*", "1.implements", "1.implements.*"],
      ifUndefined: "misbehaves",
      effect: "The type does not implement `{name}` in the schema, if the schema can be built at all.",
      advice: "Give the interfaces as a function: `implements: () => [{name}]`.",
      source: "dist/schema-builder/factories/object-type-definition.factory.js",
    },
    {
      names: ["Resolver"],
      at: ["0"],
      ifUndefined: "misbehaves",
      advice: "Give the type as a function: `@Resolver(() => {name})`.",
      source: "dist/decorators/resolver.decorator.js",
    },
  ],
  emittedTypes: [
    {
      names: ["Field"],
      unlessGiven: ["0"],
      ifUndefined: "misbehaves",
      effect:
        'Building a schema with this type throws "Undefined type error", unless the Nest CLI\'s plug-in supplies the type.',
      advice: "Give the type as a function: `@Field(() => {name})`.",
      scenario: "nestjs/graphql-field-type-still-loading",
      source: "dist/utils/reflection.utilts.js",
    },
  ],
};

import type { PackageModel } from "../schema.js";

const connection = { call: "getConnectionToken", with: ["1"] };

export const mongoose: PackageModel = {
  name: "@nestjs/mongoose",
  versions: { from: 9, to: 12 },
  tokens: [
    {
      names: ["InjectModel", "getModelToken"],
      forms: ["'{0}Model'"],
      versions: { to: "9.0" },
      scenario: "nestjs/mongoose-9-0-model-on-named-connection",
    },
    {
      names: ["InjectModel", "getModelToken"],
      forms: ["'{1}Connection/{0}Model'", "'{0}Model'"],
      scenario: "nestjs/mongoose-options-need-model",
      source: "dist/common/mongoose.utils.js",
    },
    {
      names: ["InjectConnection", "getConnectionToken"],
      forms: ["'{0}Connection'", "'DatabaseConnection'"],
      defaultName: "DatabaseConnection",
      scenario: "nestjs/mongoose-schema-factory-needs-other-model",
      source: "dist/common/mongoose.utils.js",
    },
  ],
  modules: [
    { names: ["MongooseModule"], isComplete: true, source: "dist/mongoose.module.js" },
    {
      names: ["MongooseModule.forRoot"],
      provides: [{ token: { call: "getConnectionToken", with: ["1.connectionName"] } }],
      isGlobal: true,
      isComplete: true,
      source: "dist/mongoose-core.module.js",
    },
    {
      names: ["MongooseModule.forRootAsync"],
      provides: [{ token: { call: "getConnectionToken", with: ["0.connectionName"] }, waitsForOptions: true }],
      isGlobal: true,
      isComplete: true,
      scenario: "nestjs/mongoose-options-need-model",
      source: "dist/mongoose-core.module.js",
    },
    {
      names: ["MongooseModule.forFeature", "MongooseModule.forFeatureAsync"],
      provides: [
        {
          token: { call: "getModelToken", with: ["0.*.name", "1"] },
          isOptions: true,
          needs: [connection],
          requiresNeeds: true,
        },
        { token: { call: "getModelToken", with: ["0.*.discriminators.*.name", "1"] }, needs: [connection] },
      ],
      isComplete: true,
      scenario: "nestjs/mongoose-schema-factory-needs-its-model",
      source: "dist/mongoose.providers.js",
    },
  ],
  arguments: [
    {
      names: ["InjectModel"],
      at: ["0"],
      ifUndefined: "fails-at-start",
      effect: '`{callee}` asks for "undefinedModel", so NestJS refuses to start: "Nest can\'t resolve dependencies".',
      scenario: "nestjs/mongoose-model-name-still-loading",
      source: "dist/common/mongoose.utils.js",
    },
    {
      names: ["Prop"],
      at: ["0.ref", "0.type.*.ref", "0.*.ref"],
      ifUndefined: "misbehaves",
      effect: "The path has no `ref`, so `populate` leaves its ids as they are.",
      advice: "Give `ref` as a string, the model's name, or as a function: `ref: () => {name}`.",
      source: "dist/factories/definitions.factory.js",
    },
    {
      names: ["Prop"],
      at: ["0.enum"],
      ifUndefined: "misbehaves",
      effect: "The path has no `enum`, so it accepts any value.",
      source: "dist/factories/definitions.factory.js",
    },
    {
      names: ["SchemaFactory.createForClass"],
      at: ["0"],
      ifUndefined: "throws",
      source: "dist/factories/definitions.factory.js",
    },
  ],
  emittedTypes: [
    {
      names: ["Prop"],
      unlessGiven: ["0.type", "0.0"],
      ifUndefined: "throws",
      effect: '`@Prop` throws "Cannot determine a type for the field".',
      advice:
        'For a reference, write `@Prop({ type: Schema.Types.ObjectId, ref: "{name}" })`. For a nested document, move `{name}` to a file of its own.',
      scenario: "nestjs/mongoose-prop-type-still-loading",
      source: "dist/decorators/prop.decorator.js",
    },
  ],
  advice: [
    {
      on: "early-read",
      names: ["Prop"],
      text: 'If this is a `ref`, give it as a string: `ref: "{name}"`. Otherwise move `{name}` to a file of its own.',
      scenario: "nestjs/mongoose-schemas-read-each-others-name-mended",
      source: "dist/factories/definitions.factory.js",
    },
  ],
};

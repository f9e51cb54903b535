import type { PackageModel } from "../schema.js";

export const sequelize: PackageModel = {
  name: "@nestjs/sequelize",
  versions: { from: 9, to: 12 },
  tokens: [
    {
      names: ["InjectModel", "getModelToken"],
      forms: ["'{1}_{0}Repository'", "'{0}Repository'"],
      defaultName: "default",
      source: "dist/common/sequelize.utils.js",
    },
    {
      names: ["InjectConnection", "getConnectionToken"],
      forms: ["'{0}Connection'", "sequelize-typescript#Sequelize"],
      defaultName: "default",
      source: "dist/common/sequelize.utils.js",
    },
  ],
  modules: [
    { names: ["SequelizeModule"], isComplete: true, source: "dist/sequelize.module.js" },
    {
      names: ["SequelizeModule.forRoot", "SequelizeModule.forRootAsync"],
      provides: [{ token: { call: "getConnectionToken", with: ["0.name"] }, waitsForOptions: true }],
      isGlobal: true,
      isComplete: true,
      scenario: "nestjs/sequelize-options-need-model",
      source: "dist/sequelize-core.module.js",
    },
    {
      names: ["SequelizeModule.forFeature"],
      provides: [
        {
          token: { call: "getModelToken", with: ["0.*", "1"] },
          needs: [{ call: "getConnectionToken", with: ["1"] }],
          requiresNeeds: true,
        },
      ],
      isComplete: true,
      scenario: "nestjs/sequelize-options-need-model",
      source: "dist/sequelize.providers.js",
    },
  ],
  arguments: [
    {
      names: ["InjectModel", "getModelToken"],
      at: ["0"],
      ifUndefined: "throws",
      effect: '`{callee}` throws "A circular dependency has been detected inside @InjectModel()".',
      scenario: "nestjs/sequelize-model-still-loading",
      source: "dist/common/sequelize.utils.js",
    },
    {
      names: ["SequelizeModule.forFeature"],
      at: ["0.*"],
      ifUndefined: "throws",
      source: "dist/sequelize.providers.js",
    },
  ],
};

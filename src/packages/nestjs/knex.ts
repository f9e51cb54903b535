import type { PackageModel } from "../schema.js";

export const knex: PackageModel = {
  name: "nest-knexjs",
  versions: { to: "0.0" },
  tokens: [
    {
      names: ["InjectConnection", "InjectModel", "getConnectionToken"],
      forms: ["'{0}'", "'default'"],
      source: "dist/common/knex.utils.js",
    },
  ],
  modules: [
    {
      names: ["KnexModule.forRoot", "KnexModule.forRootAsync"],
      provides: [{ token: { call: "getConnectionToken", with: ["1|0.name"] }, waitsForOptions: true }],
      isGlobal: true,
      isComplete: true,
      source: "dist/knex-core.module.js",
    },
  ],
};

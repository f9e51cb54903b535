import type { PackageModel } from "../schema.js";

/** The module is not complete: in early releases it answers to a connection of any name. */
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
      source: "dist/knex-core.module.js",
    },
  ],
};

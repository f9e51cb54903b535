import type { PackageModel } from "../schema.js";

const ALWAYS = ["ConfigService", "'CONFIGURATION_TOKEN'"];

export const config: PackageModel = {
  name: "@nestjs/config",
  versions: { from: 1, to: 12 },
  tokens: [
    {
      names: ["getConfigToken", "registerAs().KEY"],
      forms: ["'CONFIGURATION({0})'"],
      source: "dist/utils/register-as.util.js",
    },
  ],
  modules: [
    { names: ["ConditionalModule"], isComplete: true, scenario: "nestjs/conditional-module-passed-on" },
    { names: ["ConfigModule"], provides: ALWAYS, isComplete: true, source: "dist/config.module.js" },
    {
      names: ["ConfigModule.forRoot"],
      provides: [...ALWAYS, { token: { at: "0.load.*.KEY" } }],
      isGlobal: "0.isGlobal",
      isComplete: true,
      source: "dist/config.module.js",
    },
    {
      names: ["ConfigModule.forFeature"],
      provides: [...ALWAYS, { token: { at: "0.KEY" } }],
      isComplete: true,
      source: "dist/config.module.js",
    },
  ],
  arguments: [
    {
      names: ["ConfigModule.forFeature"],
      at: ["0"],
      ifUndefined: "throws",
      source: "dist/utils/create-config-factory.util.js",
    },
    {
      names: ["ConfigModule.forRoot"],
      at: ["0.load.*"],
      ifUndefined: "fails-at-start",
      scenario: "nestjs/config-namespace-still-loading",
      source: "dist/utils/create-config-factory.util.js",
    },
  ],
};

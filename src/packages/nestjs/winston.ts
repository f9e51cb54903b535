import type { PackageModel } from "../schema.js";

const source = "dist/winston.module.js";
const LOGGERS = ["WINSTON_MODULE_PROVIDER", "WINSTON_MODULE_NEST_PROVIDER"].map((token) => ({
  token,
  waitsForOptions: true,
}));

export const winston: PackageModel = {
  name: "nest-winston",
  versions: { from: "1.3", to: 2 },
  tokens: Object.entries({
    WINSTON_MODULE_PROVIDER: "'winston'",
    WINSTON_MODULE_NEST_PROVIDER: "'NestWinston'",
    WINSTON_MODULE_OPTIONS: "'WinstonModuleOptions'",
  }).map(([name, form]) => ({ names: [name], forms: [form], source: "dist/winston.constants.js" })),
  modules: [
    { names: ["WinstonModule"], isComplete: true, source },
    { names: ["WinstonModule.forRoot"], provides: LOGGERS, isGlobal: true, isComplete: true, source },
    {
      names: ["WinstonModule.forRootAsync"],
      provides: [...LOGGERS, { token: "WINSTON_MODULE_OPTIONS", isOptions: true }],
      isGlobal: true,
      isComplete: true,
      scenario: "nestjs/winston-options-need-its-logger",
    },
  ],
};

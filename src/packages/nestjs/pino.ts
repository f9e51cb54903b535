import type { PackageModel } from "../schema.js";

/** The module is not complete: it also provides a logger for each `@InjectPinoLogger`. */
export const pino: PackageModel = {
  name: "nestjs-pino",
  versions: { from: 3, to: 5 },
  modules: [
    {
      names: ["LoggerModule", "LoggerModule.forRoot", "LoggerModule.forRootAsync"],
      provides: ["Logger", "NativeLogger", "PinoLogger", "PARAMS_PROVIDER_TOKEN"].map((token) => ({
        token,
        waitsForOptions: true,
      })),
      isGlobal: true,
      source: "LoggerModule.js",
    },
  ],
};

import type { PackageModel } from "../schema.js";

/** The module is not complete: it also provides a logger for each `@InjectPinoLogger`. */
export const pino: PackageModel = {
  name: "nestjs-pino",
  versions: { from: 3, to: 5 },
  modules: [
    {
      names: ["LoggerModule", "LoggerModule.forRoot", "LoggerModule.forRootAsync"],
      provides: [
        ...["Logger", "NativeLogger", "PinoLogger"].map((token) => ({ token, waitsForOptions: true })),
        { token: "PARAMS_PROVIDER_TOKEN", isOptions: true },
      ],
      isGlobal: true,
      source: "LoggerModule.js",
    },
  ],
};

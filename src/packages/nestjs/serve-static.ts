import type { PackageModel } from "../schema.js";

export const serveStatic: PackageModel = {
  name: "@nestjs/serve-static",
  versions: { from: 2, to: 12 },
  tokens: [
    {
      names: ["SERVE_STATIC_MODULE_OPTIONS"],
      forms: ["'SERVE_STATIC_MODULE_OPTIONS'"],
      source: "dist/serve-static.constants.js",
    },
  ],
  modules: [
    {
      names: ["ServeStaticModule.forRoot", "ServeStaticModule.forRootAsync"],
      provides: [{ token: "'SERVE_STATIC_MODULE_OPTIONS'", isOptions: true }],
      isComplete: true,
      source: "dist/serve-static.module.js",
    },
  ],
};

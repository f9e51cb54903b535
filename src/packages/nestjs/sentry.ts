import type { PackageModel } from "../schema.js";

export const sentry: PackageModel = {
  name: "@sentry/nestjs",
  versions: { from: "8.20", to: 11 },
  modules: [
    {
      names: ["SentryModule", "SentryModule.forRoot"],
      provides: ["SentryService"],
      isGlobal: true,
      isComplete: true,
      source: "build/cjs/setup.js",
    },
  ],
};

export const raven: PackageModel = {
  name: "nest-raven",
  versions: { from: 7, to: 10 },
  modules: [{ names: ["RavenModule"], isComplete: true, source: "dist/raven.module.js" }],
};

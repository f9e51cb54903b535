import type { PackageModel } from "../schema.js";

export const throttler: PackageModel = {
  name: "@nestjs/throttler",
  versions: { from: 2, to: 6 },
  tokens: [
    {
      names: ["InjectThrottlerOptions", "getOptionsToken", "THROTTLER_OPTIONS"],
      forms: ["'THROTTLER:MODULE_OPTIONS'"],
      source: "dist/throttler.providers.js",
    },
    {
      names: ["InjectThrottlerStorage", "getStorageToken"],
      forms: ["ThrottlerStorage"],
      scenario: "nestjs/throttler-options-need-storage",
      source: "dist/throttler.providers.js",
    },
  ],
  modules: [
    {
      names: ["ThrottlerModule.forRoot", "ThrottlerModule.forRootAsync"],
      provides: [
        { token: "getOptionsToken", isOptions: true },
        { token: "ThrottlerStorage", waitsForOptions: true },
        { token: { at: "0.useClass" } },
      ],
      isGlobal: true,
      isComplete: true,
      scenario: "nestjs/throttler-options-need-storage",
      source: "dist/throttler.module.js",
    },
  ],
  services: [
    {
      token: "ThrottlerGuard",
      needs: ["getOptionsToken", "ThrottlerStorage", "@nestjs/core#Reflector"],
      scenario: "nestjs/missing-throttler-guard-no-module",
      source: "dist/throttler.guard.js",
    },
  ],
};

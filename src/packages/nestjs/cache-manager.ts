import type { PackageModel } from "../schema.js";

export const cacheManager: PackageModel = {
  name: "@nestjs/cache-manager",
  versions: { from: 1, to: 12 },
  tokens: [{ names: ["CACHE_MANAGER"], forms: ["'CACHE_MANAGER'"], source: "dist/cache.constants.js" }],
  modules: [
    {
      names: ["CacheModule", "CacheModule.register", "CacheModule.registerAsync"],
      provides: [
        { token: "CACHE_MANAGER", waitsForOptions: true },
        { token: "Cache", waitsForOptions: true },
      ],
      isGlobal: "0.isGlobal",
      isComplete: true,
      source: "dist/cache.module.js",
    },
  ],
};

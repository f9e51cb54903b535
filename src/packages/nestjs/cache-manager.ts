import type { PackageModel } from "../schema.js";

export const cacheManager: PackageModel = {
  name: "@nestjs/cache-manager",
  versions: { from: 1, to: 12 },
  tokens: [
    {
      names: ["CACHE_MANAGER"],
      forms: ["'CACHE_MANAGER'"],
      scenario: "nestjs/cache-options-need-cache",
      source: "dist/cache.constants.js",
    },
  ],
  modules: [
    {
      names: ["CacheModule", "CacheModule.register", "CacheModule.registerAsync"],
      provides: [
        { token: "CACHE_MANAGER", waitsForOptions: true },
        { token: "Cache", waitsForOptions: true },
      ],
      isGlobal: "0.isGlobal",
      isComplete: true,
      scenario: "nestjs/cache-options-need-cache",
      source: "dist/cache.module.js",
    },
  ],
  services: [
    {
      token: "CacheInterceptor",
      needs: ["CACHE_MANAGER", "@nestjs/core#Reflector"],
      scenario: "nestjs/missing-cache-interceptor-no-module",
      source: "dist/interceptors/cache.interceptor.js",
    },
  ],
};

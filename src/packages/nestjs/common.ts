import type { PackageModel } from "../schema.js";

export const common: PackageModel = {
  name: "@nestjs/common",
  tokens: [
    { names: ["CACHE_MANAGER"], forms: ["'CACHE_MANAGER'"], versions: { to: 9 }, source: "cache/cache.constants.js" },
  ],
  modules: [
    {
      names: ["CacheModule", "CacheModule.register", "CacheModule.registerAsync"],
      provides: [{ token: "CACHE_MANAGER", waitsForOptions: true }],
      isGlobal: "0.isGlobal",
      isComplete: true,
      versions: { to: 9 },
      source: "cache/cache.module.js",
    },
    {
      names: ["HttpModule", "HttpModule.register", "HttpModule.registerAsync"],
      provides: [{ token: "HttpService", waitsForOptions: true }],
      isComplete: true,
      versions: { to: 8 },
      scenario: "nestjs/v8-logger-unprovided-beside-http-module",
    },
  ],
  arguments: [
    {
      // The container's reader judges these, since it knows whether the class is used.
      names: ["Module", "Inject", "Dependencies", "UseGuards", "UseInterceptors", "UsePipes", "UseFilters"],
      ifUndefined: "harmless",
      source: "decorators",
    },
    {
      names: ["Catch"],
      ifUndefined: "misbehaves",
      effect: "The filter never catches `{name}`: the `instanceof` that picks a filter throws a TypeError.",
      source: "decorators/core/catch.decorator.js",
    },
    {
      names: ["Controller", "Get", "Post", "Put", "Patch", "Delete", "Options", "Head", "All", "Sse"],
      ifUndefined: "misbehaves",
      effect: "`{callee}` gets undefined, so the route is not where it was meant to be.",
      source: "decorators/http/request-mapping.decorator.js",
    },
    { names: ["ParseEnumPipe"], at: ["0"], ifUndefined: "throws", source: "pipes/parse-enum.pipe.js" },
    { names: ["*"], ifUndefined: "misbehaves", source: "decorators" },
  ],
};

import type { PackageModel } from "../schema.js";

export const core: PackageModel = {
  name: "@nestjs/core",
  modules: [
    {
      names: ["DiscoveryModule"],
      provides: ["DiscoveryService", "MetadataScanner"],
      isComplete: true,
      source: "discovery/discovery-module.js",
    },
    { names: ["RouterModule", "RouterModule.register"], isComplete: true, source: "router/router-module.js" },
  ],
  arguments: [
    {
      names: ["RouterModule.register"],
      ifUndefined: "misbehaves",
      effect: "`{callee}` gets undefined, so the routes do not get their prefix.",
      source: "router/utils/flatten-route-paths.util.js",
    },
    {
      names: ["Reflector.createDecorator()", "DiscoveryService.createDecorator()"],
      ifUndefined: "misbehaves",
      effect: "The decorator silently stores undefined in its place.",
      scenario: "nestjs/role-still-loading",
      source: "services/reflector.service.js",
    },
  ],
};

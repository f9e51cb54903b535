import type { PackageModel } from "../schema.js";

export const axios: PackageModel = {
  name: "@nestjs/axios",
  versions: { from: 0, to: 12 },
  modules: [
    {
      names: ["HttpModule", "HttpModule.register", "HttpModule.registerAsync"],
      provides: [{ token: "HttpService", waitsForOptions: true }],
      isGlobal: "0.global",
      needsNoOptions: true,
      isComplete: true,
      scenario: "nestjs/http-options-need-http-service",
      source: "dist/http.module.js",
    },
  ],
  services: [
    {
      token: "HttpService",
      needs: ["'AXIOS_INSTANCE_TOKEN'"],
      scenario: "nestjs/missing-http-service-listed",
      source: "dist/http.service.js",
    },
  ],
};

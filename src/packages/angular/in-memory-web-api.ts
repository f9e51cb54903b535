import type { PackageModel } from "../schema.js";

export const inMemoryWebApi: PackageModel = {
  name: "angular-in-memory-web-api",
  versions: { from: "0.13", to: "0.22" },
  modules: [
    {
      names: ["InMemoryWebApiModule", "HttpClientInMemoryWebApiModule"].flatMap((name) => [
        `${name}.forRoot`,
        `${name}.forFeature`,
      ]),
      provides: [{ token: "InMemoryDbService", useClass: "0" }, "InMemoryBackendConfig", "@angular/common#HttpBackend"],
      isComplete: true,
      source: "fesm2022/angular-in-memory-web-api.mjs",
    },
  ],
};

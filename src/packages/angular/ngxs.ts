import type { PackageModel } from "../schema.js";

export const ngxs: PackageModel = {
  name: "@ngxs/store",
  modules: [
    {
      names: ["provideStore", "provideStates", "NgxsModule.forRoot", "NgxsModule.forFeature"],
      createsAt: ["0"],
      source: "fesm2022/ngxs-store.mjs",
    },
  ],
};

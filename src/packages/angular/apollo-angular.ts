import type { PackageModel } from "../schema.js";

const source = "fesm2022/apollo-angular.mjs";

export const apolloAngular: PackageModel = {
  name: "apollo-angular",
  modules: [
    { names: ["provideApollo"], provides: ["Apollo", { token: "APOLLO_OPTIONS", useFactory: "0" }], source },
    { names: ["provideNamedApollo"], provides: ["Apollo", { token: "APOLLO_NAMED_OPTIONS", useFactory: "0" }], source },
  ],
  // Older versions provide the service in root, or in `ApolloModule`.
  services: [{ token: "Apollo", needs: ["APOLLO_OPTIONS", "APOLLO_NAMED_OPTIONS"], isProvidedInRoot: true, source }],
};

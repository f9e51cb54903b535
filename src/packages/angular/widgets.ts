import type { PackageModel } from "../schema.js";

/** Packages whose modules provide nothing that an application asks for, and whose services provide themselves. */
export const widgets: PackageModel[] = [
  {
    name: "@fortawesome/angular-fontawesome",
    versions: { from: "0.10", to: 5 },
    services: ["FaConfig", "FaIconLibrary"],
  },
  { name: "@ng-select/ng-select", versions: { from: 8, to: 24 }, services: ["NgSelectConfig"] },
  { name: "ngx-clipboard", versions: { from: 15, to: 16 }, services: ["ClipboardService"] },
  { name: "ngx-cookie-service", versions: { from: 13, to: 22 }, services: ["CookieService"] },
  { name: "ngx-infinite-scroll", versions: { from: 13, to: 22 }, services: [] },
].map(({ services, ...model }) => ({
  ...model,
  modules: [{ names: ["*"], isComplete: true, source: "fesm2022" }],
  services: services.map((token) => ({ token, isProvidedInRoot: true, source: "fesm2022" })),
}));

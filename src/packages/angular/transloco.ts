import type { PackageModel } from "../schema.js";

/** Each part that a user may replace, by the function that provides it. */
const PARTS = {
  provideTranslocoLoader: "TRANSLOCO_LOADER",
  provideTranslocoTranspiler: "TRANSLOCO_TRANSPILER",
  provideTranslocoMissingHandler: "TRANSLOCO_MISSING_HANDLER",
  provideTranslocoInterceptor: "TRANSLOCO_INTERCEPTOR",
  provideTranslocoFallbackStrategy: "TRANSLOCO_FALLBACK_STRATEGY",
};
const [LOADER, ...DEFAULTED] = Object.values(PARTS) as [string, ...string[]];
const source = "fesm2022/jsverse-transloco.mjs";

/** The package changed its name at version 7. */
export const transloco: PackageModel[] = ["@jsverse/transloco", "@ngneat/transloco"].map((name) => ({
  name,
  modules: [
    {
      names: ["provideTransloco"],
      provides: [...DEFAULTED, { token: LOADER, useClass: "0.loader" }],
      isComplete: true,
      scenario: "angular/transloco-loader-needs-service",
    },
    ...Object.entries(PARTS).map(([provider, token]) => ({
      names: [provider],
      provides: [{ token, useClass: "0" }],
      isComplete: true,
      source,
    })),
  ],
  services: [
    {
      token: "TranslocoService",
      needs: [...Object.values(PARTS), "TRANSLOCO_CONFIG"],
      isProvidedInRoot: true,
      scenario: "angular/transloco-loader-needs-service",
      source,
    },
  ],
}));

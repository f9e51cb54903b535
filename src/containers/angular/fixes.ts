import type { DeferralSyntax } from "../deferral.js";

export const deferralSyntax = (): DeferralSyntax => ({
  packages: ["@angular/core"],
  injectors: ["Inject"],
  wrap: ({ text }, use) => `${use("forwardRef")}(() => ${text})`,
  wrappedIn: ["imports", "providers", "viewProviders", "provide", "useClass", "useExisting", "deps"],
  breaksCycles: false,
});

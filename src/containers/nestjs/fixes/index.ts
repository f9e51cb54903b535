import type { DeferralSyntax } from "../../../edit/container-fixes.js";

export const deferralSyntax = (): DeferralSyntax => ({
  packages: ["@nestjs/common"],
  injectors: ["Inject"],
  wrap: ({ text }, use) => `${use("forwardRef")}(() => ${text})`,
  // Not `inject`: a factory that holds a forwardRef is injected as null.
  wrappedIn: ["imports", "exports"],
  breaksCycles: true,
  marksHolder: true,
  removable: ["forwardRef"],
  isSelfThis: true,
  classProvider: { factoryKey: "useFactory", tokensKey: "inject", classKey: "useClass", marker: "Injectable" },
});

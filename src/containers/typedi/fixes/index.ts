import type { DeferralSyntax } from "../../../edit/container-fixes.js";

export const deferralSyntax = (): DeferralSyntax => ({
  packages: ["typedi"],
  injectors: ["Inject"],
  // TypeDI's types take only a function that gives a class.
  wrap: ({ text, className }) => className && `() => ${text}`,
  breaksCycles: false,
  propertyInjectors: ["Inject", "InjectMany"],
  globalContainer: { name: "Container", methods: { Inject: "get", InjectMany: "getMany" }, scopedBy: "of" },
});

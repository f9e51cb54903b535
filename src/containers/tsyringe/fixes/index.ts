import type { DeferralSyntax } from "../../../edit/container-fixes.js";

export const deferralSyntax = (): DeferralSyntax => ({
  packages: ["tsyringe"],
  injectors: ["inject"],
  // The proxy is made from a class, so no other token can be delayed.
  wrap: ({ text, className }, use) => className && `${use("delay")}(() => ${text})`,
  wrappedIn: ["useToken", "useClass"],
  breaksCycles: true,
  removable: ["delay"],
  handsOutProxy: true,
  registrars: ["registerSingleton", "registerType"],
});

import type { DeferralContext, DeferralSyntax } from "../../../edit/container-fixes.js";

export const deferralSyntax = ({ project, directory }: DeferralContext): DeferralSyntax => ({
  packages: ["@angular/core"],
  injectors: ["Inject"],
  wrap: ({ text }, use) => `${use("forwardRef")}(() => ${text})`,
  wrappedIn: ["imports", "providers", "viewProviders", "provide", "useClass", "useExisting", "deps"],
  breaksCycles: false,
  injector: {
    type: "Injector",
    inject: "inject",
    injectsOnlyParameters: project.packages.isAtLeast("@angular/core", directory, "14.0.0") === false,
    takesOptions: project.packages.isAtLeast("@angular/core", directory, "15.0.0") !== false,
    options: { Optional: "optional", Self: "self", SkipSelf: "skipSelf", Host: "host" },
    skipsSelf: "SkipSelf",
  },
  // An injector that is being destroyed throws NG0205 on every `get`.
  hooks: ["ngOnDestroy"],
  schedulers: ["effect", "computed", "linkedSignal", "afterNextRender", "afterEveryRender", "afterRender"],
});

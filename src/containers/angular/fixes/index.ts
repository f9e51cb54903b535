import { deferInjection, deferToken, type ContainerFixes } from "../../../edit/index.js";
import type { FixContext } from "../../container.js";
import { lookUpThroughInjector } from "./injector-look-up.js";
import { skipSelf } from "./skip-self.js";

export function fixes({ project, directory }: FixContext): ContainerFixes {
  const isBefore = (version: string): boolean =>
    project.packages.isAtLeast("@angular/core", directory, version) === false;
  const abilities = { injectsFields: !isBefore("14.0.0"), takesOptions: !isBefore("15.0.0") };
  return {
    packages: ["@angular/core"],
    injectors: ["Inject"],
    wrap: ({ text }, use) => `${use("forwardRef")}(() => ${text})`,
    wrappedIn: ["imports", "providers", "viewProviders", "provide", "useClass", "useExisting", "deps"],
    defer: deferToken,
    remedies: [
      ["whole-cycle", skipSelf],
      ["cut-if-order-dependent", deferInjection],
      ["cut", (editPoint, edge) => lookUpThroughInjector(editPoint, edge, abilities)],
    ],
  };
}

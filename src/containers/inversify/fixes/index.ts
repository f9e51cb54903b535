import { deferInjection, deferToken, type ContainerFixes } from "../../../edit/index.js";
import type { FixContext } from "../../container.js";
import { configuredVersion } from "../../kit/index.js";
import { optionsSchema } from "../options.js";
import { injectFactory } from "./factory.js";

export function fixes({ project, directory, options }: FixContext): ContainerFixes {
  const range = project.packages.declaredRange("inversify", directory)?.range ?? "";
  // The name was misspelt until 6.0.2, and all of version 6 still exports that spelling.
  const lazy = /^\D*(?:[45]\.|6\.0\.[01]\b)/.test(range) ? "LazyServiceIdentifer" : "LazyServiceIdentifier";
  const version = configuredVersion(optionsSchema, options) ?? project.packages.majorVersion("inversify", directory);
  return {
    packages: ["inversify"],
    injectors: ["inject"],
    wrap: ({ text }, use) => `new ${use(lazy)}(() => ${text})`,
    defer: deferToken,
    remedies: [
      ["cut-if-order-dependent", deferInjection],
      // No one spelling of a factory suits every version.
      [
        "cut",
        (editPoint, edge, locate) => (version === undefined ? [] : injectFactory(editPoint, edge, locate, version)),
      ],
    ],
  };
}

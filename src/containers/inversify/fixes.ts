import type { DeferralContext, DeferralSyntax } from "../deferral.js";

export function deferralSyntax({ project, directory }: DeferralContext): DeferralSyntax {
  const range = project.packages.declaredRange("inversify", directory)?.range ?? "";
  // The name was misspelt until 6.0.2, and all of version 6 still exports that spelling.
  const lazy = /^\D*(?:[45]\.|6\.0\.[01]\b)/.test(range) ? "LazyServiceIdentifer" : "LazyServiceIdentifier";
  return {
    packages: ["inversify"],
    injectors: ["inject"],
    wrap: ({ text }, use) => `new ${use(lazy)}(() => ${text})`,
    breaksCycles: false,
  };
}

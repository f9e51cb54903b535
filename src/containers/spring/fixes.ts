import type { DeferralSyntax } from "../../edit/container-fixes.js";
import { uncapitalised } from "./annotations.js";
import type { Settings } from "./options.js";

export function deferralSyntax({ lazyDecorator, decorators }: Settings): DeferralSyntax {
  // @LazyInject also marks the injection point, so it can be neither added nor removed by itself.
  const markers = [...new Set([lazyDecorator ?? [], decorators.lazy].flat())].filter((name) => name !== "LazyInject");
  return {
    packages: [],
    markers: inEitherCase(markers),
    breaksCycles: true,
    removable: inEitherCase(markers).map((name) => `@${name}`),
    propertyInjectors: inEitherCase(decorators.inject),
    qualifiers: inEitherCase(["Qualifier", "Named", "Optional"]),
  };
}

function inEitherCase(names: string[]): string[] {
  return names.flatMap((name) => [name, uncapitalised(name)]);
}

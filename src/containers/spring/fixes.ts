import type { DeferralSyntax } from "../deferral.js";
import type { Settings } from "./options.js";

export function deferralSyntax({ lazyDecorator, decorators }: Settings): DeferralSyntax {
  // @LazyInject also marks the injection point, so it can be neither added nor removed by itself.
  const markers = [...new Set([lazyDecorator ?? [], decorators.lazy].flat())].filter((name) => name !== "LazyInject");
  const inEitherCase = markers.flatMap((name) => [name, name.charAt(0).toLowerCase() + name.slice(1)]);
  return { packages: [], markers: inEitherCase, breaksCycles: true, removable: inEitherCase.map((name) => `@${name}`) };
}

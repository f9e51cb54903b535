import type { DeferralSyntax } from "../deferral.js";
import { uncapitalised } from "./annotations.js";
import type { Settings } from "./options.js";

export function deferralSyntax({ lazyDecorator, decorators }: Settings): DeferralSyntax {
  // @LazyInject also marks the injection point, so it can be neither added nor removed by itself.
  const markers = [...new Set([lazyDecorator ?? [], decorators.lazy].flat())].filter((name) => name !== "LazyInject");
  const inEitherCase = markers.flatMap((name) => [name, uncapitalised(name)]);
  return { packages: [], markers: inEitherCase, breaksCycles: true, removable: inEitherCase.map((name) => `@${name}`) };
}

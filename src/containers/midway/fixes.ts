import type { DeferralContext, DeferralSyntax } from "../../edit/container-fixes.js";
import { camelCase, CORE_PACKAGES } from "./annotations.js";
import { versionOf } from "./options.js";

export function deferralSyntax(context: DeferralContext): DeferralSyntax {
  const hasLazyInject = versionOf(context) >= 4;
  return {
    packages: CORE_PACKAGES,
    injectors: ["Inject"],
    deferringInjector: hasLazyInject ? "LazyInject" : undefined,
    // A class goes by its name, because in 4.0.0 one that holds `@LazyInject(() => C)` can be built only once.
    wrap: ({ text, className }, _, quoted) => (className ? quoted(camelCase(className)) : text),
    breaksCycles: hasLazyInject,
    propertyInjectors: ["Inject", "LazyInject"],
  };
}

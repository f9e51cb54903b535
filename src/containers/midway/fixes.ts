import { deferInjection, deferToken, propertyRemedies, type ContainerFixes } from "../../edit/index.js";
import type { FixContext } from "../container.js";
import { camelCase, CORE_PACKAGES } from "./annotations.js";
import { versionOf } from "./options.js";

export function fixes(context: FixContext): ContainerFixes {
  const hasLazyInject = versionOf(context) >= 4;
  return {
    packages: CORE_PACKAGES,
    injectors: hasLazyInject ? ["Inject", "LazyInject"] : ["Inject"],
    // A class goes by its name, because in 4.0.0 a class that holds `@LazyInject(() => C)` can be built only once.
    wrap: ({ text, className }, _, quoted) => (className ? quoted(camelCase(className)) : text),
    defer: (editPoint) => deferToken(editPoint, hasLazyInject ? "LazyInject" : undefined),
    remedies: [
      [hasLazyInject ? "cut" : "cut-if-order-dependent", deferInjection],
      ...propertyRemedies({ injectors: ["Inject", "LazyInject"] }),
    ],
  };
}

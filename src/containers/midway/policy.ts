import { memoize } from "../../base/memoize.js";
import { isEdge, type Component } from "../model.js";
import type { Policy } from "../policy.js";

const SHARED = { onReentry: "fail", onRawInjection: "tolerate", isSensitiveToOrder: "to-any-request" } as const;

/** Version 3 closes a cycle of properties with a proxy that reads from the cache. A prototype is in no cache. */
export function version3Policy(): Policy {
  const onCycle = new Map<Component, boolean>();
  return {
    ...SHARED,
    handsOut: ({ earlyHarm, to }, isTargetInCreation) =>
      earlyHarm && to.scope === "prototype" && isTargetInCreation ? "placeholder" : "instance",
    exposesEarly: (component) => memoize(onCycle, component, () => liesOnPropertyCycle(component)),
  };
}

/** Version 4 refuses every cycle, unless the very injection that closes it is a `@LazyInject`. */
export const version4Policy: Policy = {
  ...SHARED,
  handsOut: ({ deferral }, isTargetInCreation) => (deferral && isTargetInCreation ? "stand-in" : "instance"),
  exposesEarly: () => false,
};

/** Midway looks for the cycle among properties only, so it does not see one that a look-up closes. */
function liesOnPropertyCycle(start: Component): boolean {
  const injectedBy = ({ injections }: Component): Component[] =>
    injections.filter(isEdge).flatMap(({ via, to }) => (via === "field" ? [to] : []));
  const reached = new Set(injectedBy(start));
  for (const component of reached) {
    if (component.site === start.site) return true;
    for (const next of injectedBy(component)) reached.add(next);
  }
  return false;
}

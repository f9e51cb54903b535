import { memoize } from "../../base/memoize.js";
import type { Site } from "../../base/site.js";
import { stronglyConnectedRoots } from "../../base/strongly-connected.js";
import { isEdge, type Component } from "../../wiring/model.js";
import type { Policy } from "../../wiring/policy.js";

const SHARED = { onReentry: "fail", onRawInjection: "tolerate", isSensitiveToOrder: "to-any-request" } as const;

/** Version 3 closes a cycle of properties with a proxy that reads from the cache. A prototype is in no cache. */
export function version3Policy(): Policy {
  const cycles = new PropertyCycles();
  return {
    ...SHARED,
    handsOut: ({ earlyHarm, to }, isTargetInCreation) =>
      earlyHarm && to.scope === "prototype" && isTargetInCreation ? "placeholder" : "instance",
    exposesEarly: (component) => cycles.has(component),
  };
}

/** Version 4 refuses every cycle, unless the very injection that closes it is a `@LazyInject`. */
export const version4Policy: Policy = {
  ...SHARED,
  handsOut: ({ deferral }, isTargetInCreation) => (deferral && isTargetInCreation ? "stand-in" : "instance"),
  exposesEarly: () => false,
};

/**
 * Midway looks for the cycle among the properties of definitions, so it does not see one that a look-up closes.
 * The components that one definition has in several contexts share their site.
 */
class PropertyCycles {
  readonly #definitions = new Map<Site, Component>();
  readonly #isOnCycle = new Map<Site, boolean>();

  has(component: Component): boolean {
    if (!this.#isOnCycle.has(component.site)) this.#searchFrom(this.#siteOf(component));
    return this.#isOnCycle.get(component.site)!;
  }

  #searchFrom(start: Site): void {
    const undecided = (from: Site): { to: Site }[] =>
      this.#injectedBy(from).filter(({ to }) => !this.#isOnCycle.has(to));
    const roots = stronglyConnectedRoots([start], undecided);
    for (const [site, root] of roots)
      this.#isOnCycle.set(
        site,
        this.#injectedBy(site).some(({ to }) => roots.get(to) === root),
      );
  }

  #injectedBy(site: Site): { to: Site }[] {
    const properties = this.#definitions.get(site)!.injections.filter(({ via }) => via === "field");
    return properties.filter(isEdge).map(({ to }) => ({ to: this.#siteOf(to) }));
  }

  #siteOf(component: Component): Site {
    return memoize(this.#definitions, component.site, () => component).site;
  }
}

import type { Component, Injection } from "./model.js";

/** `container` is one instance for each container that asks. */
export type RealScope = Component["scope"] | "container";

/** How long a component lives, which may not be what it declares. */
export function realScopeOf({ scope, scopedBy, isPerContainer }: Component): RealScope {
  if (scope !== "singleton") return scope;
  return scopedBy ? "request" : isPerContainer ? "container" : scope;
}

/** The injections that lead from a component to the declaration or token that makes it request-scoped. */
export function scopeChainOf(component: Component): Injection[] {
  const chain: Injection[] = [];
  for (let next = component.scopedBy; next; next = next.to?.scopedBy) chain.push(next);
  return chain;
}

export function isPerRequest({ scope, scopedBy }: Component): boolean {
  return scope === "request" || !!scopedBy;
}

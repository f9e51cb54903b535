import { whyScoped } from "../messages/scopes.js";
import type { Component } from "../wiring/model.js";
import { realScopeOf, type RealScope } from "../wiring/scopes.js";

/** How long a component really lives. */
export interface ShownScope {
  scope: RealScope;
  /** Why it has that scope, where its own declaration does not tell. */
  scopeReason?: string;
}

export function shownScopeOf(component: Component): ShownScope {
  return { scope: realScopeOf(component), scopeReason: whyScoped(component) };
}

import type { Component } from "../wiring/model.js";
import type { RuleContext } from "./context.js";

/** Whether the simulation creates a component for a request that start-up makes. */
export function isCreatedAtStart({ trace }: RuleContext, component: Component): boolean {
  return trace.some(({ creation }) => creation.component === component && creation.request.when === "start");
}

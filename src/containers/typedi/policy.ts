import type { Component } from "../../wiring/model.js";
import type { Policy } from "../../wiring/policy.js";

/**
 * TypeDI caches a service before it injects its properties, and has no mark for "being built".
 * `scoped` holds the services that a scoped container copies from the global one.
 */
export function typediPolicy(scoped: ReadonlySet<Component>): Policy {
  return {
    handsOut: () => "instance",
    exposesEarly: () => true,
    // The first `get` caches the instance on a copy of the service's record that nested calls do not see.
    hidesFirstAttempt: (component) => scoped.has(component) && component.scope !== "prototype",
    onReentry: "build-again",
    onRawInjection: "tolerate",
    isSensitiveToOrder: "to-any-request",
  };
}

import { memoize } from "../../../base/memoize.js";
import { identityOf, is } from "../../../interpreter/index.js";
import type { Binding, ContainerState, ServiceTarget } from "./bindings.js";
import { declaredDependencies } from "../planner/dependencies.js";
import { selfBinding, visibleBindings } from "../planner/matching.js";
import type { Registry } from "./registry.js";

/** `get(id, { autobind: true })` binds the unbound classes of that one plan to themselves, and those bindings stay. */
export function autobindFrom(registry: Registry, container: ContainerState, start: ServiceTarget): void {
  // A `get` that is made while an object is created is replayed later than it happens.
  const since = registry.replay.holder ? 0 : (container.changedAt = ++registry.clock);
  const origin = { container, time: registry.clock };
  const [targets, met] = [[start], new Set<Binding>()];
  for (const target of targets) {
    const { id } = target;
    const key = identityOf(id);
    if (is(id, "class") && visibleBindings(registry, origin, key).length === 0) {
      const binding = { ...selfBinding(container, id), since, assumption: registry.conditionFor(container) };
      memoize(container.bindings, key, () => []).push(binding);
    }
    for (const binding of visibleBindings(registry, origin, key).filter((each) => !met.has(each))) {
      met.add(binding);
      for (const { target: needed, redirection, deferral } of declaredDependencies(
        registry,
        { target, binding },
        container,
      ))
        if (!deferral) targets.push({ ...needed, id: redirection ?? needed.id });
    }
  }
}

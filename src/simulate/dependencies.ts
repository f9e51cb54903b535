import type { Component, Edge } from "../wiring/model.js";
import { memoize } from "../base/memoize.js";

/** Spring's `dependentBeanMap`: who is known so far to depend on whom. A look-up is never recorded. */
export class RecordedDependencies {
  readonly #dependants = new Map<Component, Set<Component>>();
  /** Grows with each new record. */
  size = 0;

  record({ from, to, via }: Edge): void {
    if (via === "lookup") return;
    const dependants = memoize(this.#dependants, to, () => new Set<Component>());
    if (!dependants.has(from)) this.size++;
    dependants.add(from);
  }

  hasDependants(component: Component): boolean {
    return this.#dependants.has(component);
  }

  /** Whether `dependant` depends on `component`, directly or not. */
  dependsOn(dependant: Component, component: Component): boolean {
    const reached = new Set(this.#dependants.get(component));
    for (const each of reached) for (const next of this.#dependants.get(each) ?? []) reached.add(next);
    return reached.has(dependant);
  }
}

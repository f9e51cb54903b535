import { memoize } from "../../../base/memoize.js";
import { isEdge, type Component, type Edge } from "../../../wiring/model.js";
import { caveat } from "../phrases.js";

/** Marks the injections that get something useless in place of a marked provider. */
export function markUselessPlaceholders(
  components: Component[],
  marked: ReadonlySet<Component>,
  version: number,
): void {
  const perRequest = version <= 10 ? requestScoped(components) : new Set<Component>();
  const isOfMarked = ({ from, to }: Edge): boolean => marked.has(to) && from !== to;
  for (const edge of components.flatMap(({ injections }) => injections.filter(isEdge).filter(isOfMarked))) {
    const { to } = edge;
    if (to.kind === "factory") {
      edge.earlyHarm = caveat("null-for-factory");
    } else if (to.scope === "singleton" && perRequest.has(to)) {
      edge.earlyHarm = caveat("unconstructed-placeholder", undefined, { version: String(version) });
    }
  }
}

/** A provider is request-scoped if anything that it needs is. */
export function requestScoped(components: Component[]): Set<Component> {
  const isPerRequest = ({ scope, injections }: Component): boolean =>
    scope === "request" || injections.some(({ to, token }) => !to && token === "REQUEST");
  const found = new Set(components.filter(isPerRequest));
  const dependants = new Map<Component, Component[]>();
  for (const { injections } of found.size > 0 ? components : [])
    for (const { from, to } of injections.filter(isEdge)) memoize(dependants, to, () => []).push(from);
  for (const component of found) for (const dependant of dependants.get(component) ?? []) found.add(dependant);
  return found;
}

import { groupBy } from "../../../base/collections.js";
import type { Value } from "../../../interpreter/index.js";
import type { Component, Edge } from "../../../wiring/model.js";
import type { Miss } from "../missing/misses.js";
import type { CalleeTest } from "./token-mentions.js";
import type { UnseenProviders } from "./unseen-providers.js";

/**
 * Marks the faults that a registration which was not run may undo. `edges` gives each injection's token, `requested`
 * each token that the application asks for itself, and `replaces` tells such a registration by its callee.
 * The search reads much code, so it is made only where there is a fault.
 */
export function assumeNotReplaced(
  unseen: UnseenProviders,
  edges: Map<Edge, Value>,
  requested: { component: Component; token: Value }[],
  misses: Miss[],
  replaces: CalleeTest,
): void {
  for (const edge of leadingToCycles([...edges.keys()]))
    edge.assumption ??= unseen.possibleReplacement(edges.get(edge), replaces);
  const into = groupBy(edges.keys(), ({ to }) => to);
  for (const { asker, doubts } of misses.filter(({ account }) => account?.isEvident?.() ?? !!account)) {
    const above = componentsAbove(asker ? [asker] : [], into);
    const tokens = [
      ...[...above].flatMap((each) => [each.class, ...(into.get(each) ?? []).map((edge) => edges.get(edge))]),
      ...requested.filter(({ component }) => above.has(component)).map(({ token }) => token),
    ];
    for (const token of new Set(tokens.filter(Boolean)))
      doubts.push(unseen.possibleReplacement(token, replaces) ?? unseen.unrunReplacement(token, replaces));
  }
}

/** The components, and all that lead to them. `into` has the edges by their target. */
export function componentsAbove(components: Component[], into: Map<Component, Edge[]>): Set<Component> {
  const above = new Set(components);
  for (const component of above) for (const { from } of into.get(component) ?? []) above.add(from);
  return above;
}

/** The edges that lie on or lead to a cycle: what a topological sort leaves over. */
function leadingToCycles(all: Edge[]): Edge[] {
  const edges = all.filter(({ deferral }) => !deferral);
  const into = groupBy(edges, ({ to }) => to);
  const awaited = new Map<Component, number>();
  for (const { from } of edges) awaited.set(from, (awaited.get(from) ?? 0) + 1);
  const free = [...into.keys()].filter((component) => !awaited.has(component));
  for (const component of free) {
    for (const { from } of into.get(component) ?? []) {
      awaited.set(from, awaited.get(from)! - 1);
      if (awaited.get(from) === 0) free.push(from);
    }
  }
  return edges.filter(({ to }) => awaited.get(to));
}

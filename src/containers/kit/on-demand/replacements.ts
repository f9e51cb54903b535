import { groupBy } from "../../../base/collections.js";
import type { Value } from "../../../interpreter/index.js";
import type { Component, Edge, MissingProvider } from "../../../wiring/model.js";
import type { Mention } from "./token-mentions.js";
import type { UnseenProviders } from "./unseen-providers.js";

/**
 * Marks the faults that a registration which was not run may undo. `edges` gives each injection's token, and `replaces`
 * tells such a registration. The search reads much code, so it is made only where there is a fault.
 */
export function assumeNotReplaced(
  unseen: UnseenProviders,
  edges: Map<Edge, Value>,
  missing: MissingProvider[],
  replaces: (mention: Mention) => boolean,
): void {
  for (const edge of leadingToCycles([...edges.keys()]))
    edge.assumption ??= unseen.possibleReplacement(edges.get(edge), replaces);
  if (missing.length === 0) return;
  const into = groupBy(edges.keys(), ({ to }) => to);
  for (const miss of missing) {
    const above = new Set(miss.asker ? [miss.asker] : []);
    const injected = Array.from(edgesAbove(above, into), (edge) => edges.get(edge));
    for (const token of [...injected, ...[...above].flatMap((component) => component.class ?? [])])
      miss.assumption ??= unseen.possibleReplacement(token, replaces) ?? unseen.unrunReplacement(token, replaces);
  }
}

/** The edges that lead to the components, directly or not. Their holders are added to `components`. */
function* edgesAbove(components: Set<Component>, into: Map<Component, Edge[]>): Generator<Edge> {
  for (const component of components) {
    for (const edge of into.get(component) ?? []) {
      components.add(edge.from);
      yield edge;
    }
  }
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

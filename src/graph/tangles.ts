import { memoize } from "../base/memoize.js";
import type { Component, Edge } from "../containers/model.js";
import type { ComponentGraph, EdgeFilter } from "./graph.js";

/** Components that can all reach each other: a strongly connected set with at least one cycle. */
export interface Tangle {
  components: Component[];
  /** The injections among them. Each lies on a cycle. */
  edges: Edge[];
}

/** The tangles among the components. Tangles and their members keep the order in which the components are given. */
export function findTangles(components: readonly Component[], includes: EdgeFilter, graph: ComponentGraph): Tangle[] {
  const given = new Set(components);
  const outgoing = (from: Component): Edge[] =>
    graph.edgesFrom(from).filter((edge) => given.has(edge.to) && includes(edge));
  const roots = stronglyConnectedRoots(given, outgoing);
  const tangles = new Map<Component | undefined, Tangle>();
  for (const component of given) {
    const root = roots.get(component);
    for (const edge of outgoing(component)) {
      if (roots.get(edge.to) !== root) continue;
      const tangle = memoize(tangles, root, (): Tangle => ({ components: [], edges: [] }));
      if (tangle.components.at(-1) !== component) tangle.components.push(component);
      tangle.edges.push(edge);
    }
  }
  return [...tangles.values()];
}

interface Visit {
  component: Component;
  index: number;
  lowLink: number;
  unwalked: Edge[];
}

/**
 * Maps each component to the root of its strongly connected set, by Tarjan's algorithm with an explicit stack.
 * graphlib's `tarjan` recurses, and overflows on a ring of 2,000 nodes.
 */
function stronglyConnectedRoots(
  components: Iterable<Component>,
  outgoing: (from: Component) => Edge[],
): Map<Component, Component> {
  const indices = new Map<Component, number>();
  const unassigned: Component[] = [];
  const roots = new Map<Component, Component>();
  const begin = (component: Component): Visit => {
    const index = indices.size;
    indices.set(component, index);
    unassigned.push(component);
    return { component, index, lowLink: index, unwalked: outgoing(component) };
  };
  for (const start of components) {
    const path = indices.has(start) ? [] : [begin(start)];
    for (let visit = path.at(-1); visit; visit = path.at(-1)) {
      const next = visit.unwalked.pop()?.to;
      if (next) {
        const index = indices.get(next);
        if (index === undefined) path.push(begin(next));
        else if (!roots.has(next)) visit.lowLink = Math.min(visit.lowLink, index);
        continue;
      }
      path.pop();
      const parent = path.at(-1);
      if (parent) parent.lowLink = Math.min(parent.lowLink, visit.lowLink);
      if (visit.lowLink !== visit.index) continue;
      for (const member of unassigned.splice(unassigned.lastIndexOf(visit.component)))
        roots.set(member, visit.component);
    }
  }
  return roots;
}

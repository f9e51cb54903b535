import { memoize } from "../base/memoize.js";
import { stronglyConnectedRoots } from "../base/strongly-connected.js";
import type { Component, Edge } from "../wiring/model.js";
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

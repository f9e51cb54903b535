import { Graph } from "@dagrejs/graphlib";
import { isEdge, type Component, type Edge, type Injection } from "../containers/model.js";

export type EdgeFilter = (edge: Edge) => boolean;

/** A node for each component, and an arc wherever at least one injection leads from one to another. */
export type ComponentGraph = Graph<undefined, Component>;

export function edgesOf(component: Component): Edge[] {
  return component.injections.filter(isEdge);
}

/** Unlike `isEdge`, it holds for an injection whose token is undefined, if what was meant is known. */
export function hasTarget(injection: Injection): injection is Edge {
  return injection.to !== undefined;
}

/** The graph of the components, with those injections among them that pass the filter. */
export function buildGraph(components: readonly Component[], includes: EdgeFilter): ComponentGraph {
  const graph: ComponentGraph = new Graph();
  // graphlib keeps neighbours in plain objects, where a bare number as a key would make each a sparse array.
  const ids = new Map(components.map((component, index) => [component, `#${index}`]));
  for (const [component, id] of ids) graph.setNode(id, component);
  for (const [component, from] of ids) {
    for (const edge of edgesOf(component)) {
      const to = ids.get(edge.to);
      if (to !== undefined && includes(edge)) graph.setEdge(from, to);
    }
  }
  return graph;
}

/** Orders the ids of a graph as its components were given. */
export function compareIds(a = "", b = ""): number {
  return Number(a.slice(1)) - Number(b.slice(1));
}

/** A component, and all that chains of injections which pass the filter lead to. */
export function reachableFrom(start: Component, includes: EdgeFilter): Set<Component> {
  const reached = new Set([start]);
  for (const component of reached) for (const edge of edgesOf(component)) if (includes(edge)) reached.add(edge.to);
  return reached;
}

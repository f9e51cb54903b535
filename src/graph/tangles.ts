import type { Component, Edge } from "../containers/model.js";
import { buildGraph, compareIds, edgesOf, type ComponentGraph, type EdgeFilter } from "./graph.js";

/** Components that can all reach each other: a strongly connected set with at least one cycle. */
export interface Tangle {
  components: Component[];
  /** The injections among them. Each lies on a cycle. */
  edges: Edge[];
}

export function findTangles(components: readonly Component[], includes: EdgeFilter = () => true): Tangle[] {
  const graph = buildGraph(withoutLeadIns(components, includes), includes);
  return stronglyConnectedSets(graph)
    .filter(([first = "", second]) => second !== undefined || graph.hasEdge(first, first))
    .map((ids) => ids.sort(compareIds))
    .sort((a, b) => compareIds(a[0], b[0]))
    .map((ids) => {
      const members = new Set(ids.map((id) => graph.node(id)));
      return {
        components: [...members],
        edges: [...members].flatMap(edgesOf).filter((edge) => members.has(edge.to) && includes(edge)),
      };
    });
}

/** Peels off what nothing leads to, again and again. Most of an application goes, and no cycle does. */
function withoutLeadIns(components: readonly Component[], includes: EdgeFilter): Component[] {
  const arrivals = new Map(components.map((component) => [component, 0]));
  const count = (from: Component, change: number, onZero?: (to: Component) => void): void => {
    for (const edge of edgesOf(from)) {
      const before = arrivals.get(edge.to);
      if (before === undefined || !includes(edge)) continue;
      arrivals.set(edge.to, before + change);
      if (before + change === 0) onZero?.(edge.to);
    }
  };
  for (const component of components) count(component, 1);
  const peeled = components.filter((component) => arrivals.get(component) === 0);
  for (const component of peeled) count(component, -1, (to) => peeled.push(to));
  return components.filter((component) => arrivals.get(component) !== 0);
}

interface Visit {
  id: string;
  index: number;
  lowest: number;
  successors: string[];
  isOpen: boolean;
}

/** Tarjan's algorithm with a stack of its own. graphlib's recurses, and overflows on a ring of 2,000 nodes. */
function stronglyConnectedSets(graph: ComponentGraph): string[][] {
  const visits = new Map<string, Visit>();
  const open: Visit[] = [];
  const sets: string[][] = [];
  const begin = (id: string): Visit => {
    const visit = { id, index: visits.size, lowest: visits.size, successors: graph.successors(id) ?? [], isOpen: true };
    visits.set(id, visit);
    open.push(visit);
    return visit;
  };
  for (const root of graph.nodes()) {
    const path = visits.has(root) ? [] : [begin(root)];
    for (let visit = path.at(-1); visit; visit = path.at(-1)) {
      const next = visit.successors.pop();
      if (next !== undefined) {
        const seen = visits.get(next);
        if (!seen) path.push(begin(next));
        else if (seen.isOpen) visit.lowest = Math.min(visit.lowest, seen.index);
        continue;
      }
      path.pop();
      const parent = path.at(-1);
      if (parent) parent.lowest = Math.min(parent.lowest, visit.lowest);
      if (visit.lowest !== visit.index) continue;
      const members = open.splice(open.lastIndexOf(visit));
      for (const member of members) member.isOpen = false;
      sets.push(members.map(({ id }) => id));
    }
  }
  return sets;
}

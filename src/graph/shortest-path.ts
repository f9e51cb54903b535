import type { Component, Edge } from "../containers/model.js";

/** The fewest injections, and at least one, that lead from `start` to a goal. */
export function shortestPath(
  start: Component,
  isGoal: (component: Component) => boolean,
  outgoing: (component: Component) => readonly Edge[],
): Edge[] | undefined {
  const arrivals = new Map<Component, Edge | undefined>([[start, undefined]]);
  for (const component of arrivals.keys()) {
    for (const edge of outgoing(component)) {
      if (isGoal(edge.to)) {
        const path: Edge[] = [];
        for (let each: Edge | undefined = edge; each; each = arrivals.get(each.from)) path.push(each);
        return path.reverse();
      }
      if (!arrivals.has(edge.to)) arrivals.set(edge.to, edge);
    }
  }
  return undefined;
}

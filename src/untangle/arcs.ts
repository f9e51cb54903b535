import { memoize } from "../base/memoize.js";
import { shortestPath } from "../graph/shortest-path.js";
import { stronglyConnectedRoots } from "../graph/strongly-connected.js";

/** An edge of any directed graph. Nodes are compared by identity. */
export interface Arc {
  from: object;
  to: object;
}

export function arcsByStart<A extends Arc>(arcs: Iterable<A>): Map<object, A[]> {
  const outgoing = new Map<object, A[]>();
  for (const arc of arcs) memoize(outgoing, arc.from, () => []).push(arc);
  return outgoing;
}

/** The arcs that lie on cycles, in a list for each strongly connected set. */
export function tanglesIn<A extends Arc>(arcs: A[]): A[][] {
  const outgoing = arcsByStart(arcs);
  const roots = stronglyConnectedRoots<object>(outgoing.keys(), (from) => [...(outgoing.get(from) ?? [])]);
  const tangles = new Map<object | undefined, A[]>();
  for (const arc of arcs)
    if (roots.get(arc.from) === roots.get(arc.to)) memoize(tangles, roots.get(arc.from), () => []).push(arc);
  return [...tangles.values()];
}

/** The shortest cycle that an arc closes with the arcs in `outgoing`, if it closes any. */
export function cycleThrough<A extends Arc>(arc: A, outgoing: Map<object, A[]>): A[] | undefined {
  if (arc.from === arc.to) return [arc];
  const back = shortestPath<object, A>(
    arc.to,
    (node) => node === arc.from,
    (from) => outgoing.get(from) ?? [],
  );
  return back && [arc, ...back];
}

export function nodesOf<A extends Arc>(arcs: A[]): Set<A["from"]> {
  return new Set(arcs.map(({ from }) => from));
}

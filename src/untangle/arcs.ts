import { groupBy } from "../base/collections.js";
import { shortestPath } from "../graph/shortest-path.js";
import { stronglyConnectedRoots } from "../base/strongly-connected.js";

/** An edge of any directed graph. Nodes are compared by identity. */
export interface Arc {
  from: object;
  to: object;
}

export function arcsByStart<A extends Arc>(arcs: Iterable<A>): Map<object, A[]> {
  return groupBy(arcs, ({ from }) => from);
}

/** The arcs that lie on cycles, in a list for each strongly connected set. */
export function tanglesIn<A extends Arc>(arcs: A[]): A[][] {
  const outgoing = arcsByStart(arcs);
  const roots = stronglyConnectedRoots<object>(outgoing.keys(), (from) => [...(outgoing.get(from) ?? [])]);
  const onCycles = arcs.filter(({ from, to }) => roots.get(from) === roots.get(to));
  return [...groupBy(onCycles, ({ from }) => roots.get(from)).values()];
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

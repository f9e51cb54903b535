/** The fewest edges, and at least one, that lead from `start` to a goal. */
export function shortestPath<Node, Edge extends { from: Node; to: Node }>(
  start: Node,
  isGoal: (node: Node) => boolean,
  outgoing: (node: Node) => readonly Edge[],
): Edge[] | undefined {
  const arrivals = new Map<Node, Edge | undefined>([[start, undefined]]);
  for (const node of arrivals.keys()) {
    for (const edge of outgoing(node)) {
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

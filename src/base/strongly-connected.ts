interface Visit<Node> {
  node: Node;
  index: number;
  lowLink: number;
  unwalked: { to: Node }[];
}

/**
 * Maps each node to the root of its strongly connected set, by Tarjan's algorithm with an explicit stack.
 * graphlib's `tarjan` recurses, and overflows on a ring of 2,000 nodes.
 */
export function stronglyConnectedRoots<Node>(
  nodes: Iterable<Node>,
  outgoing: (from: Node) => { to: Node }[],
): Map<Node, Node> {
  const indices = new Map<Node, number>();
  const unassigned: Node[] = [];
  const roots = new Map<Node, Node>();
  const begin = (node: Node): Visit<Node> => {
    const index = indices.size;
    indices.set(node, index);
    unassigned.push(node);
    return { node, index, lowLink: index, unwalked: outgoing(node) };
  };
  for (const start of nodes) {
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
      while (!roots.has(visit.node)) roots.set(unassigned.pop()!, visit.node);
    }
  }
  return roots;
}

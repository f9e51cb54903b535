import { memoize } from "../../base/memoize.js";
import type { GraphData } from "./graph.js";

interface Selection {
  cyclesOnly?: boolean;
  /** The ids of the nodes to centre on. */
  focus?: string[];
  /** How many edges to follow: from the focus, else from the cycles, else from the top. */
  depth?: number;
}

export function select(graph: GraphData, { cyclesOnly, focus, depth }: Selection): GraphData {
  if (focus) {
    const searched = cyclesOnly ? cyclesOf(graph) : graph;
    return only(cyclesOnly ? { ...graph, edges: searched.edges } : graph, around(searched, focus, depth));
  }
  if (cyclesOnly) {
    const cycles = cyclesOf(graph);
    const members = cycles.nodes.map(({ id }) => id);
    return depth ? only(graph, around(graph, members, depth)) : cycles;
  }
  return depth === undefined ? graph : only(graph, reach(graph, topOf(graph), "from", depth));
}

function cyclesOf(graph: GraphData): GraphData {
  const matters = ({ verdict }: { verdict: string }): boolean => verdict !== "no-cycle";
  return { ...graph, nodes: graph.nodes.filter(matters), edges: graph.edges.filter(matters) };
}

function only(graph: GraphData, ids: Set<string>): GraphData {
  return {
    ...graph,
    nodes: graph.nodes.filter(({ id }) => ids.has(id)),
    edges: graph.edges.filter(({ from, to }) => ids.has(from) && ids.has(to)),
  };
}

/** The nodes' dependencies and dependants, but not their siblings. */
function around(graph: GraphData, ids: string[], depth?: number): Set<string> {
  return new Set([...reach(graph, ids, "from", depth), ...reach(graph, ids, "to", depth)]);
}

/** The nodes that nothing needs, and those that only a cycle of their own leads to. */
function topOf(graph: GraphData): string[] {
  const needed = new Set(graph.edges.map(({ to }) => to));
  const ids = graph.nodes.map(({ id }) => id);
  const roots = ids.filter((id) => !needed.has(id));
  const below = reach(graph, roots, "from");
  const neededOffCycle = new Set(graph.edges.filter(({ verdict }) => verdict === "no-cycle").map(({ to }) => to));
  return [...roots, ...ids.filter((id) => !below.has(id) && !neededOffCycle.has(id))];
}

function reach({ edges }: GraphData, starts: string[], side: "from" | "to", depth = Infinity): Set<string> {
  const next = new Map<string, string[]>();
  for (const edge of edges) memoize(next, edge[side], () => []).push(side === "from" ? edge.to : edge.from);
  const distances = new Map(starts.map((id) => [id, 0]));
  for (const [id, distance] of distances) {
    if (distance >= depth) continue;
    for (const other of next.get(id) ?? []) if (!distances.has(other)) distances.set(other, distance + 1);
  }
  return new Set(distances.keys());
}

import { posix } from "node:path";
import { memoize } from "../../base/memoize.js";
import type { MergedGraph } from "./components.js";
import { isWorse, unionOf, worsen, type GraphData, type GraphEdge, type GraphNode, type Level } from "./graph.js";

interface LevelGraph {
  graph: GraphData;
  /** For the id of a component or module, the id of the node that stands for it at this level. */
  nodeFor: (id: string) => string;
  /** The same, with the components of a module. */
  nodesFor: (id: string) => string[];
}

export function atLevel(merged: MergedGraph, level: Level): LevelGraph {
  return level === "component" ? componentLevel(merged) : moduleLevel(merged);
}

/** Modules and their imports would bury the injections, so only those that are on a cycle or at fault are kept. */
function componentLevel({ nodes: all, tokens, edges: allEdges }: MergedGraph): LevelGraph {
  const edges = allEdges.filter(({ via, verdict }) => via !== "import" || verdict !== "no-cycle");
  const joined = new Set(edges.flatMap(({ from, to }) => [from, to]));
  const nodes = [...all.values(), ...tokens];
  const kept = nodes.filter(({ id, kind, verdict }) => kind !== "module" || verdict !== "no-cycle" || joined.has(id));
  const nodesFor = (id: string): string[] => {
    const node = nodes.find((each) => each.id === id);
    const members = node?.kind === "module" ? nodes.filter(({ module }) => module === node.name) : [];
    return [id, ...members.map((member) => member.id)];
  };
  return { graph: { level: "component", nodes: kept, edges }, nodeFor: (id) => id, nodesFor };
}

function moduleLevel({ nodes: all, edges }: MergedGraph): LevelGraph {
  const groups = new Map<string, GraphNode>();
  const groupOf = new Map<string, GraphNode>();
  const modules = new Map<string, GraphNode[]>();
  for (const node of all.values()) if (node.kind === "module") memoize(modules, node.name, () => []).push(node);
  for (const node of all.values()) {
    const home = node.kind === "module" ? node : nearestTo(node, modules.get(node.module ?? "") ?? []);
    const name = home?.name ?? node.module ?? posix.dirname(node.file ?? ".");
    const group = memoize(groups, home?.id ?? ` ${name}`, (): GraphNode => {
      const kind = home || node.module !== undefined ? "module" : "folder";
      const { file, line, column, endLine, endColumn }: Partial<GraphNode> = home ?? {};
      const place = { file, line, column, endLine, endColumn };
      const unjudged = { verdict: "no-cycle", isOnCycle: false } as const;
      return {
        id: `m${groups.size}`,
        name,
        kind,
        components: 0,
        ...place,
        ...unjudged,
        findings: [],
        applications: [],
      };
    });
    if (node !== home) group.components = (group.components ?? 0) + 1;
    group.findings = unionOf(group.findings, node.findings);
    group.applications = unionOf(group.applications, node.applications);
    group.isOnCycle ||= node.isOnCycle;
    worsen(group, node);
    groupOf.set(node.id, group);
  }
  const nodeFor = (id: string): string => groupOf.get(id)?.id ?? id;
  return {
    graph: { level: "module", nodes: [...groups.values()], edges: edgesBetween(groupOf, edges) },
    nodeFor,
    nodesFor: (id) => [nodeFor(id)],
  };
}

/** A component knows its module by name alone. Among modules of one name, the nearest in the file tree is meant. */
function nearestTo({ file = "" }: GraphNode, modules: GraphNode[]): GraphNode | undefined {
  const folders = file.split("/");
  const shared = (module: GraphNode): number =>
    [...(module.file ?? "").split("/"), undefined].findIndex((folder, index) => folder !== folders[index] || !folder);
  return modules.toSorted((a, b) => shared(b) - shared(a))[0];
}

function edgesBetween(groupOf: Map<string, GraphNode>, edges: GraphEdge[]): GraphEdge[] {
  const merged = new Map<string, GraphEdge>();
  for (const edge of edges) {
    const [from, to] = [groupOf.get(edge.from)?.id, groupOf.get(edge.to)?.id];
    const via = edge.via === "import" ? "import" : "injection";
    if (!from || !to || (from === to && via === "injection")) continue;
    const key = `${from} ${to} ${via}`;
    const known = merged.get(key);
    const worst = known && !isWorse(edge, known) ? known : edge;
    const deferredBy = known && known.deferredBy !== edge.deferredBy ? undefined : edge.deferredBy;
    merged.set(key, {
      ...worst,
      from,
      to,
      via,
      member: undefined,
      deferredBy,
      count: (known?.count ?? 0) + 1,
      isOnCycle: edge.isOnCycle || !!known?.isOnCycle,
      applications: unionOf(edge.applications, known?.applications ?? []),
    });
  }
  return [...merged.values()];
}

import type { DrawnGraph } from "../../../explain/graph/draw.js";
import type { GraphEdge } from "../../../explain/graph/graph.js";
import { place, printable } from "../../terminal.js";
import { edgeLines, nodeLines, toneOf } from "../labels.js";
import type { PageGraph } from "../page-data.js";
import type { PageSource } from "./node-index.js";
import { parametersByNode } from "./parameters.js";

export function pageGraph({ level, nodes, edges, idOf }: DrawnGraph, source: PageSource): PageGraph {
  const parameters = level === "component" ? parametersByNode(source) : undefined;
  const modules = source.analysis.contexts.flatMap(({ application }) =>
    level === "component" ? application.components.filter(({ kind }) => kind === "module") : [],
  );
  const moduleNodes = new Map(modules.map((module) => [idOf(module), source.nodes.at("module", module)]));
  const findingsOf = new Map(nodes.map(({ id, findings }) => [id, findings]));
  const findingOf = ({ from, to, verdict }: GraphEdge): number | undefined => {
    const own = findingsOf.get(from)!.filter((id) => source.analysis.findings[id]!.rule === verdict);
    const ofTarget = findingsOf.get(to)!.filter((id) => source.analysis.findings[id]!.rule === verdict);
    return own.find((id) => ofTarget.includes(id)) ?? own[0] ?? ofTarget[0];
  };
  // A ring of imports is a cycle of modules, and is counted at their level.
  const cycleEdges = new Set(
    edges.filter(({ isOnCycle, via }) => isOnCycle && (level === "module" || via !== "import")),
  );
  const onCycles = new Set(Array.from(cycleEdges, ({ from }) => from));
  return {
    level,
    size: nodes.filter(({ kind }) => level === "module" || (kind !== "module" && kind !== "token")).length,
    nodes: nodes.map((node) => {
      const { id, kind, token, file, isOnCycle, findings, applications } = node;
      const [name = "", detail] = nodeLines(node);
      return {
        id,
        name,
        detail,
        token: token && printable(token),
        place: file && place(node),
        tone: toneOf(node),
        isAbsent: kind === "token" || undefined,
        isOnCycle: level === "module" ? isOnCycle : onCycles.has(id),
        findings,
        applications,
        parameters: parameters && (parameters.get(id) ?? []),
        moduleNode: moduleNodes.get(id),
      };
    }),
    edges: edges.map((edge) => {
      const { from, to, member, deferredBy, applications } = edge;
      return {
        from,
        to,
        lines: edgeLines(edge),
        member: member && printable(member),
        tone: toneOf(edge),
        isDeferred: !!deferredBy || undefined,
        place: place(edge),
        isOnCycle: cycleEdges.has(edge),
        finding: findingOf(edge),
        applications,
      };
    }),
  };
}

import type { GraphData, GraphEdge, GraphNode, GraphPart, Level } from "../../explain/graph/graph.js";
import type { Report } from "../report.js";

type Printed<Part extends GraphPart> = Omit<Part, "applications">;

/** The output of `graph --format json`. Later versions only add to it. All but the graph is as `check` reports it. */
interface GraphDocument extends Pick<Report, "schemaVersion" | "findings" | "unresolved" | "notices"> {
  level: Level;
  nodes: Printed<GraphNode>[];
  edges: Printed<GraphEdge>[];
}

export function graphDocument(
  { level, nodes, edges }: GraphData,
  { schemaVersion, findings, unresolved, notices }: Report,
): GraphDocument {
  return { schemaVersion, level, nodes: nodes.map(printed), edges: edges.map(printed), findings, unresolved, notices };
}

function printed<Part extends GraphPart>(part: Part): Printed<Part> {
  return { ...part, applications: undefined };
}

import type { GraphData } from "../../explain/graph/graph.js";
import type { Report } from "../report.js";

/** What `graph --format json` prints. Later versions only add to it. All but the graph is as `check` reports it. */
type GraphDocument = Pick<Report, "schemaVersion" | "findings" | "unresolved" | "notices"> & GraphData;

export function graphDocument(
  graph: GraphData,
  { schemaVersion, findings, unresolved, notices }: Report,
): GraphDocument {
  return { schemaVersion, ...graph, findings, unresolved, notices };
}

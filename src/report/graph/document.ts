import type { GraphData } from "../../explain/graph/graph.js";
import type { Report } from "../report.js";

/** The output of `graph --format json`. Later versions only add to it. All but the graph is as `check` reports it. */
type GraphDocument = Pick<Report, "schemaVersion" | "findings" | "unresolved" | "notices"> & GraphData;

export function graphDocument(
  graph: GraphData,
  { schemaVersion, findings, unresolved, notices }: Report,
): GraphDocument {
  return { schemaVersion, ...graph, findings, unresolved, notices };
}

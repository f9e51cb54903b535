import type { Graph } from "../../explain/graph/graph.js";
import type { Report } from "../report.js";

/** What `graph --format json` prints. Later versions only add to it. All but the graph is as `check` reports it. */
type GraphDocument = Pick<Report, "schemaVersion" | "findings" | "unresolved" | "notices"> & Graph;

export function graphDocument(graph: Graph, { schemaVersion, findings, unresolved, notices }: Report): GraphDocument {
  return { schemaVersion, ...graph, findings, unresolved, notices };
}

import type { Analysis } from "../../analysis/analyse.js";
import { plural } from "../../base/phrases.js";
import { drawGraph, type GraphOptions } from "../../explain/graph/draw.js";
import { buildReport } from "../build-report.js";
import { formatJson } from "../json.js";
import { graphDocument } from "./document.js";
import { formatDot } from "./dot.js";
import { exceedsMermaidLimits, formatMermaid } from "./mermaid.js";

export type GraphFormat = "dot" | "mermaid" | "json" | "html";

/** The graph as text, and remarks for the user on its gaps and its size. */
export async function formatGraph(
  analysis: Analysis,
  format: GraphFormat,
  options: GraphOptions,
): Promise<{ text: string; remarks: string[] }> {
  const graph = drawGraph(analysis, options);
  const report = buildReport(analysis);
  if (format === "json") return { text: formatJson(graphDocument(graph, report)), remarks: [] };
  if (format === "html") {
    const [{ formatHtml }, { pageData }] = await Promise.all([import("./html.js"), import("./content/page.js")]);
    return { text: formatHtml(pageData(graph, report, analysis, options)), remarks: [] };
  }
  const text = format === "dot" ? formatDot(graph) : formatMermaid(graph);
  const gaps = report.unresolved.length + report.notices.length;
  const remarks = [
    graph.nodes.length === 0 && `the graph is empty${options.cyclesOnly ? ": there are no cycles" : ""}.`,
    gaps > 0 && `${plural(gaps, "place")} could not be read or followed; "di-cycles check --verbose" lists them.`,
    format === "mermaid" &&
      exceedsMermaidLimits(graph, text) &&
      "this is more than Mermaid draws by default. Narrow it with --cycles-only, --focus or --depth.",
  ];
  return { text, remarks: remarks.filter((remark) => remark !== false) };
}

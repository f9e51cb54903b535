import { createHash } from "node:crypto";
import { basename, dirname } from "node:path";
import type { Analysis } from "../../analysis/analyse.js";
import { drawGraph, type GraphOptions } from "../../explain/graph/draw.js";
import type { GraphData } from "../../explain/graph/graph.js";
import { InputError } from "../../base/input-error.js";
import type { Report, ReportedFinding } from "../report.js";
import { place, plural, printable } from "../terminal.js";
import { edgeLines, nodeLines, toneOf } from "./labels.js";
import { script, style } from "./page-bundle.js";
import type { PageData, PageFinding, PageGraph } from "./page-data.js";
import { cyclesToPlay } from "./scenes.js";
import { pageTangles } from "./tangles.js";

/** One page that holds its script, its styles and its data, and whose policy lets it load nothing else. */
export function formatHtml(graph: GraphData, report: Report, analysis: Analysis, options: GraphOptions): string {
  const data = JSON.stringify(pageData(graph, report, analysis, options)).replaceAll("<", "\\u003c");
  const hash = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src ${hash(script)}; style-src ${hash(style)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>di-cycles</title>
<style>${style}</style>
</head>
<body>
<noscript>This page needs JavaScript. "di-cycles check" prints the same findings as text.</noscript>
<script type="application/json" id="data">${data}</script>
<script>${script}</script>
</body>
</html>
`;
}

function pageData(graph: GraphData, report: Report, analysis: Analysis, options: GraphOptions): PageData {
  const inView = new Set(graph.nodes.flatMap(({ findings }) => findings));
  const { folders } = analysis.scope;
  const hasImports = analysis.contexts.some(({ graph }) => graph.allEdges().some(({ via }) => via === "import"));
  const manifest = folders[0] && analysis.sources.project.workspace.findUp(folders[0], "package.json");
  return {
    title: printable(basename(manifest ? dirname(manifest) : (folders[0] ?? ""))),
    summary: `${plural(report.summary.files, "file")}, ${plural(report.summary.injections, "injection")}`,
    findings: analysis.findings.flatMap((finding, id) =>
      options.focus === undefined || inView.has(id)
        ? [{ id, ...described(report.findings[id]!), cycles: cyclesToPlay(finding) }]
        : [],
    ),
    graphs: [pageGraph(graph), ...atOtherLevel(analysis, options).map(pageGraph)],
    tangles: [...pageTangles(analysis, "component"), ...(hasImports ? pageTangles(analysis, "module") : [])],
    gaps: [
      ...report.unresolved.map((each) => ({ place: place(each), text: printable(each.reason) })),
      ...report.notices.map((each) => ({ place: place(each), text: printable(each.message) })),
    ],
  };
}

function atOtherLevel(analysis: Analysis, options: GraphOptions): GraphData[] {
  try {
    return [drawGraph(analysis, { ...options, level: options.level === "module" ? "component" : "module" })];
  } catch (error) {
    // A folder can be the focus at module level only.
    if (error instanceof InputError) return [];
    throw error;
  }
}

function described(finding: ReportedFinding): Omit<PageFinding, "id" | "cycles"> {
  const { rule, severity, message, explanation, assumption, advice } = finding;
  const sentences = [explanation, assumption?.text];
  return {
    rule,
    severity,
    message: printable(message),
    place: place(finding),
    explanation: printable(sentences.filter(Boolean).join(" ")),
    advice: advice && {
      text: printable(advice.text),
      place: advice.file && place(advice),
      source: advice.source && printable(advice.source.trim()),
    },
  };
}

function pageGraph({ level, nodes, edges }: GraphData): PageGraph {
  return {
    level,
    nodes: nodes.map((node) => {
      const { id, token, file, findings } = node;
      const [name = "", detail] = nodeLines(node);
      return {
        id,
        name,
        detail,
        token: token && printable(token),
        place: file && place(node),
        tone: toneOf(node),
        findings,
      };
    }),
    edges: edges.map((edge) => {
      const { from, to, deferredBy } = edge;
      return { from, to, lines: edgeLines(edge), tone: toneOf(edge), isDeferred: !!deferredBy, place: place(edge) };
    }),
  };
}

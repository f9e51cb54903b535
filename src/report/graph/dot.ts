import type { GraphData, GraphEdge, GraphNode } from "../../explain/graph/graph.js";
import { COLORS, edgeLines, nodeLines, toneOf } from "./labels.js";

export function formatDot({ nodes, edges }: GraphData): string {
  const statements = [
    "rankdir=LR",
    'node [shape=box, style="rounded,filled", fontname="Helvetica", fontsize=12]',
    'edge [fontname="Helvetica", fontsize=10]',
    ...nodes.map(nodeStatement),
    ...edges.map(edgeStatement),
  ];
  return `digraph dependencies {\n${statements.map((each) => `  ${each};\n`).join("")}}\n`;
}

function nodeStatement(node: GraphNode): string {
  const { line, fill } = COLORS[toneOf(node)];
  return `${node.id} [label=${label(nodeLines(node))}, color="${line}", fillcolor="${fill}"]`;
}

function edgeStatement(edge: GraphEdge): string {
  const { line } = COLORS[toneOf(edge)];
  const attributes = [
    `label=${label(edgeLines(edge))}, color="${line}", fontcolor="${line}"`,
    ...(edge.verdict === "no-cycle" ? [] : ["penwidth=2"]),
    ...(edge.deferredBy ? ["style=dashed"] : []),
  ];
  return `${edge.from} -> ${edge.to} [${attributes.join(", ")}]`;
}

/** Graphviz reads backslash escapes such as `\N`, and HTML entities, even in a quoted label. */
function label(lines: string[]): string {
  return `"${lines.map((line) => line.replace(/[\\"]/g, "\\$&").replaceAll("&", "&amp;")).join("\\n")}"`;
}

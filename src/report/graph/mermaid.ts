import type { GraphData, GraphEdge } from "../../explain/graph/graph.js";
import { COLORS, edgeLines, nodeLines, toneOf } from "./labels.js";

/** Mermaid's defaults, which a diagram cannot raise by itself. */
const MOST_EDGES = 500;
const MOST_CHARACTERS = 50_000;

export function formatMermaid({ nodes, edges }: GraphData): string {
  const styles = Object.entries(COLORS).flatMap(([tone, { line, fill }]) => {
    const positions = edges.flatMap((edge, index) => (toneOf(edge) === tone ? [index] : []));
    return [
      ...(nodes.some((node) => toneOf(node) === tone)
        ? [`classDef ${tone}Node fill:${fill},stroke:${line},color:#111`]
        : []),
      ...(tone !== "plain" && positions.length > 0 ? [`linkStyle ${positions.join(",")} stroke:${line}`] : []),
    ];
  });
  const lines = [
    ...nodes.map((node) => `${node.id}(${label(nodeLines(node))}):::${toneOf(node)}Node`),
    ...edges.map((edge) => `${edge.from} ${arrow(edge)}|${label(edgeLines(edge))}| ${edge.to}`),
    ...styles,
  ];
  return `flowchart LR\n${lines.map((line) => `  ${line}\n`).join("")}`;
}

export function exceedsMermaidLimits({ edges }: GraphData, text: string): boolean {
  return edges.length > MOST_EDGES || text.length > MOST_CHARACTERS;
}

function arrow({ deferredBy, verdict }: GraphEdge): string {
  return deferredBy ? "-.->" : verdict === "no-cycle" ? "-->" : "==>";
}

/**
 * A quoted label is still read as Markdown, HTML and maths, so all but letters, digits and the punctuation inside
 * a phrase become entity codes. So does the space in "direction TB", which Mermaid obeys wherever it stands.
 */
const MEANINGFUL = /(?<=direction) |^ |(?<![\p{L}])[-_.]|_(?![\p{L}\p{N}])|[^\p{L}\p{N} ,/_.-]/gu;

/** Mermaid looks for `$$`, `\n` and icons after it has decoded the entities, so an invisible character must part them. */
const STILL_MEANINGFUL = /\$(?=\$)|\\(?=n)|:(?=fa-)/g;
const WORD_JOINER = "\u2060";

export function label(lines: string[]): string {
  const encoded = lines.map((line) =>
    line
      .replace(STILL_MEANINGFUL, `$&${WORD_JOINER}`)
      .replace(MEANINGFUL, (character) => `#${character.codePointAt(0)};`),
  );
  return `"${encoded.join("<br>") || "#32;"}"`;
}

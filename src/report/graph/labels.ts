import { plural } from "../../base/phrases.js";
import type { GraphEdge, GraphNode, Judgement } from "../../explain/graph/graph.js";
import { shortened } from "../terminal.js";

/** The labels and colours of nodes and edges, which all drawings share. */

const LONGEST_LINE = 200;

export const PROBLEMS: Record<NonNullable<GraphNode["problem"]>, string> = {
  missing: "no provider in sight",
  ambiguous: "several providers",
  "bad-export": "cannot be exported",
  "bad-import": "cannot be imported",
};

export function nodeLines({ name, kind, scope, module, components, problem }: GraphNode): string[] {
  if (problem) return labelOf([name, PROBLEMS[problem]]);
  const details =
    components === undefined
      ? [kind !== "class" && kind, scope !== "singleton" && scope, module !== name && module]
      : [plural(components, "component")];
  return labelOf([name, details.filter(Boolean).join(", ")]);
}

export function edgeLines({ via, deferredBy, count = 1, verdict }: GraphEdge): string[] {
  const kind = count > 1 ? plural(count, via) : via;
  return labelOf([deferredBy ? `${kind}, ${deferredBy}` : kind, verdict === "no-cycle" ? "" : verdict]);
}

export const COLORS = {
  error: { line: "#c62828", fill: "#fdecea" },
  warning: { line: "#9a6700", fill: "#fff4d6" },
  info: { line: "#0b7285", fill: "#e3f6f9" },
  plain: { line: "#6b7280", fill: "#f6f7f9" },
};

export function toneOf({ verdict, severity }: Judgement): keyof typeof COLORS {
  return severity ?? (verdict === "on-cycle" ? "info" : "plain");
}

function labelOf(lines: string[]): string[] {
  return lines.filter(Boolean).map((line) => shortened(line, LONGEST_LINE));
}

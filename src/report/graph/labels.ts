import type { GraphEdge, GraphNode, Judgement } from "../../explain/graph/graph.js";
import { plural, printable } from "../terminal.js";

/** The labels and colours of nodes and edges, which all drawings share. */

const LONGEST_LINE = 200;

export const PROBLEMS: Record<NonNullable<GraphNode["problem"]>, string> = {
  missing: "no provider in sight",
  ambiguous: "several providers",
  "bad-export": "cannot be exported",
  "bad-import": "cannot be imported",
};

export function nodeLines({ name, kind, scope, module, components, problem }: GraphNode): string[] {
  if (problem) return shortened([name, PROBLEMS[problem]]);
  const details =
    components === undefined
      ? [kind !== "class" && kind, scope !== "singleton" && scope, module !== name && module]
      : [plural(components, "component")];
  return shortened([name, details.filter(Boolean).join(", ")]);
}

export function edgeLines({ via, deferredBy, count = 1, verdict }: GraphEdge): string[] {
  const kind = count > 1 ? plural(count, via) : via;
  return shortened([deferredBy ? `${kind}, ${deferredBy}` : kind, verdict === "no-cycle" ? "" : verdict]);
}

function shortened(lines: string[]): string[] {
  return lines.filter(Boolean).map((line) => {
    const characters = [...printable(line)];
    return characters.length > LONGEST_LINE ? `${characters.slice(0, LONGEST_LINE).join("")}…` : characters.join("");
  });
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

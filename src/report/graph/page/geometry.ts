import type { DrawnNode } from "../page-data.js";

export interface Coordinates {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

/** `x` and `y` are the centre. */
export type Box = Coordinates & Size;

/** Both lists are in the drawing's order. */
export interface DiagramLayout {
  /** Layers show boxes and labelled arrows. A map shows dots, and is for graphs too large for that. */
  style: "layers" | "layers rows" | "map";
  nodes: Box[];
  edges: { points: Coordinates[]; label?: Box }[];
  bounds: Box;
}

const LONGEST_CAPTION = 40;

export function caption(text: string): string {
  return text.length > LONGEST_CAPTION ? `${text.slice(0, LONGEST_CAPTION - 1)}…` : text;
}

const ruler = document.createElement("canvas").getContext("2d");

export function textWidth(text: string, font: string): number {
  if (!ruler) return text.length * 8;
  ruler.font = `${font} system-ui, sans-serif`;
  return ruler.measureText(caption(text)).width;
}

export function sizeOf({ name, detail }: DrawnNode): Size {
  const width = Math.max(48, textWidth(name, "600 13px"), textWidth(detail ?? "", "11px")) + 28;
  return { width, height: detail ? 48 : 36 };
}

export function boundsOf(boxes: Box[]): Box {
  if (boxes.length === 0) return { x: 0, y: 0, width: 0, height: 0 };
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y, width, height } of boxes) {
    [left, right] = [Math.min(left, x - width / 2), Math.max(right, x + width / 2)];
    [top, bottom] = [Math.min(top, y - height / 2), Math.max(bottom, y + height / 2)];
  }
  return { x: (left + right) / 2, y: (top + bottom) / 2, width: right - left, height: bottom - top };
}

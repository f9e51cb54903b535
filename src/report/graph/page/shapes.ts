import type { DrawnEdge, DrawnNode, Tone } from "../page-data.js";
import { svg } from "./dom.js";
import { caption, type Box, type DiagramLayout, type Coordinates } from "./geometry.js";
import { LINE_HEIGHT } from "./layout.js";

const TONES: Tone[] = ["error", "warning", "info", "plain"];

export function arrowheads(): SVGElement {
  const size = { viewBox: "0 0 10 10", markerWidth: 9, markerHeight: 9, markerUnits: "userSpaceOnUse" };
  const heads = TONES.map((tone) =>
    svg(
      "marker",
      { id: `arrow-${tone}`, class: tone, refX: 9, refY: 5, orient: "auto", ...size },
      svg("path", { d: "M0 0L10 5L0 10z" }),
    ),
  );
  return svg("defs", {}, ...heads);
}

export function nodeShape(
  { name, detail, tone, isAbsent }: DrawnNode,
  { x, y, width, height }: Box,
  style: DiagramLayout["style"],
): SVGGElement {
  const parts =
    style === "map"
      ? [svg("circle", { r: width / 2 })]
      : [
          svg("rect", { x: -width / 2, y: -height / 2, width, height, rx: 8 }),
          svg("text", { class: "name", y: detail ? -3 : 4.5 }, caption(name)),
          detail && svg("text", { class: "detail", y: 13 }, caption(detail)),
        ];
  const title = svg("title", {}, detail ? `${name}\n${detail}` : name);
  return svg(
    "g",
    { class: `node ${tone}${isAbsent ? " absent" : ""}`, transform: `translate(${x} ${y})` },
    title,
    ...parts,
  );
}

export function edgeShape(
  { lines, tone, isDeferred, place }: DrawnEdge,
  { points, label }: DiagramLayout["edges"][number],
): SVGGElement {
  const texts = lines.map((line, index) => {
    const offset = (index - (lines.length - 1) / 2) * LINE_HEIGHT + 4;
    return label && svg("text", { x: label.x, y: label.y + offset }, caption(line));
  });
  return svg(
    "g",
    { class: `edge ${tone}${isDeferred ? " deferred" : ""}` },
    svg("title", {}, [...lines, place ?? ""].join("\n")),
    svg("path", { d: curveThrough(points), "marker-end": `url(#arrow-${tone})` }),
    label &&
      lines.length > 0 &&
      svg("rect", {
        x: label.x - label.width / 2,
        y: label.y - label.height / 2,
        width: label.width,
        height: label.height,
        rx: 6,
      }),
    ...texts,
  );
}

/** A smooth line through every point, so that it passes through its label. */
function curveThrough(points: Coordinates[]): string {
  const parts = points.map((to, index) => {
    const from = points[index - 1];
    if (!from || points.length === 2) return `${from ? "L" : "M"}${to.x} ${to.y}`;
    const length = Math.hypot(to.x - from.x, to.y - from.y) / 3;
    const handle = (at: Coordinates, behind: Coordinates, ahead: Coordinates): string => {
      const share = length / (Math.hypot(ahead.x - behind.x, ahead.y - behind.y) || 1);
      return `${at.x + (ahead.x - behind.x) * share} ${at.y + (ahead.y - behind.y) * share}`;
    };
    return `C${handle(from, points[index - 2] ?? from, to)} ${handle(to, points[index + 1] ?? to, from)} ${to.x} ${to.y}`;
  });
  return parts.join("");
}

import { Graph, layout } from "@dagrejs/dagre";
import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";
import type { Drawing, DrawnNode } from "../page-data.js";

export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

/** `x` and `y` are the centre. */
export type Box = Point & Size;

/** Both lists are in the drawing's order. */
export interface Layout {
  /** Layers show boxes and labelled arrows. A map shows dots, and is for graphs too large for that. */
  style: "layers" | "layers rows" | "map";
  nodes: Box[];
  edges: { points: Point[]; label?: Box }[];
  bounds: Box;
}

/** Past these, layers take seconds to work out and are too small to read. */
const MOST_LAYERED = { nodes: 45, edges: 90 };
export const LINE_HEIGHT = 14;
const LONGEST_CAPTION = 40;

export function layOut(drawing: Drawing, room: Size): Layout {
  if (drawing.rows) return inRows(drawing, drawing.rows);
  if (drawing.nodes.length > MOST_LAYERED.nodes || drawing.edges.length > MOST_LAYERED.edges)
    return asMap(drawing, room);
  const [across, down] = [inLayers(drawing, "LR"), inLayers(drawing, "TB")];
  return scaleToFit(down.bounds, room) > scaleToFit(across.bounds, room) * 1.1 ? down : across;
}

export function scaleToFit({ width, height }: Size, room: Size): number {
  return Math.min(1.25, room.width / (width + 64), room.height / (height + 48));
}

export function caption(text: string): string {
  return text.length > LONGEST_CAPTION ? `${text.slice(0, LONGEST_CAPTION - 1)}…` : text;
}

const ruler = document.createElement("canvas").getContext("2d");

export function textWidth(text: string, font: string): number {
  if (!ruler) return text.length * 8;
  ruler.font = `${font} system-ui, sans-serif`;
  return ruler.measureText(caption(text)).width;
}

function sizeOf({ name, detail }: DrawnNode): Size {
  const width = Math.max(48, textWidth(name, "600 13px"), textWidth(detail ?? "", "11px")) + 28;
  return { width, height: detail ? 48 : 36 };
}

function inLayers({ nodes, edges }: Drawing, rankdir: "LR" | "TB"): Layout {
  const graph = new Graph({ multigraph: true });
  graph.setGraph({ rankdir, nodesep: 22, edgesep: 18, ranksep: 44 });
  for (const node of nodes) graph.setNode(node.id, sizeOf(node));
  edges.forEach(({ from, to, lines }, index) => {
    const width = Math.max(...lines.map((line) => textWidth(line, "11px"))) + 8;
    graph.setEdge(from, to, { width, height: lines.length * LINE_HEIGHT + 6, labelpos: "c" }, String(index));
  });
  layout(graph);
  const boxes = nodes.map(({ id }) => graph.node(id) as Box);
  const routes = edges.map(({ from, to }, index) => graph.edge(from, to, String(index)) as Box & { points: Point[] });
  return {
    style: "layers",
    nodes: boxes,
    edges: routes.map((route, index) => {
      const { from, to } = edges[index]!;
      return { points: from === to ? loop(graph.node(from) as Box, route) : route.points, label: route };
    }),
    bounds: boundsOf([...boxes, ...routes]),
  };
}

/** dagre keeps room for an edge from a node to itself. This leads it from the box, through its label, and back. */
function loop(box: Box, label: Point): Point[] {
  const isBeside = Math.abs(label.x - box.x) > Math.abs(label.y - box.y);
  const [side, end] = isBeside ? [box.x + box.width / 2, label.x] : [box.y + box.height / 2, label.y];
  const at = (out: number, aside: number): Point =>
    isBeside ? { x: out, y: box.y + aside } : { x: box.x + aside, y: out };
  return [at(side, -12), at(end, -26), at(end, 26), at(side, 12)];
}

const ROW = { step: 42, height: 26, gap: 16 };

/** Keeps the given rows. An edge that skips rows bows out: to the left on its way down, to the right on its way up. */
function inRows({ nodes, edges }: Drawing, rows: string[][]): Layout {
  const boxes = new Map(nodes.map((node) => [node.id, { width: sizeOf(node).width, height: ROW.height, x: 0, y: 0 }]));
  rows.forEach((ids, depth) => {
    const row = ids.map((id) => boxes.get(id)!);
    let left = -row.reduce((sum, { width }) => sum + width + ROW.gap, 0) / 2;
    for (const box of row) {
      Object.assign(box, { x: left + (box.width + ROW.gap) / 2, y: depth * ROW.step });
      left += box.width + ROW.gap;
    }
  });
  const routes = edges.map(({ from, to, lines }) => {
    const points = bowBetween(boxes.get(from)!, boxes.get(to)!);
    return { points, label: lines.length > 0 ? { ...points[1]!, width: 22, height: 18 } : undefined };
  });
  const bends = routes.map(({ points }) => ({ ...points[1]!, width: 24, height: 0 }));
  return {
    style: "layers rows",
    nodes: [...boxes.values()],
    edges: routes,
    bounds: boundsOf([...boxes.values(), ...bends]),
  };
}

function bowBetween(from: Box, to: Box): Point[] {
  const rows = (to.y - from.y) / ROW.step;
  if (rows === 1)
    return [
      { x: from.x, y: from.y + ROW.height / 2 },
      { x: to.x, y: to.y - ROW.height / 2 },
    ];
  const side = rows > 0 ? -1 : 1;
  const [start, end] = [from, to].map(({ x, y, width }) => ({ x: x + (side * width) / 2, y })) as [Point, Point];
  const outermost = side * Math.max(side * start.x, side * end.x);
  return [start, { x: outermost + side * (24 + 16 * Math.abs(rows)), y: (from.y + to.y) / 2 }, end];
}

function asMap({ nodes, edges }: Drawing, room: Size): Layout {
  const degrees = new Map<string, number>();
  for (const { from, to } of edges) for (const id of [from, to]) degrees.set(id, (degrees.get(id) ?? 0) + 1);
  const dots = nodes.map(({ id }) => {
    const width = 12 + 2.6 * Math.sqrt(degrees.get(id) ?? 0);
    return { id, width, height: width, x: NaN, y: NaN };
  });
  type Dot = (typeof dots)[number];
  const byId = new Map(dots.map((dot) => [dot.id, dot]));
  const links = edges.map(({ from, to }) => ({ source: byId.get(from)!, target: byId.get(to)! }));
  // A pull that is weaker along the longer side spreads the map over the room.
  const aspect = Math.min(2, Math.max(0.5, room.width / room.height));
  const ticks = Math.min(200, Math.max(40, 80_000 / dots.length));
  // A smaller map has room to name more of its dots.
  const spread = dots.length < 120 ? 1.7 : 1;
  // Little holds a dot with few edges, and the rest would push it far out.
  const pull = ({ id }: Dot): number => [0.3, 0.16][degrees.get(id) ?? 0] ?? 0.1;
  forceSimulation(dots)
    .force("links", forceLink(links).distance(70 * spread))
    .force(
      "charge",
      forceManyBody()
        .strength(-280 * spread ** 2)
        .theta(1.2),
    )
    .force(
      "collide",
      forceCollide<Dot>().radius((dot) => dot.width / 2 + 12),
    )
    .force(
      "x",
      forceX<Dot>().strength((dot) => pull(dot) / Math.sqrt(aspect)),
    )
    .force(
      "y",
      forceY<Dot>().strength((dot) => pull(dot) * Math.sqrt(aspect)),
    )
    .alphaDecay(1 - 0.001 ** (1 / ticks))
    .stop()
    .tick(ticks);
  return {
    style: "map",
    nodes: dots,
    edges: links.map(({ source, target }) => ({ points: [source, shortOf(source, target)] })),
    bounds: boundsOf(dots.map((dot) => ({ ...dot, width: 120 }))),
  };
}

/** Where a line meets the rim of a dot. */
function shortOf(from: Point, to: Box): Point {
  const share = to.width / 2 / (Math.hypot(to.x - from.x, to.y - from.y) || 1);
  return { x: to.x - (to.x - from.x) * share, y: to.y - (to.y - from.y) * share };
}

function boundsOf(boxes: Box[]): Box {
  if (boxes.length === 0) return { x: 0, y: 0, width: 0, height: 0 };
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y, width, height } of boxes) {
    [left, right] = [Math.min(left, x - width / 2), Math.max(right, x + width / 2)];
    [top, bottom] = [Math.min(top, y - height / 2), Math.max(bottom, y + height / 2)];
  }
  return { x: (left + right) / 2, y: (top + bottom) / 2, width: right - left, height: bottom - top };
}

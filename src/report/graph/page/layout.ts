import { Graph, layout } from "@dagrejs/dagre";
import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";
import type { Drawing } from "../page-data.js";
import { READABLE_SCALE, scaleToFit } from "./camera.js";
import { boundsOf, sizeOf, textWidth, type Box, type DiagramLayout, type Coordinates, type Size } from "./geometry.js";
import { inRows } from "./row-layout.js";

/** Past these, layers take seconds to work out and are too small to read. */
const MOST_LAYERED = { nodes: 45, edges: 90 };
/** Layers that fit only below this scale would open with too much of an overview out of sight. */
const LEAST_OVERVIEW_SCALE = 0.75;
export const LINE_HEIGHT = 14;

export function layOut(drawing: Drawing, room: Size): DiagramLayout {
  if (drawing.rows) return inRows(drawing, drawing.rows, room.width / READABLE_SCALE);
  if (drawing.nodes.length > MOST_LAYERED.nodes || drawing.edges.length > MOST_LAYERED.edges)
    return asMap(drawing, room);
  const [across, down] = [inLayers(drawing, "LR"), inLayers(drawing, "TB")];
  const layers = scaleToFit(down.bounds, room) > scaleToFit(across.bounds, room) * 1.1 ? down : across;
  return drawing.isOverview && scaleToFit(layers.bounds, room) < LEAST_OVERVIEW_SCALE ? asMap(drawing, room) : layers;
}

function inLayers({ nodes, edges }: Drawing, rankdir: "LR" | "TB"): DiagramLayout {
  const graph = new Graph({ multigraph: true });
  graph.setGraph({ rankdir, nodesep: 16, edgesep: 18, ranksep: 36 });
  for (const node of nodes) graph.setNode(node.id, sizeOf(node));
  edges.forEach(({ from, to, lines }, index) => {
    const width = Math.max(0, ...lines.map((line) => textWidth(line, "11px"))) + 8;
    graph.setEdge(from, to, { width, height: lines.length * LINE_HEIGHT + 6, labelpos: "c" }, String(index));
  });
  layout(graph);
  const boxes = nodes.map(({ id }) => graph.node(id) as Box);
  const routes = edges.map(
    ({ from, to }, index) => graph.edge(from, to, String(index)) as Box & { points: Coordinates[] },
  );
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
function loop(box: Box, label: Coordinates): Coordinates[] {
  const isBeside = Math.abs(label.x - box.x) > Math.abs(label.y - box.y);
  const [side, end] = isBeside ? [box.x + box.width / 2, label.x] : [box.y + box.height / 2, label.y];
  const at = (out: number, aside: number): Coordinates =>
    isBeside ? { x: out, y: box.y + aside } : { x: box.x + aside, y: out };
  return [at(side, -12), at(end, -26), at(end, 26), at(side, 12)];
}

function asMap({ nodes, edges }: Drawing, room: Size): DiagramLayout {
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
function shortOf(from: Coordinates, to: Box): Coordinates {
  const share = to.width / 2 / (Math.hypot(to.x - from.x, to.y - from.y) || 1);
  return { x: to.x - (to.x - from.x) * share, y: to.y - (to.y - from.y) * share };
}

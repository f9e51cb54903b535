import type { Drawing } from "../page-data.js";
import { boundsOf, sizeOf, type Box, type DiagramLayout, type Coordinates } from "./geometry.js";

const ROW = { step: 50, height: 24, gap: 26, leastWidth: 300 };
/** The room beside the rows, for the edges that bow out. */
const SIDES = 160;

/** Keeps the given rows. Edges bow to the left on their way down, and to the right on their way up. */
export function inRows({ nodes, edges }: Drawing, rows: string[][], width: number): DiagramLayout {
  const boxes = new Map(nodes.map((node) => [node.id, { width: sizeOf(node).width, height: ROW.height, x: 0, y: 0 }]));
  rows
    .flatMap((ids) =>
      wrapped(
        ids.map((id) => boxes.get(id)!),
        Math.max(ROW.leastWidth, width - SIDES),
      ),
    )
    .forEach((row, depth) => {
      let left = -row.reduce((sum, { width }) => sum + width + ROW.gap, 0) / 2;
      for (const box of row) {
        Object.assign(box, { x: left + (box.width + ROW.gap) / 2, y: depth * ROW.step });
        left += box.width + ROW.gap;
      }
    });
  const labels: Box[] = [];
  const routes = edges.map(({ from, to, lines }) => {
    const points = bowBetween(boxes.get(from)!, boxes.get(to)!, lines.length > 0);
    if (lines.length === 0) return { points };
    const middle = points[1]!;
    while (labels.some(({ x, y, width }) => y === middle.y && Math.abs(x - middle.x) < width)) middle.x += 8;
    labels.push({ ...middle, width: 22, height: 18 });
    return { points, label: labels.at(-1) };
  });
  const bends = routes.map(({ points }) => ({ ...points.at(-2)!, width: 24, height: 0 }));
  return {
    style: "layers rows",
    nodes: [...boxes.values()],
    edges: routes,
    bounds: boundsOf([...boxes.values(), ...bends]),
  };
}

/** The boxes of a row do not need each other, so a long row may take several lines. */
function wrapped(row: Box[], room: number): Box[][] {
  const width = row.reduce((sum, box) => sum + box.width + ROW.gap, 0);
  const perLine = Math.ceil(row.length / Math.ceil(width / room));
  return row.flatMap((_, index) => (index % perLine === 0 ? [row.slice(index, index + perLine)] : []));
}

/** With a label, the second point is the label's: between two rows, and near enough to be seen with the first box. */
function bowBetween(from: Box, to: Box, hasLabel: boolean): Coordinates[] {
  const rows = Math.round((to.y - from.y) / ROW.step);
  const direction = rows > 0 ? 1 : -1;
  const end = ({ x, y, width }: Box, edge: number): Coordinates => ({
    x: x - (direction * width) / 4,
    y: y + (edge * ROW.height) / 2,
  });
  const [start, finish] = [end(from, direction), end(to, -direction)];
  const bow = rows === 0 ? 60 : Math.min(SIDES, 14 * (Math.abs(rows) - 1));
  const y = (from.y + to.y) / 2 + (rows % 2 === 0 && rows !== 0 ? ROW.step / 2 : 0);
  const middle = { x: (start.x + finish.x) / 2 - direction * bow, y };
  if (!hasLabel || Math.abs(rows) < 4) return [start, middle, finish];
  const near = { x: start.x + ((middle.x - start.x) * 2) / Math.abs(rows), y: from.y + (direction * ROW.step) / 2 };
  return [start, near, middle, finish];
}

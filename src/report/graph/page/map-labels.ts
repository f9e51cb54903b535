import type { ZoomTransform } from "d3-zoom";
import type { DrawnNode } from "../page-data.js";
import { svg } from "./dom.js";
import { caption, textWidth, type Box, type Size } from "./geometry.js";

const URGENCY = { error: 3, warning: 2, info: 1, plain: 0 };
const HEIGHT = 17;

/** The names on a map. They keep their size at any zoom, and as many are shown as have room, the important first. */
export class MapLabels {
  readonly element = svg("g", { class: "map-labels" });
  readonly #labels: { node: DrawnNode; index: number; dot: Box; width: number }[];

  /** `onPick` gets the position of the node whose name is clicked. */
  constructor(
    nodes: DrawnNode[],
    dots: Box[],
    private readonly onPick: (position: number) => void,
  ) {
    this.#labels = nodes
      .map((node, index) => ({ node, index, dot: dots[index]!, width: textWidth(node.name, "500 11.5px") + 10 }))
      .sort((a, b) => URGENCY[b.node.tone] - URGENCY[a.node.tone] || b.dot.width - a.dot.width);
  }

  /** With `only`, it names just those nodes, and the first of them before any other. */
  place(transform: ZoomTransform, room: Size, only?: Set<string>): void {
    const [first] = only ?? [];
    const labels = this.#labels
      .filter(({ node }) => only?.has(node.id) ?? true)
      .sort((a, b) => Number(b.node.id === first) - Number(a.node.id === first));
    const taken: { x: number; y: number; width: number }[] = [];
    const texts = labels.flatMap(({ node, index, dot, width }) => {
      const [x, y] = transform.apply([dot.x, dot.y - dot.height / 2]);
      const isExternal = x < width / 2 || y < HEIGHT || x > room.width - width / 2 || y > room.height;
      const hits = (other: (typeof taken)[number]): boolean =>
        Math.abs(other.y - y) < HEIGHT * (only || node.tone !== "plain" ? 1 : 2) &&
        Math.abs(other.x - x) < (other.width + width) / 2;
      if (isExternal || taken.some(hits)) return [];
      taken.push({ x, y, width });
      const text = svg("text", { class: node.tone, x, y: y - 4 }, caption(node.name));
      text.addEventListener("click", () => this.onPick(index));
      return [text];
    });
    this.element.replaceChildren(...texts);
  }
}

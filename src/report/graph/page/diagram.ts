import { select } from "d3-selection";
import { zoom, zoomIdentity, zoomTransform, type D3ZoomEvent } from "d3-zoom";
import type { Drawing } from "../page-data.js";
import { button, html, svg } from "./dom.js";
import { type Layout, type Size } from "./geometry.js";
import { layOut, scaleToFit } from "./layout.js";
import { MapLabels } from "./map-labels.js";
import { arrowheads, edgeShape, nodeShape } from "./shapes.js";

const ZOOM_STEP = 1.4;
const PAN_STEP = 80;

/** A drawing that can be moved and zoomed. `draw` needs it to be in the document, since it fits itself to its room. */
export class Diagram {
  readonly element: HTMLElement;
  nodes = new Map<string, SVGGElement>();
  edges: SVGGElement[] = [];
  readonly #canvas = svg("svg", {
    tabindex: 0,
    role: "group",
    "aria-label": "Diagram. Arrow keys with Shift move it.",
  });
  readonly #zoom = zoom<SVGSVGElement, unknown>().scaleExtent([0.02, 8]);
  #content = svg("g");
  #layout?: Layout;
  #labels?: MapLabels;

  constructor(private readonly onPick?: (id: string) => void) {
    const tools = html(
      "div",
      { class: "zoom" },
      button("+", () => this.handleKey("+"), { "aria-label": "Zoom in" }),
      button("−", () => this.handleKey("-"), { "aria-label": "Zoom out" }),
      button("Fit", () => this.#fit()),
    );
    this.element = html("div", { class: "diagram" }, this.#canvas, tools);
    this.#zoom.on("zoom", ({ transform }: D3ZoomEvent<SVGSVGElement, unknown>) => {
      this.#content.setAttribute("transform", transform.toString());
      this.#labels?.place(transform, this.#room());
    });
    select(this.#canvas).call(this.#zoom);
    new ResizeObserver(() => this.#fit()).observe(this.element);
  }

  draw(drawing: Drawing): void {
    const layout = (this.#layout = layOut(drawing, this.#room()));
    this.nodes = new Map(
      drawing.nodes.map((node, index) => [node.id, nodeShape(node, layout.nodes[index]!, layout.style)]),
    );
    this.edges = drawing.edges.map((edge, index) => edgeShape(edge, layout.edges[index]!));
    this.#labels = layout.style === "map" ? new MapLabels(drawing.nodes, layout.nodes) : undefined;
    this.#content = svg("g", { class: layout.style });
    // Shapes of a cycle or a finding are drawn last, and so on top.
    const isPlain = (shape: Element): number => Number(shape.classList.contains("plain"));
    for (const shapes of [this.edges, [...this.nodes.values()]])
      for (const shape of shapes.toSorted((a, b) => isPlain(b) - isPlain(a))) this.#content.append(shape);
    this.#canvas.replaceChildren(arrowheads(), this.#content, this.#labels?.element ?? "");
    if (this.onPick) for (const [id, shape] of this.nodes) this.#makePickable(id, shape, drawing);
    this.#fit();
  }

  /** Gives whether the key was handled. */
  handleKey(key: string): boolean {
    const canvas = select(this.#canvas);
    const pan = (x: number, y: number): void => {
      const { k } = zoomTransform(this.#canvas);
      this.#zoom.translateBy(canvas, (x * PAN_STEP) / k, (y * PAN_STEP) / k);
    };
    const actions: Record<string, () => void> = {
      "+": () => this.#zoom.scaleBy(canvas, ZOOM_STEP),
      "=": () => this.#zoom.scaleBy(canvas, ZOOM_STEP),
      "-": () => this.#zoom.scaleBy(canvas, 1 / ZOOM_STEP),
      "0": () => this.#fit(),
      "Shift+ArrowLeft": () => pan(1, 0),
      "Shift+ArrowRight": () => pan(-1, 0),
      "Shift+ArrowUp": () => pan(0, 1),
      "Shift+ArrowDown": () => pan(0, -1),
    };
    actions[key]?.();
    return key in actions;
  }

  #makePickable(id: string, shape: SVGGElement, drawing: Drawing): void {
    shape.setAttribute("role", "link");
    // Hundreds of tab stops would be a trap. On a map, the search and the lists lead to each node.
    if (!this.#labels) shape.setAttribute("tabindex", "0");
    shape.addEventListener("click", () => this.onPick?.(id));
    shape.addEventListener("keydown", ({ key }) => key === "Enter" && this.onPick?.(id));
    for (const type of ["pointerenter", "focus"]) shape.addEventListener(type, () => this.#spotlight(drawing, id));
    for (const type of ["pointerleave", "blur"]) shape.addEventListener(type, () => this.#spotlight(drawing));
  }

  /** Fades all but one node, its edges and its neighbours. */
  #spotlight({ edges }: Drawing, id?: string): void {
    const near = new Set(id === undefined ? [] : [id]);
    edges.forEach(({ from, to }, index) => {
      if (this.edges[index]?.classList.toggle("near", from === id || to === id)) near.add(from).add(to);
    });
    for (const [each, shape] of this.nodes) shape.classList.toggle("near", near.has(each));
    this.#content.classList.toggle("spotlit", id !== undefined);
    this.#labels?.place(zoomTransform(this.#canvas), this.#room(), id === undefined ? undefined : near);
  }

  #room(): Size {
    return { width: this.element.clientWidth || 1, height: this.element.clientHeight || 1 };
  }

  #fit(): void {
    if (!this.#layout || !this.element.isConnected) return;
    const [{ bounds }, room] = [this.#layout, this.#room()];
    const centred = zoomIdentity.translate(room.width / 2, room.height / 2).scale(scaleToFit(bounds, room));
    this.#zoom.transform(select(this.#canvas), centred.translate(-bounds.x, -bounds.y));
  }
}

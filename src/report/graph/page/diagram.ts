import { select } from "d3-selection";
import { zoom, zoomIdentity, zoomTransform, type D3ZoomEvent } from "d3-zoom";
import type { Drawing } from "../page-data.js";
import { address } from "./address.js";
import { formatZoom, isCropped, opening, parseZoom, revealing, SCALES, showingAll, type Camera } from "./camera.js";
import { button, html, prose, svg } from "./dom.js";
import type { Box, DiagramLayout, Size } from "./geometry.js";
import { layOut } from "./layout.js";
import { MapLabels } from "./map-labels.js";
import { arrowheads, edgeShape, nodeShape } from "./shapes.js";

const ZOOM_STEP = 1.4;
const PAN_STEP = 80;
/** More stops of the Tab key than this would be a trap. The search and the lists lead to each node too. */
const MOST_TAB_STOPS = 12;
/** A map with more edges fades those that are on no cycle. */
const MOST_ARROWHEADS = 90;

/** What a click does: go to an address, call a function, or nothing. */
export type ClickAction = string | (() => void) | undefined;

/** Both lists are in the drawing's order. */
export interface Picks {
  nodes: ClickAction[];
  edges: ClickAction[];
}

/** The part of a drawing that must be in sight: an edge by its position, or else a node by its id. */
export interface Subject {
  edge?: number;
  node?: string;
}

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
  readonly #caption = html("p", { class: "caption" });
  readonly #viewport = html("div", { class: "viewport" }, this.#canvas);
  readonly #zoom = zoom<SVGSVGElement, unknown>().scaleExtent(SCALES).clickDistance(4);
  #content = svg("g");
  #drawn?: { drawing: Drawing; layout: DiagramLayout; room: Size };
  #labels?: MapLabels;
  #subject: Subject = {};
  #camera: Camera = { x: 0, y: 0, scale: 1 };
  /** The mouse or a finger has moved the camera, and the address does not have that yet. */
  #isDragged = false;

  constructor() {
    const tools = html(
      "div",
      { class: "zoom" },
      button("+", () => this.handleKey("+"), { "aria-label": "Zoom in" }),
      button("−", () => this.handleKey("-"), { "aria-label": "Zoom out" }),
      button("Fit", () => this.handleKey("0")),
      html("small", {}, "Drag to see more"),
    );
    this.element = html("div", { class: "diagram" }, this.#caption, this.#viewport, tools);
    this.#zoom.on("zoom", (event: D3ZoomEvent<SVGSVGElement, unknown>) => this.#onZoom(event));
    this.#zoom.on("end", () => this.#saveGesture());
    // A double click would zoom by an animation, whose end cannot be told from that of a move by the page itself.
    select(this.#canvas).call(this.#zoom).on("dblclick.zoom", null);
    new ResizeObserver(() => this.element.isConnected && this.#frame()).observe(this.#viewport);
  }

  draw(drawing: Drawing, picks: Picks, subject: Subject = {}): void {
    this.#caption.replaceChildren(...prose(drawing.caption ?? ""));
    const room = parseZoom(address.get("zoom"))?.room ?? this.#room();
    const layout = layOut(drawing, room);
    [this.#drawn, this.#subject] = [{ drawing, layout, room }, subject];
    this.nodes = new Map(
      drawing.nodes.map((node, index) => [node.id, nodeShape(node, layout.nodes[index]!, layout.style)]),
    );
    this.edges = drawing.edges.map((edge, index) => edgeShape(edge, layout.edges[index]!));
    const onLabel = (index: number): void => follow(picks.nodes[index]);
    this.#labels = layout.style === "map" ? new MapLabels(drawing.nodes, layout.nodes, onLabel) : undefined;
    this.#content = svg("g", { class: layout.style });
    this.#content.classList.toggle("dense", drawing.edges.length > MOST_ARROWHEADS);
    // Shapes of a cycle or a finding are drawn last, and so on top.
    const isPlain = (shape: Element): number => Number(shape.classList.contains("plain"));
    for (const shapes of [this.edges, [...this.nodes.values()]])
      for (const shape of shapes.toSorted((a, b) => isPlain(b) - isPlain(a))) this.#content.append(shape);
    this.#canvas.replaceChildren(arrowheads(), this.#content, this.#labels?.element ?? "");
    this.#listen(drawing, picks);
    this.#frame();
  }

  reveal(subject: Subject): void {
    this.#subject = subject;
    this.#moveTo(revealing(this.#camera, this.#room(), this.#boxesOf(subject)));
    if (address.get("zoom")) this.#save();
  }

  /** Gives whether the key was handled. */
  handleKey(key: string): boolean {
    const { x, y, scale } = this.#camera;
    const step = PAN_STEP / scale;
    const changes: Partial<Record<string, Partial<Camera>>> = {
      "+": { scale: Math.min(SCALES[1], scale * ZOOM_STEP) },
      "-": { scale: Math.max(SCALES[0], scale / ZOOM_STEP) },
      "0": this.#drawn && showingAll(this.#drawn.layout, this.#room()),
      "Shift+ArrowLeft": { x: x - step },
      "Shift+ArrowRight": { x: x + step },
      "Shift+ArrowUp": { y: y - step },
      "Shift+ArrowDown": { y: y + step },
    };
    const change = changes[key === "=" ? "+" : key];
    if (!change) return false;
    this.#moveTo({ ...this.#camera, ...change });
    this.#save();
    return true;
  }

  #listen(drawing: Drawing, picks: Picks): void {
    // The edges of a map have no labels.
    if (!this.#labels) this.edges.forEach((shape, index) => makePickable(shape, picks.edges[index], false));
    drawing.nodes.forEach(({ id }, index) => {
      const shape = this.nodes.get(id)!;
      makePickable(shape, picks.nodes[index], drawing.nodes.length <= MOST_TAB_STOPS);
      shape.addEventListener("focus", () => shape.matches(":focus-visible") && this.reveal({ node: id }));
      for (const type of ["pointerenter", "focus"]) shape.addEventListener(type, () => this.#spotlight(drawing, id));
      for (const type of ["pointerleave", "blur"]) shape.addEventListener(type, () => this.#spotlight(drawing));
    });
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

  /** The boxes of a subject, the most important first. */
  #boxesOf({ edge = -1, node }: Subject): Box[] {
    const { drawing, layout } = this.#drawn!;
    const { from = node, to } = drawing.edges[edge] ?? {};
    const ends = [from, to].map((id) => layout.nodes[drawing.nodes.findIndex((each) => each.id === id)]);
    return [layout.edges[edge]?.label, ...ends].filter((box) => box !== undefined);
  }

  #room(): Size {
    return { width: this.#viewport.clientWidth || 1, height: this.#viewport.clientHeight || 1 };
  }

  /** Shows what the reader has chosen to see, or else the subject. */
  #frame(): void {
    if (!this.#drawn) return;
    const saved = parseZoom(address.get("zoom"));
    this.#moveTo(saved?.camera ?? opening(this.#drawn.layout, this.#room(), this.#boxesOf(this.#subject)));
  }

  #moveTo({ x, y, scale }: Camera): void {
    const { width, height } = this.#room();
    const transform = zoomIdentity
      .translate(width / 2, height / 2)
      .scale(scale)
      .translate(-x, -y);
    this.#zoom.transform(select(this.#canvas), transform);
  }

  #onZoom({ transform, sourceEvent }: D3ZoomEvent<SVGSVGElement, unknown>): void {
    const room = this.#room();
    const [x, y] = transform.invert([room.width / 2, room.height / 2]);
    this.#camera = { x, y, scale: transform.k };
    this.#isDragged ||= !!sourceEvent;
    this.#content.setAttribute("transform", transform.toString());
    this.#labels?.place(transform, room);
    this.element.classList.toggle("cropped", !!this.#drawn && isCropped(this.#drawn.layout, room, this.#camera));
  }

  #saveGesture(): void {
    if (this.#isDragged) this.#save();
    this.#isDragged = false;
  }

  #save(): void {
    // A gesture may end after the reader has gone on to another view.
    if (this.#drawn && this.element.isConnected) address.set("zoom", formatZoom(this.#camera, this.#drawn.room));
  }
}

function follow(pick: ClickAction): void {
  if (typeof pick === "string") location.hash = pick;
  else pick?.();
}

function makePickable(shape: SVGGElement, pick: ClickAction, isTabStop: boolean): void {
  if (!pick) return;
  shape.setAttribute("role", typeof pick === "string" ? "link" : "button");
  shape.setAttribute("tabindex", isTabStop ? "0" : "-1");
  shape.addEventListener("click", () => follow(pick));
  shape.addEventListener("keydown", ({ key }) => key === "Enter" && follow(pick));
}

import type { PageTangle } from "../page-data.js";
import { address, routes } from "./address.js";
import { Diagram } from "./diagram.js";
import { html, markCurrent, prose } from "./dom.js";
import { LIST_KEYS, type View } from "./view.js";

/** A tangle in layers, beside the list of its cuts. The cut that is picked is marked in both. */
export class TangleView implements View {
  readonly element: HTMLElement;
  readonly #diagram = new Diagram();
  readonly #entries: HTMLElement[];

  constructor(private readonly tangle: PageTangle) {
    const { name, size, isSmallest, cuts } = tangle;
    this.#entries = cuts.map((cut, index) => this.#entry(cut, index));
    const caveat = isSmallest ? "" : " The search stopped at its limit, and the untangle command may find fewer cuts.";
    const hint = `An arrow leads to what is needed. Once the numbered arrows are cut, all arrows point down.${caveat}`;
    const header = html(
      "header",
      {},
      html("p", { class: "kicker" }, size),
      html("h2", {}, `The tangle of ${name}`),
      html("p", {}, hint),
    );
    const list = html("section", { "aria-label": "Cuts" }, html("h3", {}, "Cuts"), ...this.#entries);
    const panel = html("aside", { class: "details scrolls" }, list);
    this.element = html("article", {}, header, html("div", { class: "beside" }, this.#diagram.element, panel));
  }

  start(): void {
    const { nodes, cuts } = this.tangle;
    const cut = address.chosen("cut", cuts);
    const picks = {
      nodes: nodes.map(({ node }) => node && routes.node(node)),
      edges: cuts.map((_, index) => () => this.#pick(index)),
    };
    this.#diagram.draw(this.tangle, picks, { edge: cut ?? 0 });
    if (cut !== undefined) this.#mark(cut);
  }

  handleKey(key: string): boolean {
    const by = LIST_KEYS[key];
    if (!by) return this.#diagram.handleKey(key);
    const next = Math.max(0, (address.chosen("cut", this.#entries) ?? -1) + by);
    this.#entries[next]?.focus({ preventScroll: true });
    this.#entries[next]?.click();
    return true;
  }

  #entry({ title, advice, places }: PageTangle["cuts"][number], index: number): HTMLElement {
    const entry = html(
      "button",
      { type: "button", class: "entry error cut" },
      html("span", {}, `${index + 1}. ${title}`),
      html("small", {}, ...prose(advice)),
      ...places.map((place) => html("code", {}, place)),
    );
    entry.addEventListener("click", () => this.#pick(index));
    return entry;
  }

  #pick(cut: number): void {
    address.choose("cut", cut);
    this.#mark(cut);
    this.#diagram.reveal({ edge: cut });
    // In a narrow window the diagram stands above the list.
    this.#diagram.element.scrollIntoView({ block: "nearest" });
  }

  #mark(cut: number): void {
    const { from, to } = this.tangle.edges[cut]!;
    markCurrent(this.#entries, this.#entries[cut]);
    this.#diagram.element.classList.add("has-cut");
    this.#diagram.edges.forEach((shape, index) => shape.classList.toggle("current", index === cut));
    for (const [id, shape] of this.#diagram.nodes) shape.classList.toggle("current", id === from || id === to);
  }
}

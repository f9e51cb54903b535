import type { LinkedNode, Party, Scene, SceneStep } from "../page-data.js";
import { address, nodeLink } from "./address.js";
import type { Diagram, ClickAction, Subject } from "./diagram.js";
import { button, html, markCurrent, prose } from "./dom.js";
import { momentAfter, partsReached, type PlaybackState } from "./playback.js";

const DEEPEST_INDENT = 8;

/** Steps through one scene: the list of steps, the caches beside it, and the marks on the diagram. */
export class Player {
  readonly controls: HTMLElement;
  readonly steps: HTMLElement;
  readonly state = html("aside", { class: "state", "aria-label": "State at this step", tabindex: 0 });
  readonly #items: HTMLElement[];
  readonly #counter = html("span", { class: "counter" });
  readonly #spoken = html("span", { class: "unseen", "aria-live": "polite" });
  readonly #next = button("", () => this.#goTo((this.#position + 1) % this.#items.length), { class: "primary" });
  #position = 0;

  constructor(
    private readonly scene: Scene,
    private readonly diagram: Diagram,
    private readonly application?: number,
  ) {
    this.#items = scene.steps.map((step, index) => this.#item(step, index));
    this.controls = html(
      "div",
      { class: "controls" },
      this.#counter,
      button("⇤", () => this.handleKey("Home"), { "aria-label": "First step", title: "First step" }),
      button("← Back", () => this.handleKey("ArrowLeft")),
      this.#next,
      this.#spoken,
    );
    this.steps = html("ol", { class: "steps scrolls", "aria-label": "Steps", tabindex: 0 }, ...this.#items);
  }

  start(): void {
    const { steps, nodes, edges, decisive } = this.scene;
    this.#position = address.chosen("step", steps) ?? decisive;
    const picks = {
      nodes: nodes.map((node) => this.#pickOf(node)),
      edges: edges.map((_, index) => this.#jumpTo(({ edge }) => edge === index)),
    };
    this.diagram.draw(this.scene, picks, this.#subject());
    this.#show();
  }

  handleKey(key: string): boolean {
    const [back, on] = [this.#position - 1, this.#position + 1];
    const target = { ArrowLeft: back, ArrowUp: back, ArrowRight: on, ArrowDown: on, Home: 0, End: Infinity }[key];
    if (target !== undefined) this.#goTo(target);
    return target !== undefined;
  }

  /** A box leads to its node's view. A box that has none, such as a file's, leads to its first step. */
  #pickOf({ id, node }: LinkedNode): ClickAction {
    return node ? nodeLink(node, this.application) : this.#jumpTo((step) => partsReached(this.scene, [step]).has(id));
  }

  #jumpTo(isMeant: (step: SceneStep) => boolean): ClickAction {
    const position = this.scene.steps.findIndex(isMeant);
    return position < 0 ? undefined : () => this.#goTo(position);
  }

  #item({ kind, depth, text, place, outcome }: SceneStep, index: number): HTMLElement {
    const mark = outcome && html("strong", {}, outcome === "fails" ? "✖ " : "▲ ");
    const words = html("div", { class: "words" }, mark, ...prose(text), place && " ", place && html("code", {}, place));
    words.style.setProperty("--depth", String(Math.min(depth, DEEPEST_INDENT)));
    const item = html(
      "li",
      { class: outcome ?? (kind === "fold" ? "fold" : undefined) },
      html("span", { class: "number" }, String(index + 1)),
      words,
    );
    item.addEventListener("click", () => this.#goTo(index));
    return item;
  }

  #goTo(position: number): void {
    this.#position = Math.max(0, Math.min(this.#items.length - 1, position));
    address.choose("step", this.#position);
    this.#show();
    this.diagram.reveal(this.#subject());
  }

  #subject(): Subject {
    const { edge, actor } = this.scene.steps[this.#position]!;
    return { edge, node: actor };
  }

  #show(): void {
    const { steps } = this.scene;
    const past = steps.slice(0, this.#position + 1);
    const step = past.at(-1)!;
    this.#items.forEach((item, index) => item.classList.toggle("ahead", index > this.#position));
    this.#counter.textContent = `Step ${past.length} of ${steps.length}`;
    this.#next.textContent = past.length < steps.length ? "Next →" : "Replay";
    this.#spoken.textContent = step.text;
    this.#showState(momentAfter(this.scene, past), step);
    this.#markDiagram(past, step);
    markCurrent(this.#items, this.#items[this.#position]);
  }

  #showState({ stack, caches }: PlaybackState, { begins, moves = [] }: SceneStep): void {
    const shelf = (name: string, hint: string | undefined, parties: Party[], fresh: Party | undefined): HTMLElement => {
      const chips = parties.map((party) => this.#chip(party, party.id === fresh?.id));
      const content = chips.length > 0 ? html("ul", {}, ...chips) : html("p", { class: "empty" }, "empty");
      return html("section", { "aria-label": name }, html("h3", {}, name), hint && html("p", {}, hint), content);
    };
    const entering = moves.find(({ action }) => action === "enters");
    this.state.replaceChildren(
      this.scene.steps.some((step) => step.begins) ? shelf(this.scene.stackTitle, undefined, stack, begins) : "",
      ...this.scene.caches.map(({ key, name, holds }) => shelf(name, holds, caches.get(key) ?? [], entering)),
    );
  }

  #chip({ name, node }: Party, isFresh: boolean): HTMLElement {
    const content = node ? html("a", { href: nodeLink(node, this.application), tabindex: -1 }, name) : name;
    return html("li", { class: isFresh ? "fresh" : undefined }, content);
  }

  /** Fades what a later step will reach. A picture with a caption is read as a whole, so none of it fades. */
  #markDiagram(past: SceneStep[], step: SceneStep): void {
    const { steps, caption } = this.scene;
    const [reached, all] = [partsReached(this.scene, past), partsReached(this.scene, caption ? [] : steps)];
    for (const [part, shape] of [...this.diagram.edges.entries(), ...this.diagram.nodes]) {
      shape.classList.toggle("current", part === step.edge || part === step.actor);
      shape.classList.toggle("ahead", all.has(part) && !reached.has(part));
    }
  }
}

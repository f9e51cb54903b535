import type { Party, Scene, SceneStep } from "../page-data.js";
import type { Diagram } from "./diagram.js";
import { button, html, markCurrent, prose } from "./dom.js";
import { momentAfter, type Moment } from "./playback.js";

const DEEPEST_INDENT = 8;
const DECISIVE = ["early-reference", "stand-in", "placeholder"];

/** Steps through one scene: the list of steps, the caches beside it, and the marks on the diagram. */
export class Player {
  readonly controls: HTMLElement;
  readonly element: HTMLElement;
  readonly #items: HTMLElement[];
  readonly #state = html("aside", { class: "state", "aria-label": "State at this step", tabindex: 0 });
  readonly #counter = html("span", { class: "counter" });
  readonly #spoken = html("span", { class: "unseen", "aria-live": "polite" });
  readonly #back = button("← Back", () => this.handleKey("ArrowLeft"));
  readonly #next = button("", () => this.#goTo((this.#position + 1) % this.#items.length), { class: "primary" });
  #position = 0;

  constructor(
    private readonly scene: Scene,
    private readonly diagram: Diagram,
  ) {
    this.#items = scene.steps.map((step, index) => this.#item(step, index));
    this.controls = html(
      "div",
      { class: "controls" },
      this.#counter,
      button("⇤", () => this.handleKey("Home"), { "aria-label": "First step", title: "First step" }),
      this.#back,
      this.#next,
      this.#spoken,
    );
    const list = html("ol", { class: "steps", "aria-label": "Steps", tabindex: 0 }, ...this.#items);
    this.element = html("div", { class: "player" }, list, this.#state);
  }

  /** Opens on the step that decides the cycle's fate. */
  start(): void {
    const { steps } = this.scene;
    const candidates = [
      steps.findLastIndex(({ outcome }) => outcome === "fails"),
      steps.findIndex(({ outcome }) => outcome),
      steps.findIndex(({ kind }) => DECISIVE.includes(kind)),
    ];
    this.diagram.draw(this.scene);
    this.#goTo(candidates.find((index) => index >= 0) ?? 0);
  }

  handleKey(key: string): boolean {
    const targets: Record<string, number> = {
      ArrowLeft: this.#position - 1,
      ArrowRight: this.#position + 1,
      Home: 0,
      End: Infinity,
    };
    const target = targets[key];
    if (target !== undefined) this.#goTo(target);
    return target !== undefined;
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
    const { steps } = this.scene;
    this.#position = Math.max(0, Math.min(steps.length - 1, position));
    const past = steps.slice(0, this.#position + 1);
    const step = past.at(-1);
    if (!step) return;
    const moment = momentAfter(this.scene, past);
    this.#items.forEach((item, index) => item.classList.toggle("ahead", index > this.#position));
    markCurrent(this.#items, this.#items[this.#position]);
    this.#counter.textContent = `Step ${past.length} of ${steps.length}`;
    this.#next.textContent = past.length < steps.length ? "Next →" : "Replay";
    this.#spoken.textContent = step.text;
    this.#showState(moment, step);
    this.#markDiagram(past, step);
  }

  #showState({ stack, caches }: Moment, { begins, moves = [] }: SceneStep): void {
    const shelf = (name: string, hint: string | undefined, parties: Party[], fresh: Party | undefined): HTMLElement => {
      const chips = parties.map(({ id, name }) => html("li", { class: id === fresh?.id ? "fresh" : undefined }, name));
      const content = chips.length > 0 ? html("ul", {}, ...chips) : html("p", { class: "empty" }, "empty");
      return html("section", { "aria-label": name }, html("h3", {}, name), hint && html("p", {}, hint), content);
    };
    const entering = moves.find(({ action }) => action === "enters");
    this.#state.replaceChildren(
      ...this.scene.caches.map(({ key, name, holds }) => shelf(name, holds, caches.get(key) ?? [], entering)),
      shelf(this.scene.stackTitle, undefined, stack, begins),
    );
  }

  #markDiagram(past: SceneStep[], step: SceneStep): void {
    const walked = new Set(past.map(({ edge }) => edge));
    const edges = this.scene.edges.filter((_, index) => walked.has(index));
    const met = new Set([...past.map(({ actor }) => actor), ...edges.flatMap(({ from, to }) => [from, to])]);
    this.diagram.edges.forEach((shape, index) => {
      shape.classList.toggle("current", index === step.edge);
      shape.classList.toggle("ahead", !walked.has(index));
    });
    for (const [id, shape] of this.diagram.nodes) {
      shape.classList.toggle("current", id === step.actor);
      shape.classList.toggle("ahead", !met.has(id));
    }
  }
}

import type { PageFinding, Scene } from "../page-data.js";
import { Diagram } from "./diagram.js";
import { button, html, prose } from "./dom.js";
import { Player } from "./player.js";
import type { View } from "./view.js";

/** One finding: what it means, its cycle, and the creation step by step. */
export class FindingView implements View {
  readonly element: HTMLElement;
  readonly #diagram = new Diagram();
  readonly #tabs = html("div", { class: "tabs" });
  readonly #controls = html("div");
  readonly #stage = html("div", { class: "stage" });
  #player?: Player;

  constructor(private readonly finding: PageFinding) {
    const bar = html("div", { class: "bar" }, this.#tabs, this.#cyclePicker(), this.#controls);
    this.element = html("article", { class: "finding" }, heading(finding), this.#diagram.element, bar, this.#stage);
  }

  start(): void {
    this.#showCycle(0);
  }

  handleKey(key: string): boolean {
    return !!this.#player?.handleKey(key) || this.#diagram.handleKey(key);
  }

  #cyclePicker(): HTMLElement | undefined {
    const { cycles } = this.finding;
    if (cycles.length < 2) return undefined;
    const options = cycles.map(({ label }, index) =>
      html("option", {}, `Cycle ${index + 1} of ${cycles.length}: ${label}`),
    );
    const picker = html("select", { "aria-label": "Cycle" }, ...options);
    picker.addEventListener("change", () => this.#showCycle(picker.selectedIndex));
    return picker;
  }

  #showCycle(index: number): void {
    const scenes = this.finding.cycles[index]?.scenes ?? [];
    const tabs = scenes.map((scene) => button(scene.title, () => show(scene)));
    const show = (scene: Scene): void => {
      tabs.forEach((tab, position) => tab.setAttribute("aria-pressed", String(scenes[position] === scene)));
      this.#player = new Player(scene, this.#diagram);
      this.#controls.replaceChildren(this.#player.controls);
      this.#stage.replaceChildren(this.#player.element);
      this.#player.start();
    };
    this.#tabs.replaceChildren(...tabs);
    const first = scenes.find(({ steps }) => steps.some(({ outcome }) => outcome)) ?? scenes[0];
    if (first) show(first);
  }
}

function heading({ severity, rule, message, place, explanation, advice }: PageFinding): HTMLElement {
  const label = html("strong", {}, "Suggestion: ");
  const line = advice?.source && html("pre", {}, html("span", {}, `${advice.place}  `), advice.source);
  return html(
    "header",
    {},
    html(
      "p",
      { class: "kicker" },
      html("span", { class: `badge ${severity}` }, severity),
      rule,
      html("code", {}, place),
    ),
    html("h2", {}, ...prose(message)),
    explanation && html("p", {}, ...prose(explanation)),
    advice && html("div", { class: "advice" }, html("p", {}, label, ...prose(advice.text), "."), line),
  );
}

import type { PageCycle, PageFinding, Scene } from "../page-data.js";
import { address } from "./address.js";
import { Diagram } from "./diagram.js";
import { button, html, picker, prose } from "./dom.js";
import { Player } from "./player.js";
import type { View } from "./view.js";

/** One finding: what it means, its cycle, and the creation step by step. */
export class FindingView implements View {
  readonly element: HTMLElement;
  readonly #diagram = new Diagram();
  readonly #place = html("code");
  readonly #words = html("div", { class: "about" });
  readonly #tabs = html("div", { class: "tabs" });
  readonly #controls = html("div");
  readonly #stage = html("div", { class: "stage" });
  #player?: Player;

  constructor(private readonly finding: PageFinding) {
    const { severity, rule } = finding;
    const kicker = html(
      "p",
      { class: "kicker" },
      html("span", { class: `badge ${severity}` }, severity),
      rule,
      this.#place,
    );
    const header = html("header", {}, kicker, this.#cyclePicker(), this.#words);
    const bar = html("div", { class: "bar" }, this.#tabs, this.#controls);
    this.element = html("article", { class: "finding" }, header, this.#diagram.element, bar, this.#stage);
  }

  start(): void {
    const { cycles } = this.finding;
    const cycle = cycles[address.chosen("cycle", cycles) ?? 0]!;
    const { scenes, place } = cycle;
    this.#place.textContent = place;
    this.#words.replaceChildren(...described(cycle));
    const tabs = scenes.map(({ title }, index) =>
      button(title, () => {
        address.choose("replay", index);
        address.clear("step", "zoom");
        play(index);
      }),
    );
    const play = (index: number): void => {
      tabs.forEach((tab, position) => tab.setAttribute("aria-pressed", String(position === index)));
      this.#play(scenes[index]!);
    };
    this.#tabs.replaceChildren(...(tabs.length > 1 ? tabs : [html("h3", {}, scenes[0]!.title)]));
    const failing = scenes.findIndex(({ steps, decisive }) => steps[decisive]?.outcome);
    play(address.chosen("replay", scenes) ?? Math.max(0, failing));
  }

  handleKey(key: string): boolean {
    return !!this.#player?.handleKey(key) || this.#diagram.handleKey(key);
  }

  #cyclePicker(): HTMLElement | undefined {
    const { cycles } = this.finding;
    if (cycles.length < 2) return undefined;
    const labels = cycles.map(({ label }, index) => `Cycle ${index + 1} of ${cycles.length}: ${label}`);
    return picker("Cycle", labels, address.chosen("cycle", cycles) ?? 0, (index) => {
      address.choose("cycle", index);
      address.clear("replay", "step", "zoom");
      this.start();
    });
  }

  #play(scene: Scene): void {
    this.#player = new Player(scene, this.#diagram, this.finding.application);
    this.#controls.replaceChildren(this.#player.controls);
    this.#stage.replaceChildren(this.#player.steps, this.#player.state);
    this.#player.start();
  }
}

function described({ message, explanation, advice }: PageCycle): (HTMLElement | string)[] {
  const label = html("strong", {}, "Suggestion: ");
  const line = advice?.source && html("pre", {}, html("span", {}, `${advice.place}  `), advice.source);
  return [
    html("h2", {}, ...prose(message)),
    explanation && html("p", {}, ...prose(explanation)),
    advice ? html("div", { class: "advice" }, html("p", {}, label, ...prose(advice.text), "."), line) : "",
  ];
}

import type { PageData, PageFinding, PageGraph, PageTangle } from "../page-data.js";
import { routes } from "./address.js";
import { html, markCurrent, prose } from "./dom.js";

/** The list of all views but those of nodes. It is one stop of the Tab key, and the arrow keys move within it. */
export class Sidebar {
  readonly element: HTMLElement;
  readonly #links: HTMLAnchorElement[];
  #current?: HTMLAnchorElement;

  constructor(data: PageData, onPick: (byKeyboard: boolean) => void) {
    const { graphs, tangles, gaps } = data;
    this.element = html(
      "nav",
      { "aria-label": "Findings and graphs" },
      ...findingList(data),
      tangles.length > 0 && html("h2", {}, `Untangle · ${tangles.length}`),
      tangles.length > 0 && html("div", { class: "tangles scrolls", tabindex: -1 }, ...tangles.map(tangleLink)),
      html("h2", {}, "Graph"),
      ...graphs.flatMap((graph) => graphLinks(data, graph)),
      gaps.length > 0 && countedLink(routes.gaps, "Not resolved", gaps.length),
      keyHelp(),
    );
    this.#links = [...this.element.querySelectorAll("a")];
    // The click that Enter causes has a count of 0.
    for (const link of this.#links) link.addEventListener("click", ({ detail }) => onPick(detail === 0));
  }

  get hasFocus(): boolean {
    return this.element.contains(document.activeElement);
  }

  get hasCurrent(): boolean {
    return !!this.#current;
  }

  mark(route: string): void {
    this.#current = this.#links.find(({ hash }) => hash === route);
    markCurrent(this.#links, this.#current);
    const stop = this.#current ?? this.#stop();
    for (const link of this.#links) link.tabIndex = link === stop ? 0 : -1;
    if (this.hasFocus) this.#current?.focus({ preventScroll: true });
  }

  move(by: number): void {
    const next = this.#links[this.#links.indexOf(this.#stop()!) + (this.#current ? by : 0)];
    if (!next) return;
    next.focus({ preventScroll: true });
    this.mark(next.hash);
    location.hash = next.hash;
  }

  /** The link that was last the current one, or else the first. */
  #stop(): HTMLAnchorElement | undefined {
    return this.#links.find(({ tabIndex }) => tabIndex === 0);
  }
}

export function findingLink({ id, severity, rule, message }: PageFinding): HTMLElement {
  const attributes = { class: `entry ${severity}`, href: routes.finding(id) };
  return html("a", attributes, html("small", {}, `${severity} · ${rule}`), html("span", {}, ...prose(message)));
}

export function titlesOf({ filter }: PageData, { level }: PageGraph): { all: string; cycles: string } {
  const [noun, cycles] =
    level === "module" ? ["modules", "Modules with cycles"] : ["components", "Components on cycles"];
  return { all: filter ? `The ${noun} of this part` : `All ${noun}`, cycles };
}

function findingList({ findings, filter }: PageData): HTMLElement[] {
  const leftOut = filter?.findingsLeftOut ?? 0;
  const rest = `${leftOut} ${leftOut === 1 ? "lies" : "lie"} outside this part of the graph.`;
  const remark = leftOut > 0 ? rest : findings.length === 0 && "No findings.";
  return [
    html("h2", {}, `Findings · ${findings.length}${leftOut > 0 ? ` of ${findings.length + leftOut}` : ""}`),
    html(
      "div",
      { class: "findings scrolls", tabindex: -1 },
      ...findings.map(findingLink),
      remark && html("p", { class: "empty" }, remark),
    ),
  ];
}

function tangleLink({ name, size }: PageTangle, index: number): HTMLElement {
  const attributes = { class: "entry plain", href: routes.tangle(index), title: name };
  return html("a", attributes, html("span", {}, name), html("small", {}, size));
}

function graphLinks(data: PageData, graph: PageGraph): HTMLElement[] {
  const { level, size, nodes } = graph;
  const { all, cycles } = titlesOf(data, graph);
  return [
    countedLink(routes.graph(level), all, size),
    countedLink(routes.cycles(level), cycles, nodes.filter(({ isOnCycle }) => isOnCycle).length),
  ];
}

function countedLink(href: string, text: string, count: number): HTMLElement {
  return html("a", { class: "counted", href }, text, html("small", {}, String(count)));
}

function keyHelp(): HTMLElement {
  const keys = { "↑ ↓": "pick", "← →": "step", "+ − 0": "zoom" };
  const hints = Object.entries(keys).map(([key, use]) => html("span", {}, html("kbd", {}, key), ` ${use}`));
  return html("p", { class: "keys" }, ...hints);
}

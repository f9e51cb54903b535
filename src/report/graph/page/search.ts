import type { PageData, PageNode } from "../page-data.js";
import { routes } from "./address.js";
import { html, markCurrent } from "./dom.js";

const MOST_RESULTS = 30;

interface Match {
  node: PageNode;
  /** Set if the node only asks for the token that was typed. */
  asksFor?: string;
}

/** Finds a component, a module or a missing token by name, token or file, and whoever asks for a package's token. */
export class SearchBox {
  readonly element: HTMLElement;
  readonly #input = html("input", {
    type: "search",
    role: "combobox",
    placeholder: "Search components and modules  ( / )",
    autocomplete: "off",
    spellcheck: "false",
    "aria-label": "Search",
    "aria-controls": "results",
    "aria-expanded": "false",
  });
  readonly #list = html("ul", { id: "results", role: "listbox", class: "scrolls", hidden: "", tabindex: -1 });
  readonly #nodes: PageNode[];
  #options: HTMLElement[] = [];
  #position = 0;
  #focusedBefore: EventTarget | null = null;

  constructor(
    { graphs }: PageData,
    private readonly onPick: () => void,
  ) {
    this.#nodes = graphs.flatMap(({ nodes }) => nodes);
    this.element = html("div", { class: "search", role: "search" }, this.#input, this.#list);
    for (const type of ["input", "focus"]) this.#input.addEventListener(type, () => this.#update());
    this.#input.addEventListener("focus", ({ relatedTarget }) => (this.#focusedBefore = relatedTarget));
    this.#input.addEventListener("blur", () => this.#setOpen(false));
    this.#input.addEventListener("keydown", (event) => this.#onKey(event));
    // The input would lose the focus, and close the list, before a click arrived.
    this.#list.addEventListener("mousedown", (event) => event.preventDefault());
  }

  focus(): void {
    this.#input.focus();
    this.#input.select();
  }

  #update(): void {
    const query = this.#input.value.trim().toLowerCase();
    const found = query ? matching(this.#nodes, query) : [];
    this.#options = found.slice(0, MOST_RESULTS).map((match, index) => this.#option(match, index));
    const rest = found.length - this.#options.length;
    const remark = found.length === 0 ? "Nothing has that name." : rest > 0 && `${rest} more. Keep typing.`;
    this.#list.replaceChildren(...this.#options, remark ? html("li", { class: "empty" }, remark) : "");
    this.#setOpen(query !== "");
    this.#select(0);
  }

  #option({ node: { id, name, detail, place, tone }, asksFor }: Match, index: number): HTMLElement {
    const about = html("small", {}, [asksFor && `asks for ${asksFor}`, detail, place].filter(Boolean).join(" · "));
    const option = html(
      "li",
      { id: `result-${index}`, role: "option", class: `entry ${tone}` },
      html("span", {}, name),
      about,
    );
    option.addEventListener("click", () => {
      location.hash = routes.node(id);
      this.onPick();
    });
    return option;
  }

  #onKey(event: KeyboardEvent): void {
    if (event.key === "ArrowDown") this.#select(this.#position + 1);
    else if (event.key === "ArrowUp") this.#select(this.#position - 1);
    else if (event.key === "Enter") this.#options[this.#position]?.click();
    else if (event.key === "Escape") this.#leave();
    else return;
    event.preventDefault();
  }

  #leave(): void {
    this.#input.blur();
    if (this.#focusedBefore instanceof HTMLElement || this.#focusedBefore instanceof SVGElement)
      this.#focusedBefore.focus();
  }

  #select(position: number): void {
    this.#position = Math.max(0, Math.min(this.#options.length - 1, position));
    const option = this.#options[this.#position];
    markCurrent(this.#options, option, "aria-selected");
    this.#input.setAttribute("aria-activedescendant", option?.id ?? "");
  }

  #setOpen(isOpen: boolean): void {
    this.#list.hidden = !isOpen;
    this.#input.setAttribute("aria-expanded", String(isOpen));
  }
}

/** Names that start with the query come first, and the shortest of those. */
function matching(nodes: PageNode[], query: string): Match[] {
  const ranked = nodes.map((node) => {
    const [name = "", ...rest] = [node.name, node.token, node.place].map((text = "") => text.toLowerCase());
    const tests = [name.startsWith(query), name.includes(query), ...rest.map((text) => text.includes(query))];
    const rank = tests.indexOf(true);
    if (rank >= 0) return { node, rank };
    // A token that no node answers, such as a package's, can only be found where it is asked for.
    const asksFor = node.parameters?.find(
      ({ token, answers }) => token.toLowerCase().includes(query) && answers.some((answer) => !answer.node),
    )?.token;
    return { node, asksFor, rank: asksFor ? tests.length : -1 };
  });
  return ranked
    .filter(({ rank }) => rank >= 0)
    .sort((a, b) => a.rank - b.rank || a.node.name.length - b.node.name.length);
}

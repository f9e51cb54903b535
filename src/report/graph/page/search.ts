import type { PageData, PageNode } from "../page-data.js";
import { html, markCurrent } from "./dom.js";
import { routes } from "./view.js";

const MOST_RESULTS = 30;

/** Finds a component or module by its name, its token or its file. */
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
  readonly #list = html("ul", { id: "results", role: "listbox", hidden: "", tabindex: -1 });
  readonly #nodes: PageNode[];
  #options: HTMLElement[] = [];
  #position = 0;

  constructor({ graphs }: PageData) {
    this.#nodes = graphs.flatMap(({ nodes }) => nodes);
    this.element = html("div", { class: "search", role: "search" }, this.#input, this.#list);
    for (const type of ["input", "focus"]) this.#input.addEventListener(type, () => this.#update());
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
    this.#options = found.slice(0, MOST_RESULTS).map((node, index) => this.#option(node, index));
    const rest = found.length - this.#options.length;
    const remark = found.length === 0 ? "Nothing has that name." : rest > 0 && `${rest} more. Keep typing.`;
    this.#list.replaceChildren(...this.#options, remark ? html("li", { class: "empty" }, remark) : "");
    this.#setOpen(query !== "");
    this.#select(0);
  }

  #option({ id, name, detail, place, tone }: PageNode, index: number): HTMLElement {
    const about = html("small", {}, [detail, place].filter(Boolean).join(" · "));
    const option = html(
      "li",
      { id: `result-${index}`, role: "option", class: `entry ${tone}` },
      html("span", {}, name),
      about,
    );
    option.addEventListener("click", () => {
      this.#input.blur();
      location.hash = routes.node(id);
    });
    return option;
  }

  #onKey(event: KeyboardEvent): void {
    if (event.key === "ArrowDown") this.#select(this.#position + 1);
    else if (event.key === "ArrowUp") this.#select(this.#position - 1);
    else if (event.key === "Enter") this.#options[this.#position]?.click();
    else if (event.key === "Escape") this.#input.blur();
    else return;
    event.preventDefault();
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
function matching(nodes: PageNode[], query: string): PageNode[] {
  const ranked = nodes.map((node) => {
    const [name = "", ...rest] = [node.name, node.token, node.place].map((text = "") => text.toLowerCase());
    const tests = [name.startsWith(query), name.includes(query), ...rest.map((text) => text.includes(query))];
    return { node, rank: tests.indexOf(true) };
  });
  return ranked
    .filter(({ rank }) => rank >= 0)
    .sort((a, b) => a.rank - b.rank || a.node.name.length - b.node.name.length)
    .map(({ node }) => node);
}

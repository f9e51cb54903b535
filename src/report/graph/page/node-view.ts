import type { PageData, PageEdge, PageGraph, PageNode } from "../page-data.js";
import { address, routes } from "./address.js";
import { Diagram } from "./diagram.js";
import { html, picker } from "./dom.js";
import { legend, picksIn } from "./graph-views.js";
import { neighbourEntries, parameterEntries } from "./node-lists.js";
import { findingLink } from "./sidebar.js";
import { LIST_KEYS, type View } from "./view.js";

/** More neighbours on one side than this would not fit at a size that can be read. */
const MOST_NEIGHBOURS = 7;

/** One node as one application has it, between the nodes that need it and the nodes that it needs. */
export class NodeView implements View {
  readonly element: HTMLElement;
  readonly #diagram = new Diagram();
  readonly #panel = html("aside", { class: "details scrolls" });
  readonly #remark = html("p");
  readonly #nodes: Map<string, PageNode>;
  /** The applications that have the node, the largest first. */
  readonly #applications: number[];

  constructor(
    private readonly data: PageData,
    private readonly graph: PageGraph,
    private readonly node: PageNode,
  ) {
    const { applications, graphs } = data;
    this.#nodes = new Map(graphs.flatMap(({ nodes }) => nodes).map((each) => [each.id, each]));
    this.#applications = node.applications.toSorted((a, b) => compareApplications(applications[a]!, applications[b]!));
    const facts = [node.detail, node.token && `provided as ${node.token}`].filter(Boolean).join(" · ");
    const header = html(
      "header",
      {},
      html("p", { class: "kicker" }, facts, node.place && html("code", {}, node.place)),
      html("h2", {}, node.name),
      this.#applicationPicker(),
      node.moduleNode && levelNote(node.moduleNode),
      this.#remark,
    );
    const body = html("div", { class: "beside" }, this.#diagram.element, this.#panel);
    this.element = html("article", {}, header, body, legend());
  }

  start(): void {
    const { data, graph, node } = this;
    const application = this.#application();
    if (data.applications.length > 1) address.choose("application", application);
    const edges = graph.edges.filter(({ applications }) => applications.includes(application));
    const [outgoing, incoming] = [
      edges.filter(({ from }) => from === node.id),
      edges.filter(({ to }) => to === node.id),
    ];
    const needs = node.parameters
      ? parameterEntries(node.parameters, application, this.#nodes)
      : neighbourEntries(outgoing, "to", this.#nodes);
    this.#panel.replaceChildren(
      section("Findings", data.findings.filter(({ id }) => node.findings.includes(id)).map(findingLink)),
      section("Needs", needs),
      section(data.filter ? "Needed in this part by" : "Needed by", neighbourEntries(incoming, "from", this.#nodes)),
    );
    const [needed, needing] = [foremost(outgoing), foremost(incoming)];
    const isWhole = needed.length >= Math.max(needs.length, outgoing.length) && needing.length === incoming.length;
    this.#remark.textContent = isWhole ? "" : "The lists have more than the diagram shows.";
    this.#draw([...new Set([...needed, ...needing])]);
  }

  handleKey(key: string): boolean {
    const by = LIST_KEYS[key];
    if (!by) return this.#diagram.handleKey(key);
    const links = [...this.#panel.querySelectorAll("a")];
    links[Math.max(0, links.findIndex((link) => link === document.activeElement) + by)]?.focus();
    return true;
  }

  #draw(edges: PageEdge[]): void {
    const { id } = this.node;
    const ids = new Set([id, ...edges.flatMap(({ from, to }) => [from, to])]);
    // The lists give the kind of each edge, and the boxes need the room.
    const bare = edges.map((edge) => (edge.tone === "plain" && !edge.isDeferred ? { ...edge, lines: [] } : edge));
    const drawing = { nodes: this.graph.nodes.filter((each) => ids.has(each.id)), edges: bare, isOverview: true };
    const picks = picksIn(this.data, drawing);
    const nodes = picks.nodes.map((pick) => (pick === routes.node(id) ? undefined : pick));
    this.#diagram.draw(drawing, { ...picks, nodes }, { node: id });
    this.#diagram.nodes.get(id)?.classList.add("current");
  }

  #application(): number {
    const asked = address.chosen("application", this.data.applications);
    return this.#applications.find((each) => each === asked) ?? this.#applications[0] ?? 0;
  }

  #applicationPicker(): HTMLElement | false {
    const names = this.#applications.map((position) => this.data.applications[position]!.name);
    if (names.length < 2)
      return this.data.applications.length > 1 && names.length > 0 && html("p", {}, `Application: ${names[0]}`);
    const choice = picker("Application", names, this.#applications.indexOf(this.#application()), (position) => {
      address.choose("application", this.#applications[position]!);
      address.clear("zoom");
      this.start();
    });
    return html("p", {}, `${names.length} applications have it. Shown as in `, choice);
  }
}

/** The largest is the likeliest to be the one that users know. A script that starts the same modules has a longer path. */
function compareApplications(a: PageData["applications"][number], b: PageData["applications"][number]): number {
  return b.size - a.size || a.name.length - b.name.length;
}

/** Edges on a cycle or at fault come first. */
function foremost(edges: PageEdge[]): PageEdge[] {
  return edges.toSorted((a, b) => Number(a.tone === "plain") - Number(b.tone === "plain")).slice(0, MOST_NEIGHBOURS);
}

function levelNote(moduleNode: string): HTMLElement {
  const link = html("a", { class: "link", href: routes.node(moduleNode) }, "See it with all of its importers.");
  return html("p", {}, "Among components, an import is drawn only if it is on a cycle or at fault. ", link);
}

function section(title: string, entries: HTMLElement[]): HTMLElement | string {
  if (entries.length === 0) return "";
  return html("section", { "aria-label": title }, html("h3", {}, `${title} · ${entries.length}`), ...entries);
}

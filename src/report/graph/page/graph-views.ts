import type { Drawing, DrawnEdge, PageData, PageGraph, PageNode } from "../page-data.js";
import { Diagram } from "./diagram.js";
import { html, prose } from "./dom.js";
import { findingLink } from "./sidebar.js";
import { routes, type View } from "./view.js";

/** More neighbours on one side than this would make the names too small to read. */
const MOST_NEIGHBOURS = 12;

export function wholeGraphView(graph: PageGraph): View {
  return diagramView(graph.level === "module" ? "All modules" : "All components", graph, "There is nothing to draw.");
}

export function cyclesView(graph: PageGraph): View {
  const title = graph.level === "module" ? "Modules with cycles" : "Components on cycles";
  return diagramView(title, cyclesIn(graph), "There are no cycles.");
}

function cyclesIn({ nodes, edges }: PageGraph): Drawing {
  return { nodes: nodes.filter(({ tone }) => tone !== "plain"), edges: edges.filter(({ tone }) => tone !== "plain") };
}

/** One node, between the nodes that need it and the nodes that it needs. */
export function nodeView({ findings }: PageData, graph: PageGraph, node: PageNode): View {
  const nodes = new Map(graph.nodes.map((each) => [each.id, each]));
  const edges = graph.edges.filter(({ from, to }) => from === node.id || to === node.id);
  const drawn = [
    ...new Set((["from", "to"] as const).flatMap((side) => foremost(edges.filter((edge) => edge[side] === node.id)))),
  ];
  const ids = new Set([node.id, ...drawn.flatMap(({ from, to }) => [from, to])]);
  const neighbours = (own: "from" | "to", other: "from" | "to"): HTMLElement[] =>
    edges.filter((edge) => edge[own] === node.id).map((edge) => neighbourLink(nodes.get(edge[other])!, edge));
  const panel = html(
    "aside",
    { class: "details" },
    section("Findings", findings.filter(({ id }) => node.findings.includes(id)).map(findingLink)),
    section("Needs", neighbours("from", "to")),
    section("Needed by", neighbours("to", "from")),
  );
  const facts = [node.detail, node.token && `provided as ${node.token}`].filter(Boolean).join(" · ");
  const kicker = html("p", { class: "kicker" }, facts, node.place && html("code", {}, node.place));
  const remark = `The diagram shows ${drawn.length} of its ${edges.length} edges. The list has them all.`;
  return framed(
    [kicker, html("h2", {}, node.name), ...(drawn.length < edges.length ? [html("p", {}, remark)] : [])],
    { nodes: graph.nodes.filter(({ id }) => ids.has(id)), edges: drawn },
    node.id,
    panel,
  );
}

/** Edges on a cycle come first. */
function foremost(edges: DrawnEdge[]): DrawnEdge[] {
  return edges.toSorted((a, b) => Number(a.tone === "plain") - Number(b.tone === "plain")).slice(0, MOST_NEIGHBOURS);
}

export function gapsView({ gaps }: PageData): View {
  const header = html(
    "header",
    {},
    html("h2", {}, "Not resolved"),
    html("p", {}, "What could not be read or followed is missing from the graph."),
  );
  const items = gaps.map(({ place, text }) => html("li", {}, ...prose(text), html("code", {}, place)));
  return { element: html("article", {}, header, html("ul", { class: "gaps", tabindex: 0 }, ...items)) };
}

function diagramView(title: string, drawing: Drawing, ifEmpty: string): View {
  const hint =
    drawing.nodes.length === 0
      ? ifEmpty
      : "An arrow leads to what is needed. Pick a node to see it among its neighbours.";
  return framed([html("h2", {}, title), html("p", {}, hint)], drawing);
}

function framed(heading: HTMLElement[], drawing: Drawing, current?: string, panel?: HTMLElement): View {
  const diagram = new Diagram((id) => (location.hash = routes.node(id)));
  const body = html("div", { class: "beside" }, diagram.element, panel);
  return {
    element: html("article", {}, html("header", {}, ...heading), body, legend()),
    start: () => {
      diagram.draw(drawing);
      if (current) diagram.nodes.get(current)?.classList.add("current");
    },
    handleKey: (key) => diagram.handleKey(key),
  };
}

function legend(): HTMLElement {
  const keys = {
    error: "error",
    warning: "warning",
    info: "cycle that resolves",
    plain: "no cycle",
    deferred: "deferred",
  };
  return html(
    "footer",
    { class: "legend" },
    ...Object.entries(keys).map(([tone, text]) => html("span", { class: tone }, text)),
  );
}

function section(title: string, links: HTMLElement[]): HTMLElement | undefined {
  if (links.length === 0) return undefined;
  return html("section", { "aria-label": title }, html("h3", {}, `${title} · ${links.length}`), ...links);
}

function neighbourLink({ id, name }: PageNode, { lines, tone, place }: DrawnEdge): HTMLElement {
  const attributes = { class: `entry ${tone}`, href: routes.node(id), title: place };
  return html("a", attributes, html("span", {}, name), html("small", {}, lines.join(" · ")));
}

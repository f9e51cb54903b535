import type { Drawing, PageData, PageEdge, PageGraph, PageNode } from "../page-data.js";
import { routes } from "./address.js";
import { Diagram, type Picks } from "./diagram.js";
import { html, prose } from "./dom.js";
import { titlesOf } from "./sidebar.js";
import { LIST_KEYS, type View } from "./view.js";

type Subgraph = Drawing<PageNode, PageEdge>;

export function wholeGraphView(data: PageData, graph: PageGraph): View {
  return diagramView(data, titlesOf(data, graph).all, graph, "There is nothing to draw.");
}

export function cyclesView(data: PageData, graph: PageGraph): View {
  const cycles = {
    nodes: graph.nodes.filter(({ isOnCycle }) => isOnCycle),
    edges: graph.edges.filter(({ isOnCycle }) => isOnCycle),
  };
  const ifEmpty = data.filter ? "This part of the graph has no cycles." : "There are no cycles.";
  return diagramView(data, titlesOf(data, graph).cycles, cycles, ifEmpty);
}

export function gapsView({ gaps }: PageData): View {
  const header = html(
    "header",
    {},
    html("h2", {}, "Not resolved"),
    html("p", {}, "What could not be read or followed is missing from the graph."),
  );
  const items = gaps.map(({ place, text }) => html("li", {}, ...prose(text), html("code", {}, place)));
  const list = html("ul", { class: "gaps", tabindex: 0 }, ...items);
  const handleKey = (key: string): boolean => {
    // The browser scrolls the list by itself, once the list has the focus.
    if (LIST_KEYS[key]) list.focus();
    return false;
  };
  return { element: html("article", {}, header, list), handleKey };
}

function diagramView(data: PageData, title: string, drawing: Subgraph, ifEmpty: string): View {
  const hint =
    drawing.nodes.length === 0
      ? ifEmpty
      : "An arrow leads to what is needed. Pick a node to see it among its neighbours.";
  const diagram = new Diagram();
  const header = html("header", {}, html("h2", {}, title), html("p", {}, hint));
  return {
    element: html("article", {}, header, html("div", { class: "beside" }, diagram.element), legend()),
    start: () => diagram.draw({ ...drawing, isOverview: true }, picksIn(data, drawing)),
    handleKey: (key) => diagram.handleKey(key),
  };
}

/** A box leads to its node's view, and a label to the finding that it names. */
export function picksIn({ findings }: PageData, { nodes, edges }: Subgraph): Picks {
  const onPage = new Set(findings.map(({ id }) => id));
  return {
    nodes: nodes.map(({ id }) => routes.node(id)),
    edges: edges.map(({ finding }) =>
      finding !== undefined && onPage.has(finding) ? routes.finding(finding) : undefined,
    ),
  };
}

export function legend(): HTMLElement {
  const keys = {
    error: "error",
    warning: "warning",
    info: "on a cycle, and not at fault",
    plain: "no cycle",
    deferred: "deferred",
  };
  return html(
    "footer",
    { class: "legend" },
    ...Object.entries(keys).map(([tone, text]) => html("span", { class: tone }, text)),
  );
}

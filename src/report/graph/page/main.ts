import type { PageData } from "../page-data.js";
import { html, markCurrent } from "./dom.js";
import { FindingView } from "./finding-view.js";
import { cyclesView, gapsView, nodeView, wholeGraphView } from "./graph-views.js";
import { SearchBox } from "./search.js";
import { sidebar } from "./sidebar.js";
import { tangleView } from "./tangle-view.js";
import { themeButton } from "./theme.js";
import { routes, type View } from "./view.js";

const data = JSON.parse(document.getElementById("data")?.textContent ?? "") as PageData;
const search = new SearchBox(data);
const nav = sidebar(data);
const links = [...nav.querySelectorAll("a")];
const main = html("main");
const home = data.findings[0] ? routes.finding(data.findings[0].id) : routes.graph(data.graphs[0].level);
let view: View | undefined;

function viewAt(route: string): View | undefined {
  const finding = data.findings.find(({ id }) => routes.finding(id) === route);
  if (finding) return new FindingView(finding);
  const tangle = data.tangles.find((_, index) => routes.tangle(index) === route);
  if (tangle) return tangleView(tangle);
  for (const graph of data.graphs) {
    if (route === routes.graph(graph.level)) return wholeGraphView(graph);
    if (route === routes.cycles(graph.level)) return cyclesView(graph);
    const node = graph.nodes.find(({ id }) => routes.node(id) === route);
    if (node) return nodeView(data, graph, node);
  }
  return route === routes.gaps ? gapsView(data) : undefined;
}

function show(): void {
  const asked = viewAt(location.hash);
  const route = asked ? location.hash : home;
  view = asked ?? viewAt(home);
  main.replaceChildren(view?.element ?? "");
  markCurrent(
    links,
    links.find(({ hash }) => hash === route),
  );
  view?.start?.();
}

function moveInSidebar(key: string): boolean {
  const by = { ArrowDown: 1, j: 1, ArrowUp: -1, k: -1 }[key];
  // Inside the main area the arrows scroll whatever has the focus.
  if (!by || (key.startsWith("Arrow") && main.contains(document.activeElement))) return false;
  const next = links[links.findIndex((link) => link.getAttribute("aria-current") === "true") + by];
  if (next) {
    markCurrent(links, next);
    next.focus();
    next.click();
  }
  return true;
}

function onKey(event: KeyboardEvent): void {
  const isTyping = event.target instanceof HTMLInputElement || event.target instanceof HTMLSelectElement;
  if (isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
  const key = event.shiftKey && event.key.startsWith("Arrow") ? `Shift+${event.key}` : event.key;
  if (key === "/") search.focus();
  else if (!moveInSidebar(key) && !view?.handleKey?.(key)) return;
  event.preventDefault();
}

document.title = `${data.title} · di-cycles`;
const title = html("h1", {}, html("span", {}, "di-cycles"), data.title);
document.body.append(html("header", {}, title, html("p", {}, data.summary), search.element, themeButton()), nav, main);
addEventListener("hashchange", show);
addEventListener("keydown", onKey);
show();

import type { PageData } from "../page-data.js";
import { address, routes } from "./address.js";
import { html } from "./dom.js";
import { FindingView } from "./finding-view.js";
import { cyclesView, gapsView, wholeGraphView } from "./graph-views.js";
import { NodeView } from "./node-view.js";
import { SearchBox } from "./search.js";
import { Sidebar } from "./sidebar.js";
import { TangleView } from "./tangle-view.js";
import { applyTheme, themeButton } from "./theme.js";
import { LIST_KEYS, type View } from "./view.js";

const SIDEBAR_KEYS: Partial<Record<string, number>> = { k: -1, j: 1 };

const data = JSON.parse(document.getElementById("data")?.textContent ?? "") as PageData;
const main = html("main", { tabindex: -1 });
const search = new SearchBox(data, enterView);
const sidebar = new Sidebar(data, (byKeyboard) => (byKeyboard ? enterView() : main.scrollIntoView()));
const home = data.findings[0] ? routes.finding(data.findings[0].id) : routes.graph(data.graphs[0].level);
let view: View | undefined;

function viewAt(route: string): View | undefined {
  const finding = data.findings.find(({ id }) => routes.finding(id) === route);
  if (finding) return new FindingView(finding);
  const tangle = data.tangles.find((_, index) => routes.tangle(index) === route);
  if (tangle) return new TangleView(tangle);
  for (const graph of data.graphs) {
    if (route === routes.graph(graph.level)) return wholeGraphView(data, graph);
    if (route === routes.cycles(graph.level)) return cyclesView(data, graph);
    const node = graph.nodes.find(({ id }) => routes.node(id) === route);
    if (node) return new NodeView(data, graph, node);
  }
  return route === routes.gaps ? gapsView(data) : undefined;
}

function show(): void {
  address.read();
  applyTheme();
  const asked = viewAt(address.route);
  address.confirm(asked ? address.route : home);
  view = asked ?? viewAt(home);
  main.replaceChildren(view?.element ?? "");
  sidebar.mark(address.route);
  view?.start?.();
}

/** In a narrow window the view stands below the sidebar, and may be out of sight. */
function enterView(): void {
  main.focus({ preventScroll: true });
  main.scrollIntoView();
}

function onNewAddress(): void {
  show();
  if (sidebar.hasFocus) main.scrollIntoView();
  else enterView();
}

/** The up and down arrows act where the focus is. Until the reader puts it anywhere, they pick from the sidebar. */
function handleKey(key: string): boolean {
  const isInSidebar = sidebar.hasFocus || (sidebar.hasCurrent && !main.contains(document.activeElement));
  const by = SIDEBAR_KEYS[key] ?? (isInSidebar ? LIST_KEYS[key] : undefined);
  if (by) sidebar.move(by);
  else if (key === "/") search.focus();
  else return !!view?.handleKey?.(key);
  return true;
}

function onKeyDown(event: KeyboardEvent): void {
  const { key, target } = event;
  address.pause(event.repeat);
  const isTyping = target instanceof HTMLInputElement || (target instanceof HTMLSelectElement && /Up|Down/.test(key));
  if (isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
  if (handleKey(event.shiftKey && key.startsWith("Arrow") ? `Shift+${key}` : key)) event.preventDefault();
}

function pageHeader({ title, summary, filter }: PageData): HTMLElement {
  return html(
    "header",
    {},
    html("h1", {}, html("span", {}, "di-cycles"), title),
    html("p", {}, summary),
    filter && html("p", { class: "filter warning" }, "Only a part of the graph: ", html("code", {}, filter.flags)),
    search.element,
    themeButton(),
  );
}

document.title = `${data.title} · di-cycles`;
document.body.append(pageHeader(data), sidebar.element, main);
history.scrollRestoration = "manual";
addEventListener("hashchange", onNewAddress);
addEventListener("keydown", onKeyDown);
for (const type of ["keyup", "blur"]) addEventListener(type, () => address.pause(false));
show();

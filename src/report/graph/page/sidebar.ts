import type { PageData, PageFinding, PageGraph } from "../page-data.js";
import { html, prose } from "./dom.js";
import { routes } from "./view.js";

export function findingLink({ id, severity, rule, message }: PageFinding): HTMLElement {
  const attributes = { class: `entry ${severity}`, href: routes.finding(id) };
  return html("a", attributes, html("small", {}, `${severity} · ${rule}`), html("span", {}, ...prose(message)));
}

export function sidebar({ findings, graphs, tangles, gaps }: PageData): HTMLElement {
  const list = findings.length > 0 ? findings.map(findingLink) : [html("p", { class: "empty" }, "No findings.")];
  return html(
    "nav",
    { "aria-label": "Findings and graphs" },
    html("h2", {}, `Findings · ${findings.length}`),
    html("div", { class: "findings" }, ...list),
    tangles.length > 0 && html("h2", {}, "Untangle"),
    ...tangles.map(({ title }, index) => html("a", { class: "counted", href: routes.tangle(index) }, title)),
    html("h2", {}, "Graph"),
    ...graphs.flatMap(graphLinks),
    gaps.length > 0 && countedLink(routes.gaps, "Not resolved", gaps.length),
    keyHelp(),
  );
}

function graphLinks({ level, nodes }: PageGraph): HTMLElement[] {
  const [all, some] =
    level === "module" ? ["All modules", "Modules with cycles"] : ["All components", "Components on cycles"];
  return [
    countedLink(routes.graph(level), all, nodes.length),
    countedLink(routes.cycles(level), some, nodes.filter(({ tone }) => tone !== "plain").length),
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

import type { PageAnswer, PageEdge, PageNode, PageParameter } from "../page-data.js";
import { routes } from "./address.js";
import { html, prose } from "./dom.js";

type Nodes = Map<string, PageNode>;

/** A row for each parameter, with what the parameter gets in this application. */
export function parameterEntries(parameters: PageParameter[], application: number, nodes: Nodes): HTMLElement[] {
  return parameters.flatMap(({ member, token, kind, place, answers }) => {
    const own = answers.filter(({ applications }) => applications.includes(application));
    if (own.length === 0) return [];
    return html(
      "div",
      { class: "parameter" },
      html("code", { class: "identifier" }, member ? `${member}: ${token}` : token),
      html("small", {}, `${kind} · ${place.split("/").at(-1)}`),
      ...own.flatMap((answer) => answerEntries(answer, nodes)),
    );
  });
}

function answerEntries({ node: id, text }: PageAnswer, nodes: Nodes): HTMLElement[] {
  const node = nodes.get(id ?? "");
  return [
    ...(node ? [nodeEntry(node, node.tone, [node.detail])] : []),
    ...(text ? [html("p", {}, ...prose(text))] : []),
  ];
}

/** A row for the node at one end of each edge. Rows that would read the same also give their places. */
export function neighbourEntries(edges: PageEdge[], end: "from" | "to", nodes: Nodes): HTMLElement[] {
  const rows = edges.map((edge) => {
    const node = nodes.get(edge[end])!;
    const [kind, verdict] = edge.lines;
    const token = node.token && `as ${node.token}`;
    const facts = [node.detail, token, edge.member ? `${kind}: ${edge.member}` : kind, verdict];
    return { edge, node, facts, text: [node.name, ...facts].join("\n") };
  });
  const counts = new Map<string, number>();
  for (const { text } of rows) counts.set(text, (counts.get(text) ?? 0) + 1);
  rows.sort(
    (a, b) => Number(a.edge.tone === "plain") - Number(b.edge.tone === "plain") || a.text.localeCompare(b.text),
  );
  return rows.map(({ edge, node, facts, text }) => {
    const places = counts.get(text)! > 1 ? new Set([node.place, edge.place]) : [];
    return nodeEntry(node, edge.tone, [...facts, ...places]);
  });
}

function nodeEntry({ id, name }: PageNode, tone: string, facts: (string | undefined)[]): HTMLElement {
  const about = facts.filter(Boolean).join(" · ");
  const attributes = { class: `entry ${tone}`, href: routes.node(id) };
  return html("a", attributes, html("span", {}, name), about && html("small", {}, about));
}

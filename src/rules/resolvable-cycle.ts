import type { Component, Edge } from "../wiring/model.js";
import { CycleFinder } from "../graph/cycles.js";
import { eventsOf } from "../simulate/trace.js";
import { compareSites } from "../base/site.js";
import type { RuleContext } from "./context.js";
import { cycleFields } from "./finding-fields.js";
import type { Finding } from "./finding.js";
import { chainOf, quote } from "../base/phrases.js";

/** `context.tangles` must leave out the tangles that fail. */
export function resolvableCycle({ graph, tangles, application, trace }: RuleContext): Finding[] {
  const asked = new Set(eventsOf(trace, "ask").map(({ creation }) => creation.component));
  return tangles.map((tangle) => {
    const cycles = new CycleFinder(tangle.edges, graph).covering(pairsFirst(tangle.edges)).map(rotatedToFirstSite);
    const fields = cycleFields(cycles, tangle);
    const kind = tangle.edges[0]?.via === "import" ? "module" : application.wording.component;
    const context = fields.tangle ? `${tangle.components.length} ${kind}s in a tangle` : chainOf(cycles[0]!);
    const isAsked = tangle.components.some((component) => asked.has(component));
    return {
      rule: "resolvable-cycle",
      severity: "info",
      message: `${context}: ${isAsked ? whatSaves(tangle.edges) : "nothing asks the container for any of them"}`,
      ...fields,
      assumption: undefined,
    };
  });
}

/** The list of cycles may be cut short, so edges that close a cycle of two go first. */
function pairsFirst(edges: Edge[]): Edge[] {
  const targets = new Map(edges.map(({ from }) => [from, new Set<Component>()]));
  for (const { from, to } of edges) targets.get(from)?.add(to);
  const isInPair = ({ from, to }: Edge): number => Number(targets.get(to)?.has(from));
  return edges.toSorted((a, b) => isInPair(b) - isInPair(a));
}

/** Starts a cycle at its first place in the source, where no member is special. */
function rotatedToFirstSite(cycle: Edge[]): Edge[] {
  const first = cycle.reduce((best, edge, index) => (compareSites(edge.site, cycle[best]!.site) < 0 ? index : best), 0);
  return [...cycle.slice(first), ...cycle.slice(0, first)];
}

function whatSaves(edges: Edge[]): string {
  const deferrals = new Set(edges.flatMap(({ deferral }) => deferral?.name ?? []));
  if (deferrals.size > 0)
    return `saved by ${[...deferrals].map((name) => (name.includes(" ") ? name : quote(name))).join(" and ")}`;
  if (edges.some(({ from }) => from.copy)) return "saved by a deferred injection that is not on the cycle";
  if (edges[0]?.via === "import") return "modules may import each other";
  if (edges.some(({ via, earlyHarm }) => via === "lookup" && earlyHarm))
    return "closed by a look-up that does not wait";
  const via = edges.find(({ stage }) => stage !== "construct")?.via ?? "field";
  return `${via === "lookup" ? "a look-up" : `${via} injection`}, saved by an early reference`;
}

import { compareSites } from "../base/site.js";
import { CycleFinder } from "../graph/cycles.js";
import { eventsOf } from "../simulate/trace.js";
import type { Component, Edge } from "../wiring/model.js";
import type { RuleContext } from "./context.js";
import { cycleFields } from "./finding-fields.js";
import type { Finding } from "./finding.js";

/** `context.tangles` must leave out the tangles that fail. */
export function resolvableCycle(context: RuleContext): Finding[] {
  const { graph, tangles, trace } = context;
  const asked = new Set(eventsOf(trace, "ask").map(({ creation }) => creation.component));
  return tangles.map((tangle) => {
    const cycles = new CycleFinder(tangle.edges, graph).covering(pairsFirst(tangle.edges)).map(rotatedToFirstSite);
    const isRequested = tangle.components.some((component) => asked.has(component));
    return {
      rule: "resolvable-cycle",
      severity: "info",
      details: { kind: "resolvable-cycle", tangle, cycles, isRequested },
      foundIn: context,
      ...cycleFields(cycles, tangle),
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

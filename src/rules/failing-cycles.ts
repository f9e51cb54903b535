import type { Component, Edge } from "../wiring/model.js";
import type { Policy } from "../wiring/policy.js";
import { coveringCycles, CycleFinder } from "../graph/cycles.js";
import { findTangles, type Tangle } from "../graph/tangles.js";
import { eventsOf, type FailureEvent } from "../simulate/trace.js";
import { memoize } from "../base/memoize.js";
import type { RuleContext } from "./context.js";

/** The failures within one set of components that wait for each other. */
interface FailingTangle {
  tangle: Tangle;
  /** Each cycle starts at the component that is asked for twice. Never empty. */
  cycles: { item: FailureEvent; cycle: Edge[] }[];
}

/** Whether the holder waits until the target is created. */
export function waitsUnder(policy: Policy): (edge: Edge) => boolean {
  return (edge) => policy.handsOut(edge, false) === "instance";
}

export function tangleIndex(tangles: Tangle[]): Map<Component, Tangle> {
  return new Map(tangles.flatMap((tangle) => tangle.components.map((component) => [component, tangle] as const)));
}

/** The tangles of the injections that their holders wait for, by member. */
export function waitingTangles({ application, graph, tangles }: RuleContext): Map<Component, Tangle> {
  const waiting = new Set(tangles.flatMap(({ edges }) => edges).filter(waitsUnder(application.policy)));
  const members = tangles.flatMap(({ components }) => components);
  return tangleIndex(findTangles(members, (edge) => waiting.has(edge), graph));
}

/** Groups a trace's failures by cause, each with the shortest cycle that fails in the same way. */
export function failingTangles(context: RuleContext): FailingTangle[] {
  const failures = eventsOf(context.trace, "failure");
  if (failures.length === 0) return [];
  const waiting = waitingTangles(context);
  const grouped = new Map<Tangle, FailureEvent[]>();
  for (const failure of failures) {
    const tangle = waiting.get(failure.edge.to);
    if (tangle) memoize(grouped, tangle, () => []).push(failure);
  }
  return [...grouped].map(([tangle, events]) => {
    const finder = new CycleFinder(tangle.edges, context.graph);
    const cycleOf = ({ edge, waitingFor }: FailureEvent): Edge[] | undefined =>
      (waitingFor && finder.through(waitingFor, edge)) ?? finder.through(edge);
    return { tangle, cycles: coveringCycles(events, ({ edge }) => edge, cycleOf) };
  });
}

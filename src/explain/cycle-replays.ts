import type { SharedFinding } from "../analysis/analyse.js";
import { narrowedTo } from "../rules/single-cycle.js";
import { isEdge, type Component, type Edge } from "../wiring/model.js";
import { edgesAtFault, restOfCycle } from "./graph/components.js";
import type { Replay } from "./replay.js";
import { replaysOf } from "./replays.js";

export interface CycleReplays {
  /** The finding, as it would be if it had only this cycle. */
  finding: SharedFinding;
  /** The injections at fault where the finding is about no cycle, and none where it is about files alone. */
  cycle: Edge[];
  participants: Set<Component>;
  replays: Replay[];
}

/** Replays each cycle of a finding. */
export function cycleReplays(finding: SharedFinding): CycleReplays[] {
  const { cycles, components, shown } = finding.evidence;
  const causesOfCopy = components.flatMap(({ copy }) => copy?.cause ?? []).filter(isEdge);
  const [edge] = [...edgesAtFault(finding), ...causesOfCopy];
  const all = cycles.length > 0 ? cycles : [shown ?? (edge ? [edge, ...restOfCycle(edge, finding.contexts[0])] : [])];
  return all.map((cycle) => {
    const participants = new Set(cycle.length > 0 ? cycle.flatMap(({ from, to }) => [from, to]) : components);
    if (shown) for (const component of components) participants.add(component);
    const own = all.length > 1 ? narrowedTo(finding, cycle) : finding;
    const focus = { participants, injections: cycle, findings: [own] };
    return { finding: own, cycle, participants, replays: replaysOf(finding.contexts[0], focus) };
  });
}

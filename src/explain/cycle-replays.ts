import type { SharedFinding } from "../analysis/analyse.js";
import type { Component, Edge } from "../containers/model.js";
import { edgesAtFault, wayBack } from "./graph/components.js";
import type { Replay } from "./replay.js";
import { replaysOf } from "./replays.js";

export interface CycleReplays {
  /** Empty for a finding that is about one component or about files alone. */
  cycle: Edge[];
  cast: Set<Component>;
  replays: Replay[];
}

/** Replays each cycle of a finding. */
export function cycleReplays(finding: SharedFinding): CycleReplays[] {
  const { cycles, components } = finding.evidence;
  const [edge] = edgesAtFault(finding);
  const all = cycles.length > 0 ? cycles : [edge ? [edge, ...wayBack(edge)] : []];
  return all.map((cycle) => {
    const cast = new Set(cycle.length > 0 ? cycle.flatMap(({ from, to }) => [from, to]) : components);
    const focus = { cast, injections: cycle, findings: [finding] };
    return { cycle, cast, replays: replaysOf(finding.subjects[0], focus, [finding]) };
  });
}

import type { SharedFinding } from "../analysis/analyse.js";
import { memoize } from "../base/memoize.js";
import { siteKey } from "../base/site.js";
import type { Change } from "../edit/change.js";
import type { Placement } from "../edit/container-fixes.js";
import type { Locate } from "../edit/edit-point.js";
import { shortestPath } from "../graph/shortest-path.js";
import type { RuleContext } from "../rules/context.js";
import { cutsOf, type SuggestedCut } from "../rules/suggestion.js";
import type { Component, Edge } from "../wiring/model.js";

/** Sets of changes that may break a finding's cycles, in the order of the container's remedies. */
export function forCycle(finding: SharedFinding, locate: Locate): Change[][] {
  const [cycle = []] = finding.evidence.cycles;
  const container = cycle.map(({ site }) => locate(site)).find(Boolean)?.container;
  return (container?.remedies ?? []).flatMap(([placement, remedy]) => {
    const known = new Map<Edge, Change[]>();
    return placed(placement, finding, (edge) =>
      memoize(known, edge, () => {
        const editPoint = edge.deferral || edge.via === "depends-on" ? undefined : locate(edge.site);
        return editPoint ? remedy(editPoint, edge, locate) : [];
      }),
    );
  });
}

function placed(placement: Placement, finding: SharedFinding, changesFor: (edge: Edge) => Change[]): Change[][] {
  const { rule, evidence, mayFailToday, contexts } = finding;
  const [cycle = []] = evidence.cycles;
  switch (placement) {
    case "cut":
      return cutsBy(changesFor, finding);
    case "cut-if-order-dependent":
      return rule === "order-dependent" ? cutsBy(changesFor, finding) : [];
    case "whole-cycle":
      return [cycle.flatMap(changesFor)];
    case "member-if-timing-decides": {
      const edges = mayFailToday ? cycle.flatMap(({ from }) => contexts[0].graph.edgesFrom(from)) : [];
      return edges.filter(({ via }) => via === "constructor").map(changesFor);
    }
    case "created-on-load":
      return [];
  }
}

/** The changes for each injection of the first cycle, best first. */
function cutsBy(changesFor: (edge: Edge) => Change[], finding: SharedFinding): Change[][] {
  const { cycles } = finding.evidence;
  const cutsIn = (cycle: Edge[]): Edge[] => rankedCuts(cycle, finding).filter((edge) => changesFor(edge).length > 0);
  const singles = cutsIn(cycles[0]!).map(changesFor);
  // One cut for every cycle at once saves a large tangle many rounds.
  const cover: Edge[] = [];
  for (const cycle of singles.length > 0 ? cycles : [])
    if (!cover.some((edge) => cycle.includes(edge))) cover.push(...cutsIn(cycle).slice(0, 1));
  return singles.toSpliced(2, 0, cover.flatMap(changesFor));
}

/** A cycle's injections, best cut first: unused during construction, then on most cycles, then named by the advice. */
function rankedCuts(cycle: Edge[], { evidence, suggestion, site }: SharedFinding): Edge[] {
  const cyclesThrough = ({ edge }: SuggestedCut): number =>
    evidence.cycles.filter((each) => each.includes(edge)).length;
  const isNamed = ({ edge }: SuggestedCut): number => Number(siteKey(edge.site) === siteKey(suggestion?.site ?? site));
  return cutsOf(cycle)
    .sort(
      (a, b) =>
        Number(isUsedEarly(a)) - Number(isUsedEarly(b)) ||
        cyclesThrough(b) - cyclesThrough(a) ||
        isNamed(b) - isNamed(a),
    )
    .map(({ edge }) => edge);
}

function isUsedEarly({ edge, usage }: SuggestedCut): boolean {
  return !!usage?.isUsedInConstructor || !!edge.earlyUses?.length;
}

export function cycleClosedBy(closing: Edge, { graph }: RuleContext): Edge[] | undefined {
  if (closing.to === closing.from) return [closing];
  // Unlike a simulation, this follows injections whose token is undefined.
  const outgoing = (from: Component): Edge[] => graph.allEdgesFrom(from).filter(({ via }) => via !== "import");
  const back = shortestPath(closing.to, (each) => each === closing.from, outgoing);
  return back && [closing, ...back];
}

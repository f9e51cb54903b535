import { Budget } from "../base/budget.js";
import { LIMITS } from "../base/limits.js";
import type { Edge } from "../wiring/model.js";
import type { Level } from "../explain/graph/graph.js";
import type { RuleContext } from "../rules/context.js";
import { arcsByStart, nodesOf, tanglesIn } from "./arcs.js";
import { fewestCuts, without } from "./fewest-cuts.js";
import { linksOnCycles, type Link, type Unit } from "./links.js";
import { usesAcross, type LinkUse } from "./uses.js";

interface UsedLink extends Link {
  uses: LinkUse[];
  weight: number;
  /** Nothing uses the link, so to cut it moves no code. */
  isFree: boolean;
}

export interface Cut {
  link: UsedLink;
  /** How many units are still on a cycle after this cut and those before it. */
  tangledAfter: number;
  /** The deferred injections that this cut takes off their last cycle. Those that are cuts themselves are left out. */
  freedDeferrals: Edge[];
}

export interface TanglePlan {
  /** Once the cuts are made, each unit needs only units of later layers. */
  layers: Unit[][];
  links: UsedLink[];
  cuts: Cut[];
  isSmallest: boolean;
  /** False if the tangle is too large to rank its cuts, which then come least used first, with their gain at the end. */
  isRanked: boolean;
}

/** A plan for each tangle, the largest first. `share` is the part of the limits that the searches may use. */
export function planCuts(contexts: RuleContext[], level: Level, share = 1): TanglePlan[] {
  const links = linksOnCycles(contexts, level).map((link): UsedLink => {
    const uses = usesAcross(link);
    // An import that is exported in turn serves other modules too.
    const reexports = link.edges.filter(({ isReexported }) => isReexported).length;
    const isFree = uses.length + reexports === 0;
    return { ...link, uses, isFree, weight: isFree ? 0 : uses.length + link.served.length + reexports };
  });
  const solving = new Budget(LIMITS.solverSteps.most * share);
  const ranking = new Budget(LIMITS.rankedCuts.most * share);
  // The smallest tangles are planned first, since a large tangle may use up all that is left.
  return tanglesIn(links)
    .sort((a, b) => nodesOf(b).size - nodesOf(a).size)
    .reverse()
    .map((tangle) => {
      const { cuts, isSmallest } = fewestCuts(tangle, solving);
      const isRanked = ranking.spend(cuts.length ** 2 * tangle.length);
      const byUse = cuts.toSorted((a, b) => a.weight - b.weight);
      const ordered = isRanked ? inOrderOfGain(tangle, byUse) : withGainAtEnd(tangle, byUse);
      return {
        layers: layersOf(nodesOf(tangle), without(tangle, cuts)),
        links: tangle,
        cuts: ordered,
        isSmallest,
        isRanked,
      };
    })
    .reverse();
}

/** The free cuts come first. Each is the one that then leaves the fewest units, and next the fewest links, on cycles. */
function inOrderOfGain(tangle: UsedLink[], cuts: UsedLink[]): Cut[] {
  const ordered: Cut[] = [];
  for (let [tangled, pending] = [tangle, cuts]; pending.length > 0;) {
    const free = pending.filter(({ isFree }) => isFree);
    const outcomes = (free.length > 0 ? free : pending).map((link) => {
      const left = tanglesIn(without(tangled, [link])).flat();
      return { link, left, tangledAfter: nodesOf(left).size };
    });
    const [best] = outcomes.sort((a, b) => a.tangledAfter - b.tangledAfter || a.left.length - b.left.length);
    const { link, left, tangledAfter } = best!;
    ordered.push({ link, tangledAfter, freedDeferrals: deferralsIn(without(tangled, [...left, ...cuts])) });
    [tangled, pending] = [left, without(pending, [link])];
  }
  return ordered;
}

function withGainAtEnd(tangle: UsedLink[], cuts: UsedLink[]): Cut[] {
  const size = nodesOf(tangle).size;
  return cuts.map((link, index) =>
    index < cuts.length - 1
      ? { link, tangledAfter: size, freedDeferrals: [] }
      : { link, tangledAfter: 0, freedDeferrals: deferralsIn(without(tangle, cuts)) },
  );
}

export function deferralsIn(links: Link[]): Edge[] {
  return links.flatMap(({ edges }) => edges.filter(({ deferral }) => deferral));
}

function layersOf(units: Set<Unit>, links: Link[]): Unit[][] {
  const outgoing = arcsByStart(links);
  const needers = new Map<Unit, number>();
  for (const { to } of links) needers.set(to, (needers.get(to) ?? 0) + 1);
  const layers = [[...units].filter((unit) => !needers.has(unit))];
  // The list grows as it is read.
  for (const layer of layers) {
    const next: Unit[] = [];
    for (const { to } of layer.flatMap((unit) => outgoing.get(unit) ?? [])) {
      needers.set(to, needers.get(to)! - 1);
      if (needers.get(to) === 0) next.push(to);
    }
    if (next.length > 0) layers.push(next);
  }
  return layers;
}

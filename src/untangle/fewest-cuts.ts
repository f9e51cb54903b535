import { solve } from "yalps";
import type { Budget } from "../base/budget.js";
import { LIMITS } from "../base/limits.js";
import { memoize } from "../base/memoize.js";
import { arcsByStart, cycleThrough, nodesOf, tanglesIn, type Arc } from "./arcs.js";

interface WeightedArc extends Arc {
  /** Decides among equally small sets of cuts. */
  weight: number;
}

interface Solution<A> {
  cuts: A[];
  isSmallest: boolean;
}

/** A solve that runs out of pivots or of branches is tried again with this many times as many. */
const GROWTH = 3;
/** The solver drops a branch that runs out of pivots, so each gets far more than a branch takes. */
const FEWEST_PIVOTS = 200;
/** The cost of one step of a graph search, where one cell of a pivot costs 1. */
const SEARCH_STEP = 50;

/**
 * A minimum feedback arc set of a tangle. A set that meets every cycle of a sample is found exactly, as an integer
 * program. Cycles that the set leaves join the sample, until it leaves none. Past the budget, a heuristic finishes.
 */
export function fewestCuts<A extends WeightedArc>(arcs: A[], budget: Budget): Solution<A> {
  const cycles: A[][] = [];
  for (let cuts: A[] = []; ;) {
    const left = tanglesIn(without(arcs, cuts)).flat();
    if (left.length === 0) return { cuts, isSmallest: true };
    const sample = sampleCycles(left, budget);
    const next = sample && hittingSet((cycles.push(...sample), cycles), budget);
    if (!next) return { cuts: completed(arcs, cuts), isSmallest: false };
    cuts = next;
  }
}

export function without<A>(arcs: A[], cuts: A[]): A[] {
  const removed = new Set(cuts);
  return arcs.filter((arc) => !removed.has(arc));
}

/** A shortest cycle through each arc that no earlier cycle has. */
function sampleCycles<A extends Arc>(arcs: A[], budget: Budget): A[][] | undefined {
  const outgoing = arcsByStart(arcs);
  const covered = new Set<A>();
  const cycles: A[][] = [];
  for (const arc of arcs) {
    if (covered.has(arc)) continue;
    if (!budget.spend(arcs.length * SEARCH_STEP)) return undefined;
    const cycle = cycleThrough(arc, outgoing)!;
    for (const each of cycle) covered.add(each);
    cycles.push(cycle);
  }
  return cycles;
}

/** The fewest arcs, and among those the lightest, that include an arc of every cycle. */
function hittingSet<A extends WeightedArc>(cycles: A[][], budget: Budget): A[] | undefined {
  const rows = new Map<A, number[]>();
  cycles.forEach((cycle, row) => cycle.forEach((arc) => memoize(rows, arc, () => []).push(row)));
  const candidates = lightestOfTwins(rows);
  // All weights together count for less than one more cut.
  const scale = candidates.reduce((sum, { weight }) => sum + weight, 1);
  const columnOf = (arc: A): [number, number][] => [
    [-1, 1 + arc.weight / scale],
    ...rows.get(arc)!.map((row): [number, number] => [row, 1]),
  ];
  const model = {
    direction: "minimize" as const,
    objective: -1,
    constraints: cycles.map((_, row) => [row, { min: 1 }] as const),
    variables: candidates.map((arc) => [arc, columnOf(arc)] as const),
    integers: true,
  };
  // The solver does not say how much it did, so each solve is charged for the most that its options let it do.
  const cells = (cycles.length + 1) * (candidates.length + 1);
  let [maxPivots, branches] = [Math.max(cycles.length + candidates.length, FEWEST_PIVOTS), 0];
  while (budget.spend(cells * maxPivots * (branches + 1))) {
    const { status, variables } = solve<A, number>(model, { maxPivots, maxIterations: branches });
    if (status === "optimal") return variables.map(([arc]) => arc);
    if (status === "timedout") branches = branches * GROWTH + 2;
    else maxPivots *= GROWTH;
  }
  return undefined;
}

/** Of arcs that lie on the very same cycles, only the lightest is worth cutting. */
function lightestOfTwins<A extends WeightedArc>(rows: Map<A, number[]>): A[] {
  const lightest = new Map<string, A>();
  for (const [arc, cycles] of rows) {
    const known = lightest.get(cycles.join());
    if (!known || arc.weight < known.weight) lightest.set(cycles.join(), arc);
  }
  return [...lightest.values()];
}

/**
 * Lines the nodes up, those with most outgoing arcs first, and cuts the arcs that point back. Needless cuts are undone.
 */
function completed<A extends WeightedArc>(arcs: A[], begun: A[]): A[] {
  const left = tanglesIn(without(arcs, begun)).flat();
  const balance = new Map<object, number>();
  for (const { from, to } of left) {
    balance.set(from, (balance.get(from) ?? 0) + 1);
    balance.set(to, (balance.get(to) ?? 0) - 1);
  }
  const line = [...nodesOf(left)].sort((a, b) => balance.get(b)! - balance.get(a)!);
  const place = new Map(line.map((node, index) => [node, index]));
  const cuts = [...begun, ...left.filter(({ from, to }) => place.get(from)! >= place.get(to)!)];
  if (cuts.length * arcs.length > LIMITS.undoneCuts.most) return cuts;
  const kept = arcsByStart(without(arcs, cuts));
  return cuts
    .toSorted((a, b) => b.weight - a.weight)
    .filter((arc) => {
      if (cycleThrough(arc, kept)) return true;
      memoize(kept, arc.from, () => []).push(arc);
      return false;
    });
}

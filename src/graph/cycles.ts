import type { Component, Edge } from "../wiring/model.js";
import { LIMITS } from "../base/limits.js";
import { memoize } from "../base/memoize.js";
import type { ComponentGraph } from "./graph.js";
import { shortestPath } from "./shortest-path.js";

/** A tangle can have millions of cycles. The report says when a finding's list is cut short. */
export const CYCLES_LISTED = LIMITS.cyclesListed.most;

/** Finds shortest cycles along some of a graph's edges, such as a tangle's. */
export class CycleFinder {
  readonly #outgoing = new Map<Component, Edge[]>();
  readonly #allowed: Set<Edge>;

  constructor(
    edges: Edge[],
    private readonly graph: ComponentGraph,
  ) {
    this.#allowed = new Set(edges);
  }

  /** The shortest cycle that starts with `first` and ends with `last`, if given. */
  through(first: Edge, last?: Edge): Edge[] | undefined {
    if (first === last || (!last && first.to === first.from)) return [first];
    const between = this.#path(first.to, (last ?? first).from, last?.to);
    return between && [first, ...between, ...(last ? [last] : [])];
  }

  /** The shortest cycles that cover the wanted edges. Each starts with a wanted edge. */
  covering(wanted: Edge[]): Edge[][] {
    return coveringCycles(
      wanted,
      (edge) => edge,
      (edge) => this.through(edge),
    ).map(({ cycle }) => cycle);
  }

  #edgesFrom(from: Component): Edge[] {
    return memoize(this.#outgoing, from, () => this.graph.allEdgesFrom(from).filter((edge) => this.#allowed.has(edge)));
  }

  #path(start: Component, goal: Component, avoided?: Component): Edge[] | undefined {
    if (start === goal) return [];
    const outgoing = (from: Component): Edge[] => this.#edgesFrom(from).filter(({ to }) => to !== avoided);
    return shortestPath(start, (each) => each === goal, outgoing);
  }
}

/** For each item whose edge no earlier cycle covers, a cycle through it. The shortest come first. */
export function coveringCycles<Item>(
  items: Item[],
  edgeOf: (item: Item) => Edge,
  cycleOf: (item: Item) => Edge[] | undefined,
): { item: Item; cycle: Edge[] }[] {
  const covered = new Map<Component, Set<Component>>();
  const found: { item: Item; cycle: Edge[] }[] = [];
  for (const item of items) {
    if (found.length === CYCLES_LISTED) break;
    const edge = edgeOf(item);
    const cycle = covered.get(edge.from)?.has(edge.to) ? undefined : cycleOf(item);
    if (!cycle) continue;
    // A second injection between the same two components makes no new cycle for a reader.
    for (const { from, to } of cycle) memoize(covered, from, () => new Set<Component>()).add(to);
    found.push({ item, cycle });
  }
  return found.sort((a, b) => a.cycle.length - b.cycle.length);
}

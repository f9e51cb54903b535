import type { Component, Edge } from "../containers/model.js";
import { memoize } from "../base/memoize.js";
import { shortestPath } from "./shortest-path.js";

/** Searches in one tangle stop here, so that a large one costs no more than a few walks over it. */
const MOST_CYCLES = 50;

/** Finds shortest cycles along a tangle's edges. */
export class CycleFinder {
  readonly #outgoing = new Map<Component, Edge[]>();

  constructor(edges: Edge[]) {
    for (const edge of edges) memoize(this.#outgoing, edge.from, () => []).push(edge);
  }

  /** The shortest cycle that starts with `first` and, if `last` is given, ends with that. */
  through(first: Edge, last?: Edge): Edge[] | undefined {
    if (first === last || (!last && first.to === first.from)) return [first];
    const between = this.#path(first.to, (last ?? first).from, last?.to);
    return between && [first, ...between, ...(last ? [last] : [])];
  }

  /** The shortest cycles that cover the wanted edges. Each starts with one of those. */
  covering(wanted: Edge[]): Edge[][] {
    return coveringCycles(
      wanted,
      (edge) => edge,
      (edge) => this.through(edge),
    ).map(({ cycle }) => cycle);
  }

  #path(start: Component, goal: Component, avoided?: Component): Edge[] | undefined {
    if (start === goal) return [];
    const outgoing = (from: Component): Edge[] => this.#outgoing.get(from)?.filter(({ to }) => to !== avoided) ?? [];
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
    if (found.length === MOST_CYCLES) break;
    const edge = edgeOf(item);
    const cycle = covered.get(edge.from)?.has(edge.to) ? undefined : cycleOf(item);
    if (!cycle) continue;
    // A second injection between the same two components makes no new cycle for a reader.
    for (const { from, to } of cycle) memoize(covered, from, () => new Set<Component>()).add(to);
    found.push({ item, cycle });
  }
  return found.sort((a, b) => a.cycle.length - b.cycle.length);
}

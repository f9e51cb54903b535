import type { Assumption } from "../../base/caveat.js";
import { memoize } from "../../base/memoize.js";
import type { Value } from "../../interpreter/values/value.js";
import type { Component, Edge, MissingProvider } from "../model.js";

/**
 * Marks the faults that a file which is loaded by a computed path may undo. `edges` gives each injection's token.
 * `replacementOf` reads every file that was not loaded, so it is asked only where there is a fault.
 */
export function assumeNotReplaced(
  edges: Map<Edge, Value>,
  missing: MissingProvider[],
  replacementOf: (token: Value) => Assumption | undefined,
): void {
  for (const edge of leadingToCycles([...edges.keys()])) edge.assumption ??= replacementOf(edges.get(edge));
  if (missing.length === 0) return;
  const into = byTarget([...edges.keys()]);
  for (const miss of missing) {
    const needing = new Set(miss.asker ? [miss.asker] : []);
    for (const edge of edgesAbove(needing, into)) miss.assumption ??= replacementOf(edges.get(edge));
  }
}

/** The edges into the components, and into all that lead to them. */
function* edgesAbove(components: Set<Component>, into: Map<Component, Edge[]>): Generator<Edge> {
  for (const component of components) {
    for (const edge of into.get(component) ?? []) {
      components.add(edge.from);
      yield edge;
    }
  }
}

function byTarget(edges: Edge[]): Map<Component, Edge[]> {
  const into = new Map<Component, Edge[]>();
  for (const edge of edges) memoize(into, edge.to, () => []).push(edge);
  return into;
}

/** What is left once every component that waits for nothing has been taken away, again and again. */
function leadingToCycles(all: Edge[]): Edge[] {
  const edges = all.filter(({ deferral }) => !deferral);
  const into = byTarget(edges);
  const awaited = new Map<Component, number>();
  for (const { from } of edges) awaited.set(from, (awaited.get(from) ?? 0) + 1);
  const free = [...into.keys()].filter((component) => !awaited.has(component));
  for (const component of free) {
    for (const { from } of into.get(component) ?? []) {
      awaited.set(from, awaited.get(from)! - 1);
      if (awaited.get(from) === 0) free.push(from);
    }
  }
  return edges.filter(({ to }) => awaited.get(to));
}

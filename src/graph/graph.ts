import { Graph, type Edge as Arc } from "@dagrejs/graphlib";
import { memoize } from "../base/memoize.js";
import { isEdge, type Component, type Edge, type Injection } from "../wiring/model.js";
import { shortestPath } from "./shortest-path.js";

export type EdgeFilter = (edge: Edge) => boolean;

/**
 * An application's components, and an edge for each injection whose target is known. An injection whose token is
 * undefined is drawn, but the container never follows it, so only `allEdges` and `allEdgesFrom` include it.
 */
export class ComponentGraph {
  readonly #outgoing = new Map<Component, Edge[]>();
  #whole?: WholeGraph;

  constructor(private readonly components: Component[]) {}

  /** Most applications have no cycle, and only the edges from each component are then asked for. */
  get #graph(): WholeGraph {
    return (this.#whole ??= new WholeGraph(this.components));
  }

  allEdges(): Edge[] {
    return this.#graph.edges();
  }

  allEdgesFrom(component: Component): Edge[] {
    return component.injections.filter(hasTarget);
  }

  /** In the order in which the container fetches them. */
  edgesFrom(component: Component): readonly Edge[] {
    const { injections } = component;
    if (injections.every(isEdge)) return injections;
    return memoize(this.#outgoing, component, () => injections.filter(isEdge));
  }

  edgesTo(component: Component): Edge[] {
    return this.#graph.edgesTo(component).filter(isEdge);
  }

  shortestPath(start: Component, isGoal: (each: Component) => boolean, includes?: EdgeFilter): Edge[] | undefined {
    return shortestPath(start, isGoal, (from) => this.edgesFrom(from).filter((edge) => includes?.(edge) ?? true));
  }

  /** The component, and all that it needs through injections that pass the filter. */
  reachableFrom(start: Component, includes: EdgeFilter = () => true): Set<Component> {
    const reached = new Set([start]);
    for (const from of reached) for (const edge of this.edgesFrom(from)) if (includes(edge)) reached.add(edge.to);
    return reached;
  }

  /** The components, and all that need one of them through injections that pass the filter. */
  leadingTo(goals: Iterable<Component>, includes: EdgeFilter = () => true): Set<Component> {
    const reached = new Set(goals);
    for (const to of reached) for (const edge of this.edgesTo(to)) if (includes(edge)) reached.add(edge.from);
    return reached;
  }
}

/** The components and all that they lead to, indexed in both directions. */
class WholeGraph {
  readonly #graph = new Graph<undefined, Component, Edge>({ multigraph: true });
  readonly #ids = new Map<Component, string>();

  constructor(components: Component[]) {
    for (const component of components) this.#add(component);
    // The loop also visits each target that it adds.
    for (const [{ injections }, id] of this.#ids) {
      for (const [position, edge] of injections.entries())
        if (hasTarget(edge)) this.#graph.setEdge(id, this.#add(edge.to), edge, String(position));
    }
  }

  edges(): Edge[] {
    return this.#labels(this.#graph.edges());
  }

  edgesTo(component: Component): Edge[] {
    return this.#labels(this.#graph.inEdges(this.#ids.get(component) ?? ""));
  }

  #add(component: Component): string {
    return memoize(this.#ids, component, () => {
      // graphlib keeps neighbours in plain objects, where a bare number as a key would make each a sparse array.
      const id = `#${this.#ids.size}`;
      this.#graph.setNode(id, component);
      return id;
    });
  }

  #labels(arcs: Arc[] = []): Edge[] {
    return arcs.map((arc) => this.#graph.edge(arc));
  }
}

/** Unlike `isEdge`, this also holds for an injection whose token is undefined, if the intended target is known. */
export function hasTarget(injection: Injection): injection is Edge {
  return injection.to !== undefined;
}

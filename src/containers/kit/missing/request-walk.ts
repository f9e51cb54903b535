import { isEdge, type Component, type Edge, type Injection, type Request } from "../../../wiring/model.js";

/** When a component is created, and what must be so for that to happen. */
export type Arrival = Pick<Request, "when" | "assumption">;

/** Finds who asks: the components that requests lead to, along injections that rest on no assumption. */
export class RequestWalk<Way extends Arrival = Arrival> {
  /** Each component keeps the first way that reached it, so the surest requests must be followed first. */
  readonly reached = new Map<Component, Way>();
  readonly #deferred: [Edge, Way][] = [];

  /** `injectionsOf` is called once for each component, when it is reached. */
  constructor(private readonly injectionsOf: (component: Component) => Injection[]) {}

  follow(start: Component, way: Way): void {
    const pending = [start];
    for (const component of pending) {
      if (this.reached.has(component)) continue;
      this.reached.set(component, way);
      for (const edge of this.injectionsOf(component).filter(isEdge)) {
        if (edge.assumption) continue;
        if (edge.deferral) this.#deferred.push([edge, way]);
        else pending.push(edge.to);
      }
    }
  }

  /** Goes on past the deferred injections. `postponed` gives the way to their targets. */
  followDeferred(postponed: (way: Way, edge: Edge) => Way): void {
    // The list grows as it is read.
    for (const [edge, way] of this.#deferred) this.follow(edge.to, postponed(way, edge));
  }
}

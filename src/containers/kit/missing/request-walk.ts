import { isEdge, type Component, type Edge, type Injection, type Request } from "../../../wiring/model.js";

/** When a component is created, and what must be so for that to happen. */
export type CreationCondition = Pick<Request, "when" | "assumption">;

/** Finds who asks: the components that requests lead to, each by its surest way. */
export class RequestWalk<Way extends CreationCondition = CreationCondition> {
  /** Each component keeps the first way that reached it, so the surest requests must be followed first. */
  readonly reached = new Map<Component, Way>();
  /** The injections that are deferred or rest on an assumption, which are followed after all requests. */
  readonly #unsure: [Edge, Way][] = [];

  /** `injectionsOf` is called once for each component, when it is reached. */
  constructor(private readonly injectionsOf: (component: Component) => Injection[]) {}

  follow(start: Component, way: Way): void {
    const pending = [start];
    for (const component of pending) {
      if (this.reached.has(component)) continue;
      this.reached.set(component, way);
      for (const edge of this.injectionsOf(component).filter(isEdge)) {
        if (edge.deferral || assumptionOf(edge)) this.#unsure.push([edge, way]);
        else pending.push(edge.to);
      }
    }
  }

  /** Goes on past the unsure injections. `postponed` gives the way to the target of a deferred injection. */
  followUnsure(postponed: (way: Way, edge: Edge) => Way): void {
    for (const takesAssumed of [false, true]) {
      // The list grows as it is read.
      for (const [edge, way] of this.#unsure) {
        if (assumptionOf(edge) && !takesAssumed) continue;
        const assumed = { ...way, assumption: way.assumption ?? assumptionOf(edge) };
        this.follow(edge.to, edge.deferral ? postponed(assumed, edge) : assumed);
      }
    }
  }
}

function assumptionOf({ assumption, to }: Edge): CreationCondition["assumption"] {
  return assumption ?? to.assumption;
}

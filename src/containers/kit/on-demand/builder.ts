import type { Site } from "../../../base/site.js";
import type { Observation, Phase, Use } from "../../../creation/observation.js";
import { CreationReplay, INJECTED } from "../../../creation/replay.js";
import { either, is, type ClassValue, type ObjectValue, type Program, type Value } from "../../../interpreter/index.js";
import { addInjection, notFinished } from "../components.js";
import { compareStages, isEdge, type Component, type Edge, type Unresolved } from "../../../wiring/model.js";
import type { Point } from "./points.js";
import { Slot } from "./slot.js";

/** A use of an injected object, with the component that was being created. */
export type SlotUse = Use<Slot> & { holder: Component };

interface Blueprint {
  recipe: (self: Component) => Value;
  /** Set once its creation has begun. */
  built?: Observation<never, Slot>;
  isWired?: boolean;
  slots: Slot[];
}

export const FACTORY: Phase = { stage: "construct", name: "factory" };

/** Builds the components of a container that creates each when it is asked for, and so finds their injections. */
export class Builder {
  readonly replay: CreationReplay<Component, never, Slot>;
  readonly #blueprints = new Map<Component, Blueprint>();

  /** `onUse` is told of each use, with the injection whose object was used. */
  constructor(
    readonly program: Program,
    private readonly onUse: (use: SlotUse, edge: Edge) => void,
  ) {
    this.replay = new CreationReplay(program);
  }

  get components(): Component[] {
    return [...this.#blueprints.keys()];
  }

  get slots(): Slot[] {
    return [...this.#blueprints.values()].flatMap(({ slots }) => slots);
  }

  slotsOf(component: Component): Slot[] {
    return this.#blueprints.get(component)?.slots ?? [];
  }

  get unfinished(): Unresolved[] {
    return [...this.#blueprints].flatMap(([component, { built = {} }]) => notFinished(component, built));
  }

  /** The recipe runs once, when the component is first needed, and gives its object. */
  add(component: Component, recipe: Blueprint["recipe"]): Component {
    this.#blueprints.set(component, { recipe, slots: [] });
    return component;
  }

  /** Notes an injection, and gives what stands for the injected object. */
  inject(holder: Component, point: Point): Value {
    const slot = new Slot(holder, point);
    this.#blueprints.get(holder)?.slots.push(slot);
    if (!point.deferral || !point.readToken) slot.link();
    if (point.isMany) return INJECTED;
    if (point.passesUndefined && is(point.token, "unloaded")) return this.#undefinedIn(slot);
    const [{ to }, another] = slot.injections;
    const given = to?.kind === "value" && !another ? this.#build(to) : undefined;
    return given ?? { ...this.replay.standIn(() => this.#objectIn(slot), slot), isObject: true };
  }

  /** Constructs a class. From then on, the methods that others call on the holder run on that instance. */
  construct(holder: Component, owner: ClassValue, args: Value[]): ObjectValue {
    const { instance } = this.replay.construct(owner, args);
    const built = this.#blueprints.get(holder)?.built;
    if (built && owner === holder.class) built.value = instance;
    return instance;
  }

  /** Notes that a use makes the container create the edge's target there and then. */
  addTouch({ holder, phase: { stage }, slot, site, assumption }: SlotUse, edge: Edge): void {
    const { to, token } = edge;
    const isKnown = holder.injections.some((each) => each.dropsReference && each.to === to && !each.assumption);
    if (isKnown) return;
    const member = slot.holder === holder ? slot.point.member : `${slot.holder.name}.${slot.point.member}`;
    const details = { to, token, stage, member, site, assumption: assumption ?? edge.assumption };
    addInjection(holder, { ...details, via: "lookup", dropsReference: true });
  }

  /** Builds a component and all that it leads to, and gives its object. */
  wire(root: Component): Value {
    const pending = [root];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const blueprint = this.#blueprints.get(next);
      if (!blueprint || blueprint.isWired) continue;
      blueprint.isWired = true;
      this.#build(next);
      for (const use of blueprint.built?.uses ?? [])
        for (const edge of this.#edgesBehind(use.slot)) this.onUse({ ...use, holder: next }, edge);
      next.injections.sort(compareStages);
      pending.push(...next.injections.flatMap(({ to }) => to ?? []).reverse());
    }
    return this.#build(root);
  }

  #build(component: Component): Value {
    const blueprint = this.#blueprints.get(component)!;
    if (!blueprint.built) {
      blueprint.built = { value: INJECTED, lookups: [], uses: [] };
      blueprint.built = this.replay.observe(component, () => blueprint.recipe(component));
    }
    return blueprint.built.value;
  }

  #objectIn(slot: Slot): Value {
    slot.link();
    const edges = slot.injections.filter(isEdge);
    const objects = edges.map(({ to }) => this.#build(to));
    const assumption = edges.find((edge) => edge.assumption)?.assumption;
    return assumption ? either([...objects, INJECTED], assumption) : (objects[0] ?? INJECTED);
  }

  /** A slot's injections, and those of the aliases that they lead through. */
  #edgesBehind(slot: Slot): Edge[] {
    const slots = new Set([slot]);
    const edges: Edge[] = [];
    for (const each of slots) {
      each.link();
      for (const edge of each.injections.filter(isEdge)) {
        edges.push(edge);
        if (edge.to.kind !== "alias") continue;
        this.#build(edge.to);
        for (const next of this.#blueprints.get(edge.to)!.slots) slots.add(next);
      }
    }
    return edges;
  }

  #undefinedIn(slot: Slot): Value {
    const onMember = (_key: string, site: Site, isOptional: boolean): Value => {
      if (!isOptional && this.replay.surelyStopsAt(site)) slot.usedAt ??= site;
      return INJECTED;
    };
    return { ...INJECTED, onMember };
  }
}

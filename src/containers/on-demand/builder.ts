import { emptyInstance } from "../../interpreter/evaluate/construction.js";
import { replayConstruction } from "../../creation/construction.js";
import type { MemberUse } from "../../creation/probes.js";
import type { Program } from "../../interpreter/program.js";
import type { Assumption } from "../../base/statement.js";
import { is, unknown, type ClassValue, type ObjectValue, type Value } from "../../interpreter/values/value.js";
import { memoize } from "../../base/memoize.js";
import type { Site } from "../../base/site.js";
import { addInjection } from "../components.js";
import { compareStages, isEdge, type Component, type Edge, type Stage } from "../model.js";
import type { Point } from "./points.js";
import { Slot } from "./slot.js";
import { assume } from "../../base/assumptions.js";

/** A part of a component's creation in which the user's code runs. */
export interface Phase {
  holder: Component;
  stage: Stage;
  /** "constructor", "factory" or the method's name. */
  during: string;
  /** The container waits for the promise, so what follows an `await` belongs to the phase too. */
  isAwaited?: boolean;
}

/** Something done with an injected object. The slot is another component's if that one's method did it. */
export interface Use extends MemberUse {
  slot: Slot;
  phase: Phase;
  /** The method or hook whose code did it. */
  within: string;
  /** What was read is called, or has a property read in turn, which throws if it is undefined. */
  isDereferenced?: boolean;
  isWrite?: boolean;
}

interface Blueprint {
  build: (self: Component) => Value;
  built?: { value: Value };
  isWired?: boolean;
  slots: Slot[];
  uses: Use[];
}

const INJECTED = "it is an injected object";
/** How many calls on injected objects are followed for one component. */
const MOST_FOLLOWED = 64;

/** Replays constructors, factories and hooks, to find what each component asks for and uses while it is created. */
export class Builder {
  readonly #blueprints = new Map<Component, Blueprint>();
  #current?: { phase: Phase; within: string };
  #isMuted = false;

  /** `onUse` is told of each use, with the injection whose object was used. */
  constructor(
    readonly program: Program,
    private readonly onUse: (use: Use, edge: Edge) => void,
  ) {}

  get components(): Component[] {
    return [...this.#blueprints.keys()];
  }

  get slots(): Slot[] {
    return [...this.#blueprints.values()].flatMap(({ slots }) => slots);
  }

  /** The phase that is being replayed. */
  get phase(): Phase | undefined {
    return this.#current?.phase;
  }

  /** Whether the code that runs now is no part of start-up, so that what it asks for is not to be noted. */
  get isIgnoring(): boolean {
    return this.#isMuted || (!!this.phase && this.program.state.isAfterAwait && !this.phase.isAwaited);
  }

  /** `build` runs once, when the component is first needed, and gives its object. */
  add(component: Component, build: Blueprint["build"]): Component {
    this.#blueprints.set(component, { build, slots: [], uses: [] });
    return component;
  }

  /** Notes an injection, and gives what stands for the injected object. */
  inject(holder: Component, point: Point): Value {
    const slot = new Slot(holder, point);
    this.#blueprints.get(holder)?.slots.push(slot);
    if (!point.deferral || !point.readToken) slot.link();
    if (point.isMany) return unknown(INJECTED);
    if (point.passesUndefined && is(point.token, "unloaded")) return this.#undefinedIn(slot);
    const [{ to }, another] = slot.injections;
    // A function that is injected can be called, and ask for more. A look-up's factory is not run: that would recurse.
    const isGiven = to?.kind === "value" || (to?.kind === "factory" && point.via === "constructor");
    const given = to && isGiven && !another ? this.#build(to) : undefined;
    return is(given, "function") || (to?.kind === "value" && given !== undefined) ? given : this.#probe(slot);
  }

  during<Result>(phase: Phase, action: () => Result): Result {
    return this.#apart({ phase, within: phase.during }, action);
  }

  construct(holder: Component, owner: ClassValue, args: Value[]): ObjectValue {
    const phase: Phase = { holder, stage: "construct", during: "constructor" };
    return this.during(phase, () => replayConstruction(this.program, owner, args).instance);
  }

  /** Runs code only to look at it. */
  muted<Result>(action: () => Result): Result {
    const wasMuted = this.#isMuted;
    this.#isMuted = true;
    const result = this.#apart(undefined, action);
    this.#isMuted = wasMuted;
    return result;
  }

  /** Notes that a use makes the container create `to` there and then. */
  addTouch({ phase: { holder, stage }, slot, site, assumption }: Use, edge: Edge): void {
    const { to, token } = edge;
    const isKnown = holder.injections.some((each) => each.dropsReference && each.to === to && !each.assumption);
    if (isKnown) return;
    const member = slot.holder === holder ? slot.point.member : `${slot.holder.name}.${slot.point.member}`;
    const details = { to, token, stage, member, site, assumption: assumption ?? edge.assumption };
    addInjection(holder, { ...details, via: "lookup", dropsReference: true });
  }

  /** Builds a component and all that it leads to, and gives its object. */
  wire(root: Component): Value {
    const unbuilt = [root];
    const unfollowed: Component[] = [];
    // Uses are followed only when all that is known has been built. Following them may lead to more.
    while (unbuilt.length > 0 || unfollowed.length > 0) {
      const next = unbuilt.pop();
      if (!next) {
        const holder = unfollowed.pop()!;
        this.#followUses(holder);
        unbuilt.push(...targetsOf(holder).reverse());
        continue;
      }
      const blueprint = this.#blueprints.get(next);
      if (!blueprint || blueprint.isWired) continue;
      blueprint.isWired = true;
      this.#build(next);
      unfollowed.push(next);
      unbuilt.push(...targetsOf(next).reverse());
    }
    return this.#build(root);
  }

  #build(component: Component): Value {
    const blueprint = this.#blueprints.get(component)!;
    if (!blueprint.built) {
      blueprint.built = { value: unknown(INJECTED) };
      blueprint.built.value = this.#apart(undefined, () => blueprint.build(component));
    }
    return blueprint.built.value;
  }

  /** The container calls the code, so the conditions and the depth of the code that asked do not apply to it. */
  #apart<Result>(current: { phase: Phase; within: string } | undefined, action: () => Result): Result {
    const { state } = this.program;
    const { assumption, isErrorCaught, isAfterAwait } = state;
    const [outer, calls] = [this.#current, state.calls.splice(0)];
    this.#current = current;
    Object.assign(state, { assumption: undefined, isErrorCaught: false, isAfterAwait: false });
    const result = action();
    this.#current = outer;
    state.calls.push(...calls);
    Object.assign(state, { assumption, isErrorCaught, isAfterAwait });
    return result;
  }

  /** The methods that a component calls on its dependencies run during its creation too. */
  #followUses(holder: Component): void {
    const followed = new Map<Component, Set<string>>();
    let left = MOST_FOLLOWED;
    // The list grows as it is read.
    for (const use of this.#blueprints.get(holder)!.uses) {
      for (const edge of this.#edgesBehind(use.slot)) {
        this.onUse(use, edge);
        const members = memoize(followed, edge.to, () => new Set<string>());
        if (edge.to.kind === "alias" || use.isWrite || members.has(use.member) || left-- <= 0) continue;
        members.add(use.member);
        this.#follow(use, edge);
      }
    }
    holder.injections.sort(compareStages);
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

  #follow({ phase, member, args, site, assumption, isCertain }: Use, edge: Edge): void {
    const { program } = this;
    const built = this.#build(edge.to);
    const instance = is(built, "object") ? built : edge.to.class && emptyInstance(program.state, edge.to.class);
    if (!instance) return;
    this.#apart({ phase, within: member }, () => {
      Object.assign(program.state, { assumption: assumption ?? edge.assumption, isErrorCaught: !isCertain });
      const found = program.member(instance, member, site);
      const values = args?.map(({ value }) => value);
      if (values) program.call(found, values, site, instance);
    });
  }

  /** Why what the current code does may not happen during the phase, or may not matter. */
  assumptionAt(site: Site): Assumption | undefined {
    const { assumption, isErrorCaught, isAfterAwait, calls } = this.program.state;
    if (assumption) return assumption;
    if (isErrorCaught && isAfterAwait) return assume("after-await", site);
    return isAfterAwait && calls.at(-1)?.syntax.arrow ? assume("after-await", site) : undefined;
  }

  #undefinedIn(slot: Slot): Value {
    const onMember = (_key: string, site: Site, isOptional: boolean): Value => {
      const isSure = this.phase && !this.isIgnoring && !this.assumptionAt(site) && !this.program.state.isErrorCaught;
      if (isSure && !isOptional) slot.usedAt ??= site;
      return unknown(INJECTED);
    };
    return { ...unknown(INJECTED), onMember };
  }

  #probe(slot: Slot): Value {
    const note = (member: string, site: Site): Use | undefined => {
      if (!this.#current || this.isIgnoring) return undefined;
      const assumption = this.assumptionAt(site);
      const isCertain = !assumption && !this.program.state.isErrorCaught;
      const use = { ...this.#current, slot, member, site, assumption, isCertain };
      this.#blueprints.get(use.phase.holder)?.uses.push(use);
      return use;
    };
    const onMissing = (member: string, site: Site): Value => {
      const use = note(member, site);
      const mark = (details: Partial<Use>): Value => {
        if (use) Object.assign(use, details);
        return unknown(INJECTED);
      };
      return {
        ...unknown(INJECTED),
        onCall: (args) => mark({ args, isDereferenced: true }),
        onMember: (_key, _site, isOptional) => mark({ isDereferenced: !isOptional }),
      };
    };
    const onSet = (member: string, site: Site): void => {
      const use = note(member, site);
      if (use) use.isWrite = true;
    };
    return { kind: "object", properties: new Map(), rest: unknown(INJECTED), onMissing, onSet };
  }
}

function targetsOf({ injections }: Component): Component[] {
  return injections.flatMap(({ to }) => to ?? []);
}

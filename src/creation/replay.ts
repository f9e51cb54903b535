import { assume } from "../base/assumptions.js";
import type { Assumption } from "../base/caveat.js";
import type { Site } from "../base/site.js";
import type { Program } from "../interpreter/program.js";
import {
  is,
  native,
  unknown,
  type ClassValue,
  type Entry,
  type UnknownValue,
  type Value,
} from "../interpreter/values/value.js";
import type { Construction, MemberUse, Moment, Observation, Phase, Use } from "./observation.js";

export const INJECTED = unknown("it is an injected object");
const CONSTRUCTOR: Phase = { stage: "construct", name: "constructor" };

interface Active<Holder, Query, Slot> extends Pick<Moment, "phase" | "within"> {
  holder: Holder;
  observation: Observation<Query, Slot>;
}

/**
 * Runs constructors, factories and hooks against stand-ins, for every container.
 * `Holder` is what is being created, `Query` what a look-up asks for, and `Slot` an injection point.
 */
export class CreationReplay<Holder, Query = never, Slot = never> {
  #active?: Active<Holder, Query, Slot>;
  #depth = 0;
  #isRecording = true;

  constructor(readonly program: Program) {}

  /** The holder that is being created, if there is one. */
  get holder(): Holder | undefined {
    return this.#active?.holder;
  }

  /** Whether what the current code does is no part of start-up. */
  get isIgnoring(): boolean {
    return !this.#isRecording || this.#isAfterCreation;
  }

  get #isAfterCreation(): boolean {
    return !!this.#active && !this.#active.phase.awaits && this.program.control.isAfterAwait;
  }

  /**
   * Creates a component by a recipe, which calls `construct` and `run` as the container would.
   * The conditions of the code that asked for the component do not apply to its creation.
   */
  observe(holder: Holder, recipe: () => Value): Observation<Query, Slot> {
    const { stops } = this.program.limits;
    const [outer, wasRecording, earlierStops] = [this.#active, this.#isRecording, stops.length];
    const observation: Observation<Query, Slot> = { value: INJECTED, lookups: [], uses: [] };
    this.#active = { holder, observation, phase: CONSTRUCTOR, within: CONSTRUCTOR.name };
    this.#isRecording = true;
    this.#depth++;
    observation.value = this.program.creating(recipe);
    observation.cutOff = stops[earlierStops];
    this.#depth--;
    [this.#active, this.#isRecording] = [outer, wasRecording];
    return observation;
  }

  /** `new owner(...args)`: base constructors, field initialisers and all that they call. */
  construct(owner: ClassValue, args: Value[], instance = this.program.emptyInstance(owner)): Construction {
    const { closures, lateWrites }: Pick<Construction, "closures" | "lateWrites"> = {
      closures: [],
      lateWrites: new Map(),
    };
    instance.onSet = (key, site) => {
      if (this.program.control.isAfterAwait) lateWrites.set(key, site);
    };
    const result = this.program.initialise(owner, instance, args, (made) => {
      if (made.syntax.arrow && made.scope.frame.self === instance) closures.push(made);
    });
    instance.onSet = undefined;
    return { instance, result, closures, lateWrites };
  }

  /** Calls a factory, setter or hook. The phase lasts until the next begins. */
  run(phase: Phase, callee: Value, args: Value[], site: Site, self?: Value): Value {
    const { program } = this;
    if (this.#active) Object.assign(this.#active, { phase, within: phase.name });
    return phase.awaits
      ? program.callAndAwait(callee, args, site, self)
      : program.callWithoutWaiting(callee, args, site, self);
  }

  /** Calls the method that the phase is named after. */
  runMethod(phase: Phase, self: Value, args: Value[], site: Site): Value {
    return this.run(phase, this.program.member(self, phase.name, site), args, site, self);
  }

  /** Runs code only to look at its result. */
  withoutRecording<Result>(action: () => Result): Result {
    const [outer, wasRecording] = [this.#active, this.#isRecording];
    [this.#active, this.#isRecording] = [undefined, false];
    const result = this.program.inFreshContext(action);
    [this.#active, this.#isRecording] = [outer, wasRecording];
    return result;
  }

  /** The one answer to "is this certain?", for look-ups and uses alike. Undefined if nothing is being created. */
  momentAt(site: Site): Moment | undefined {
    if (!this.#active) return undefined;
    const { phase, within } = this.#active;
    const isAfterCreation = this.#isAfterCreation;
    const assumption = isAfterCreation ? undefined : this.#assumptionAt(site, phase);
    return { site, phase, within, isAfterCreation, assumption: this.program.assumption ?? assumption };
  }

  /** Whether an error at this place surely stops the creation that is under way. */
  surelyStopsAt(site: Site): boolean {
    const moment = this.momentAt(site);
    return !!moment && !moment.isAfterCreation && !moment.assumption;
  }

  #assumptionAt(site: Site, { awaits }: Phase): Assumption | undefined {
    const { isAfterAwait, isErrorCaught, callback } = this.program.control;
    // The container's wait does not cover a promise that the hook leaves behind.
    if (isAfterAwait && (awaits !== "surely" || isErrorCaught || callback)) return assume("after-await", site);
    return isErrorCaught ? assume("error-caught", site) : undefined;
  }

  /** Notes that the current code asks the container for something. */
  lookUp(query: Query, site: Site): void {
    const moment = this.momentAt(site);
    if (moment) this.#active?.observation.lookups.push({ query, ...moment });
  }

  /**
   * Stands for an injected object. `resolve` creates the real one, and is called only if code uses it, since
   * its methods may look up more on the user's behalf. With a `slot`, each use is noted.
   */
  standIn(resolve: () => Value, slot?: Slot): UnknownValue {
    const target = (site: Site): Value => (this.isIgnoring || this.#isTooDeep(site) ? INJECTED : resolve());
    return {
      kind: "unknown",
      reason: INJECTED.reason,
      onCall: (args, site) => this.program.apply(target(site), args, site),
      onMember: (member, site) => this.#memberOf(target(site), member, site, this.#noteUse(slot, member, site)),
      onSet: (member, site) => void Object.assign(this.#noteUse(slot, member, site) ?? {}, { isWrite: true }),
    };
  }

  #isTooDeep(site: Site): boolean {
    const isOver = this.program.limits.isOver("creationDepth", this.#depth, site);
    if (isOver && this.#active) this.#active.observation.wasTooDeep = true;
    return isOver;
  }

  #noteUse(slot: Slot | undefined, member: string, site: Site): Use<Slot> | undefined {
    const moment = slot === undefined ? undefined : this.momentAt(site);
    if (slot === undefined || !moment || moment.isAfterCreation) return undefined;
    const use = { slot, member, ...moment };
    this.#active?.observation.uses.push(use);
    return use;
  }

  /** Reads a member of the real object. For a use that is noted, it gives a value that reports what is done with it. */
  #memberOf(self: Value, member: string, site: Site, use?: MemberUse): Value {
    const { program } = this;
    const value = this.#within(member, () => program.member(self, member, site));
    const onCall = (args: Entry[], at: Site): Value => {
      if (use) Object.assign(use, { args, isDereferenced: true });
      return this.#within(member, () => program.apply(value, args, at, self));
    };
    const method = native((call) => onCall(call.entries, call.site));
    if (!use || (is(value, "external") && value.isInstance)) return is(value, "function") ? method : value;
    const onMember = (key: string, at: Site, isOptional: boolean): Value => {
      // A test in between, as in `if (rates) rates.tax`, may keep the read from throwing.
      use.isDereferenced ||= !isOptional && program.assumption === use.assumption && !program.control.isErrorCaught;
      return program.member(key === "bind" || key === "call" || key === "apply" ? method : value, key, at);
    };
    return { kind: "unknown", reason: INJECTED.reason, onCall, onMember };
  }

  #within(member: string, action: () => Value): Value {
    const active = this.#active;
    if (!active) return action();
    const outer = active.within;
    active.within = member;
    const result = action();
    active.within = outer;
    return result;
  }
}

import type { Assumption } from "../base/caveat.js";
import type { Site } from "../base/site.js";
import type { Entry, FunctionValue, ObjectValue, Value } from "../interpreter/values/value.js";

/** When the container fetches an injection: before creation starts, for the constructor, after it, or in an init hook. */
export type Stage = "prepare" | "construct" | "populate" | "initialize";

/** A part of a component's creation in which the container runs the user's code. */
export interface Phase {
  stage: Stage;
  /** "constructor", "factory" or the method's name. */
  name: string;
  /** Whether the container waits for the promise, so that what follows an `await` belongs to the phase too. */
  awaits?: "surely" | "perhaps";
}

/** When, and how surely, the code at a place runs. */
export interface Moment {
  site: Site;
  phase: Phase;
  /** The method whose code it is: the phase's own, or one that was called on an injected object. */
  within: string;
  /** The code runs once the component is finished, so it closes no cycle. */
  isAfterCreation: boolean;
  /** Set unless the code surely runs, and an error there surely stops the creation. */
  assumption?: Assumption;
}

/** Something that code does with an injected object. */
export interface MemberUse extends Pick<Moment, "site" | "assumption"> {
  member: string;
  /** Set if the member is called. */
  args?: Entry[];
  /** The member is called, or has a property read in turn, which throws if the member is undefined. */
  isDereferenced?: boolean;
  isWrite?: boolean;
}

/** The slot is another component's if a method of that component made the use. */
export type Use<Slot> = Moment & MemberUse & { slot: Slot };

/**
 * The look-ups and uses that were seen while one component was created. `Query` and `Slot` are the container's own
 * types.
 */
export interface Observation<Query, Slot> {
  /** The object that the recipe made. */
  value: Value;
  /** The look-ups that the code made in the container, in order. */
  lookups: (Moment & { query: Query })[];
  uses: Use<Slot>[];
  /** Where the replay stopped at a limit, so that more may happen than was seen. */
  cutOff?: Site;
  /** Set if the replay lay so deep within other creations that the objects which it used could not be created. */
  wasTooDeep?: boolean;
}

export interface Construction {
  instance: ObjectValue;
  /** What `new` gives: the instance, unless the constructor returns something else. */
  result: Value;
  /** The functions made on the way that keep the instance as their `this`. */
  closures: FunctionValue[];
  /** The fields set by work that the constructor starts and that ends after it, past an `await` or in a `then`. */
  lateWrites: Map<string, Site>;
}

import type { Site } from "../base/site.js";
import { emptyInstance, initialise } from "../interpreter/evaluate/construction.js";
import type { Program } from "../interpreter/program.js";
import type { ClassValue, FunctionValue, ObjectValue, Value } from "../interpreter/values/value.js";

export interface Construction {
  instance: ObjectValue;
  /** What `new` gives: the instance, unless the constructor returns something else. */
  result: Value;
  /** The functions made on the way that keep the instance as their `this`. */
  closures: FunctionValue[];
  /** The fields set by work that the constructor starts and that ends after it, past an `await` or in a `then`. */
  lateWrites: Map<string, Site>;
}

/** Replays `new owner(...args)`: base constructors, field initialisers and all that they call. */
export function replayConstruction({ state }: Program, owner: ClassValue, args: Value[]): Construction {
  const instance = emptyInstance(state, owner);
  const closures: FunctionValue[] = [];
  const lateWrites = new Map<string, Site>();
  instance.onSet = (key, site) => {
    if (state.isAfterAwait) lateWrites.set(key, site);
  };
  const { onFunction } = state;
  state.onFunction = (made) => {
    if (made.syntax.arrow && made.scope.frame.self === instance) closures.push(made);
  };
  const result = initialise(
    state,
    owner,
    instance,
    args.map((value) => ({ value, site: owner.site })),
    owner.site,
  );
  state.onFunction = onFunction;
  return { instance, result, closures, lateWrites };
}

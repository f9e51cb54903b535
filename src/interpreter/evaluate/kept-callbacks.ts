import type { ExternalValue, Value } from "../values/value.js";

/** The callbacks that packages keep. By the time that a callback runs, its names may hold other values than they did. */
export class KeptCallbacks {
  /** By the object that was handed them, such as an event emitter. */
  readonly #byKeeper = new WeakMap<ExternalValue, Value[]>();

  keep(keeper: ExternalValue, callbacks: Value[]): void {
    this.#byKeeper.set(keeper, [...this.of(keeper), ...callbacks]);
  }

  /** The callbacks that a call of the keeper's methods, such as `emit`, may run. */
  of(keeper: ExternalValue): Value[] {
    return this.#byKeeper.get(keeper) ?? [];
  }
}

/** The object at the start of a chain of calls, such as the emitter in `new Emitter().on(…).on(…)`. */
export function keeperOf({ parent }: ExternalValue): ExternalValue | undefined {
  let keeper: ExternalValue | undefined;
  for (let each = parent; each; each = each.parent) if (each.args) keeper = each;
  return keeper;
}

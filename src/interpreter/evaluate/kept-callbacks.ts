import type { ExternalValue, Value } from "../values/value.js";

/** The callbacks that packages keep. By the time that a callback runs, its names may hold other values than they did. */
export class KeptCallbacks {
  /** By the object that was handed them, such as an event emitter. */
  readonly #byKeeper = new WeakMap<ExternalValue, Value[]>();

  keep(keeper: ExternalValue, callbacks: Value[]): void {
    this.#byKeeper.set(keeper, [...(this.#byKeeper.get(keeper) ?? []), ...callbacks]);
  }

  /** The callbacks that a call of a method, such as `emit`, may run. */
  runBy(callee: ExternalValue): Value[] {
    const keeper = keeperOf(callee);
    return (keeper && this.#byKeeper.get(keeper)) ?? [];
  }
}

/** The object at the start of a chain of calls, such as the emitter in `new Emitter().on(…).on(…)`. */
export function keeperOf({ parent }: ExternalValue): ExternalValue | undefined {
  let keeper: ExternalValue | undefined;
  for (let each = parent; each; each = each.parent) if (each.args) keeper = each;
  return keeper;
}

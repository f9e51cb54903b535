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

/** The object of a package whose method a callee is. */
export function keeperOf({ parent }: ExternalValue): ExternalValue | undefined {
  return parent?.isInstance ? parent : undefined;
}

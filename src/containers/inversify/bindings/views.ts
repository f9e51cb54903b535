import { memoize } from "../../../base/memoize.js";
import { siteKey } from "../../../base/site.js";
import { FINALLY, type Binding, type ContainerState } from "./bindings.js";
import { visibleBindings } from "../planner/matching.js";
import type { Registry } from "./registry.js";

/** The bindings that one container sees at one time. */
export interface BindingView {
  container: ContainerState;
  time: number;
  /** The view from which this one differs least: the same container's last, or else its parent's. */
  base?: BindingView;
}

export class Views {
  readonly #views = new Map<ContainerState, Map<number, BindingView>>();
  /** For a container that a creation has made: the container of the object that was being created. */
  readonly #makers = new Map<ContainerState, ContainerState>();

  constructor(private readonly registry: Registry) {}

  of(container: ContainerState, asked: number): BindingView {
    const chain = this.registry.chainOf(container);
    const time = chain.every(({ changedAt }) => changedAt <= asked) ? FINALLY : asked;
    const byTime = memoize(this.#views, container, () => new Map<number, BindingView>());
    const known = byTime.get(time);
    if (known) return known;
    const view: BindingView = { container, time };
    byTime.set(time, view);
    const [, parent] = chain;
    if (time !== FINALLY) view.base = this.of(container, FINALLY);
    else if (parent && !this.registry.chainOf(parent).includes(container)) view.base = this.of(parent, FINALLY);
    return view;
  }

  /** Whether the base has this binding too. */
  inherits({ container, time, base }: BindingView, binding: Binding): boolean {
    return !!base && (time === FINALLY ? binding.container !== container : binding.until === Infinity);
  }

  /** Whether a look-up that the base's plan made in `asked` would find other bindings in this view. */
  changes({ container, time }: BindingView, asked: ContainerState, key: string): boolean {
    const at = (holder: ContainerState, when: number): Binding[] =>
      visibleBindings(this.registry, { container: holder, time: when }, key, true);
    if (time !== FINALLY) {
      const [before, after] = [at(asked, time), at(asked, FINALLY)];
      return (
        before.length !== after.length ||
        before.some((binding, index) => binding !== after[index] || !!binding.possibleUnbinding)
      );
    }
    if (!container.bindings.has(key)) return false;
    const [answer] = at(asked, FINALLY);
    return !answer || this.registry.chainOf(container).includes(answer.container);
  }

  /** Runs the creation of an object of this view, and notes the containers that it makes. */
  creatingIn<Result>({ container }: BindingView, create: () => Result): Result {
    const { containers } = this.registry;
    const known = containers.length;
    const result = create();
    for (const made of containers.slice(known)) memoize(this.#makers, made, () => container);
    return result;
  }

  /**
   * How often the same code has made a container on the way to this view's: as a parent, or as the container of an object
   * whose creation made the next. Following such a recursion would never end.
   */
  repeatsIn({ container }: BindingView): number {
    const lineage = new Set([container]);
    // The set grows as it is read.
    for (const each of lineage)
      for (const above of [...this.registry.chainOf(each), this.#makers.get(each) ?? each]) lineage.add(above);
    return lineage.size - new Set(Array.from(lineage, ({ site }) => siteKey(site))).size;
  }
}

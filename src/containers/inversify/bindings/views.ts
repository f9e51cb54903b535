import { memoize } from "../../../base/memoize.js";
import { siteKey } from "../../../base/site.js";
import { FINALLY, type Binding, type ContainerState } from "./bindings.js";
import { visibleBindings } from "../planner/matching.js";
import type { Registry } from "./registry.js";

/** The bindings that one container sees at one time. */
export interface View {
  container: ContainerState;
  time: number;
  /** The view from which this one differs least: the same container's last, or else its parent's. */
  base?: View;
}

export class Views {
  readonly #views = new Map<ContainerState, Map<number, View>>();

  constructor(private readonly registry: Registry) {}

  of(container: ContainerState, asked: number): View {
    const chain = this.registry.chainOf(container);
    const time = chain.every(({ changedAt }) => changedAt <= asked) ? FINALLY : asked;
    const byTime = memoize(this.#views, container, () => new Map<number, View>());
    const known = byTime.get(time);
    if (known) return known;
    const view: View = { container, time };
    byTime.set(time, view);
    const [, parent] = chain;
    if (time !== FINALLY) view.base = this.of(container, FINALLY);
    else if (parent && !this.registry.chainOf(parent).includes(container)) view.base = this.of(parent, FINALLY);
    return view;
  }

  /** Whether the base has this binding too. */
  inherits({ container, time, base }: View, binding: Binding): boolean {
    return !!base && (time === FINALLY ? binding.container !== container : binding.until === Infinity);
  }

  /** Whether a look-up that the base's plan made in `asked` would find other bindings in this view. */
  changes({ container, time }: View, asked: ContainerState, key: string): boolean {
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

  /** Whether a container descends from one that the same code made. Following that further would never end. */
  isRecursive({ container }: View): boolean {
    const sites = this.registry.chainOf(container).map(({ site }) => siteKey(site));
    return sites.length - new Set(sites).size > 1;
  }
}

import { is, nameOf, type Value } from "../../../interpreter/index.js";
import type { Component, MissingProvider, Request } from "../../../wiring/model.js";
import type { Builder } from "./builder.js";
import type { Point } from "./points.js";
import type { Slot } from "./slot.js";

interface Miss extends Pick<Request, "when" | "assumption">, Pick<Point, "site" | "onMissing"> {
  token: Value;
  /** Undefined if the application's own code asks. */
  slot?: Slot;
}

/** The tokens that requests lead to, and that nothing is registered for at that moment. */
export class Misses {
  readonly #found: Miss[] = [];
  readonly #searched = new Set<Component>();
  /** The deferred injections of the components that were searched. */
  readonly #deferred: { slot: Slot; request: Request; isHarmful: () => boolean }[] = [];

  constructor(private readonly builder: Builder) {}

  noteUnanswered(call: Pick<Point, "token" | "site" | "onMissing">): void {
    this.#found.push({ ...call, when: "start" });
  }

  /** Each component is searched once, so the surest requests must come first. `isHarmful` is asked only after a miss. */
  search(request: Request, isHarmful: () => boolean = () => true): void {
    const pending = [request.component];
    const searched: Component[] = [];
    const earlier = this.#found.length;
    for (const component of pending) {
      if (this.#searched.has(component)) continue;
      this.#searched.add(component);
      searched.push(component);
      // A look-up under a condition, or in `try`, may well expect to find nothing.
      for (const slot of this.builder.slotsOf(component).filter(({ point }) => !point.assumption)) {
        if (slot.point.deferral) this.#deferred.push({ slot, request, isHarmful });
        else pending.push(...this.#follow(slot, request));
      }
    }
    if (this.#found.length === earlier || isHarmful()) return;
    this.#found.length = earlier;
    for (const component of searched) this.#searched.delete(component);
  }

  #follow(slot: Slot, { when, assumption }: Request): Component[] {
    slot.link();
    const { site, onMissing } = slot.point;
    if (!slot.isFound) this.#found.push({ token: slot.token, slot, site, onMissing, when, assumption });
    return slot.injections.flatMap(({ to, assumption, isBroken }) => (to && !assumption && !isBroken ? to : []));
  }

  /** The misses that no unread code can supply. A token that is undefined has a rule of its own. */
  explain(): MissingProvider[] {
    for (const { slot, request, isHarmful } of this.#deferred) {
      const later: Request = { ...request, when: "first-use" };
      for (const { to, assumption } of slot.injections)
        if (to && !assumption) this.search({ ...later, component: to }, isHarmful);
    }
    return this.#found.flatMap(({ token, slot, site, when, assumption, onMissing }): MissingProvider[] => {
      const found = is(token, "unloaded") || slot?.undefinedToken ? undefined : onMissing?.(token);
      if (!found) return [];
      const { name = nameOf(token), ...account } = found;
      const place = { asker: slot?.holder, injection: slot?.injections[0], site, when };
      return [{ problem: "missing", token: name, ...place, ...account, assumption: assumption ?? account.assumption }];
    });
  }
}

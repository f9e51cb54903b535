import { groupBy } from "../../../base/collections.js";
import { intendedValue, is } from "../../../interpreter/index.js";
import { isEdge, type Request } from "../../../wiring/model.js";
import { isFollowed, type Miss } from "../missing/misses.js";
import { leafReason } from "../missing/phrases.js";
import { RequestWalk } from "../missing/request-walk.js";
import type { Builder } from "./builder.js";
import { missAt, type MissPlace } from "./miss-accounts.js";
import type { Point } from "./points.js";
import { componentsAbove } from "./replacements.js";
import type { Slot } from "./slot.js";
import type { UnseenProviders } from "./unseen-providers.js";

/** A call of the application's own that found nothing. */
type FailedCall = Pick<Point, "token" | "site" | "onMissing"> & Pick<MissPlace, "guard">;

/** The tokens that requests lead to, and that nothing is registered for at that moment. */
export class RequestMisses {
  readonly calls: FailedCall[] = [];
  readonly walk: RequestWalk;
  /** The slots that had no provider when their holder was created. They may have been given one since. */
  readonly #missed = new Set<Slot>();

  constructor(
    private readonly builder: Builder,
    private readonly unseen: UnseenProviders,
  ) {
    this.walk = new RequestWalk((component) => {
      for (const slot of builder.slotsOf(component).filter(({ point }) => !point.deferral)) {
        slot.link();
        if (!slot.isFound && !slot.point.assumption) this.#missed.add(slot);
      }
      return component.injections;
    });
  }

  /** Follows those calls that start-up did not run which lead to a miss, and whose error nothing would catch. */
  followWritten(requests: Request[]): void {
    const { slots, components } = this.builder;
    const into = groupBy(components.flatMap(({ injections }) => injections).filter(isEdge), ({ to }) => to);
    const lacking = slots.filter(({ isFound, holder }) => !isFound && !this.walk.reached.has(holder));
    const above = componentsAbove(
      lacking.map(({ holder }) => holder),
      into,
    );
    for (const request of requests)
      if (above.has(request.component) && this.unseen.mentions.mayThrowLater(request.assumption!.site!))
        this.walk.follow(request.component, request);
  }

  /** The misses of a started application. A slot that no request reaches may be served in another application. */
  ofRequests(): Miss[] {
    this.walk.followUnsure((way) => ({ ...way, when: "first-use" }));
    const ofCalls = this.calls.map(({ token, site, guard, onMissing }) =>
      missAt(
        this.unseen,
        { token, site, guard },
        { when: "start" },
        isFollowed(token) ? onMissing?.(token) : undefined,
      ),
    );
    const ofSlots = this.#unanswered().flatMap((slot) => {
      const { token, point } = slot;
      const way = this.walk.reached.get(slot.holder);
      if (!way) slot.injections[0].leaf = { reason: leafReason("not-requested") };
      const account = way && !is(token, "unloaded") ? point.onMissing?.(token) : undefined;
      return way
        ? missAt(this.unseen, placeOf(slot), point.deferral ? { ...way, when: "first-use" } : way, account)
        : [];
    });
    return [...ofCalls, ...ofSlots];
  }

  /** The slots without a provider, where no request is known. */
  ofAllSlots(): Miss[] {
    return this.#unanswered().flatMap((slot) => (slot.isFound ? [] : { ...placeOf(slot), doubts: [] }));
  }

  /** A token that is undefined has a rule of its own. */
  #unanswered(): Slot[] {
    return this.builder.slots.filter((slot) => (!slot.isFound || this.#missed.has(slot)) && !slot.undefinedToken);
  }
}

function placeOf({ holder, injections: [injection], token, point }: Slot): MissPlace {
  return { asker: holder, injection, token: intendedValue(token), site: point.site, guard: point.assumption };
}

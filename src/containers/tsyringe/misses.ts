import {
  is,
  nameOf,
  parametersOf,
  unknown,
  type ClassValue,
  type Program,
  type Value,
} from "../../interpreter/index.js";
import { likely, type Doubt } from "../../wiring/doubt.js";
import {
  accountFor,
  doubtAboutHolder,
  doubtsAboutEarlyTokens,
  isFollowed,
  onDemand,
  parameterPlace,
  seenCause,
  typeIsNoClass,
  wasRun,
  type MissAccount,
  type Point,
  type UnseenProviders,
} from "../kit/index.js";
import type { Api } from "./api.js";
import { caveat } from "./phrases.js";
import { hasNoValue, type Registration, type Registry } from "./registry.js";

/** Says why tsyringe cannot resolve something. */
export class TsyringeMisses {
  constructor(
    private readonly program: Program,
    private readonly unseen: UnseenProviders,
    private readonly api: Pick<Api, "registries" | "resolver">,
  ) {}

  ofToken(asked: Registry, token: Value): MissAccount | undefined {
    if (!isFollowed(token)) return undefined;
    const empty = asked.visible(token).findLast(hasNoValue);
    if (empty) return this.#ofNoValue(empty);
    const registered = this.#registrations.map((each) => ({ ...each, type: each.provider }));
    const seen = seenCause(token, {
      later: asked.visible(token).filter(wasRun),
      removed: asked.chain.flatMap(({ removed }) => removed),
      anywhere: registered,
    });
    const suggestion = `Register \`${nameOf(token)}\``;
    const doubts = doubtsAboutEarlyTokens(this.api.resolver.earlyTokens);
    return {
      ...accountFor(this.unseen, { token, registered, seen, suggestion, doubts, globalPackage: "tsyringe" }),
      consequence: 'tsyringe throws "Attempted to resolve unregistered dependency token".',
    };
  }

  /** For a parameter that has no `@inject`, and whose emitted type is `Object`, `String` or the like. */
  ofUntyped(owner: ClassValue, index: number): MissAccount | undefined {
    const found = typeIsNoClass(this.program, owner, index);
    return (
      found && {
        ...found,
        evidence: "absent",
        doubts: this.#unreadRegistrations((token) => is(token, "external") && token.package === "").map(likely),
        consequence: 'tsyringe throws "TypeInfo not known".',
        suggestion: "Name a registered token with `@inject(…)`",
      }
    );
  }

  /** tsyringe constructs a class that it has no record of only if the constructor's `length` is 0. */
  unrecordedParameter(owner: ClassValue): Point | undefined {
    const [first] = parametersOf(owner) ?? [];
    if (!first || first.fallback || first.rest || this.unseen.doubtsAboutDecorators(owner).length > 0) return undefined;
    const place = parameterPlace(owner, 0);
    const onMissing = (): MissAccount => ({
      evidence: "absent",
      // Code that has hold of the class may decorate it by a call, or register a provider of its own for it.
      doubts: [
        ...this.unseen.doubtsAboutTracing(owner),
        ...this.unseen.holdersOf(owner, ({ reach }) => reach === "run").map((each) => doubtAboutHolder(each)),
        ...doubtsAboutEarlyTokens(this.api.resolver.earlyTokens),
        ...this.#unreadRegistrations((token) => is(token, "unknown")),
      ],
      name: place.typeName ?? place.member,
      cause: caveat("parameters-unrecorded", owner.site, { name: owner.name }),
      consequence: 'tsyringe throws "TypeInfo not known".',
      suggestion: `Mark \`${owner.name}\` with \`@injectable()\``,
      classRepair: { action: "decorate", site: owner.site, name: owner.name, decorator: "injectable" },
    });
    return { ...place, token: unknown("its class has no `@injectable()`"), find: () => undefined, onMissing };
  }

  #ofNoValue({ token, provider, site }: Registration): MissAccount {
    const laterHolders = this.unseen.holdersOf(token, ({ reach }) => reach === "run");
    return {
      evidence: "pinpointed",
      doubts: laterHolders.map((each) => doubtAboutHolder(each, true)),
      cause: caveat("nullish-value", site, { token: nameOf(token), value: provider === null ? "null" : "undefined" }),
      consequence: 'tsyringe throws "TypeInfo not known".',
      suggestion: "Register a factory that gives the value, with `useFactory`",
    };
  }

  #unreadRegistrations(isUnread: (token: Value) => boolean): Doubt[] {
    return this.#registrations
      .filter(({ token }) => isUnread(token))
      .map(({ site }) => onDemand("unread-registration", site));
  }

  get #registrations(): Registration[] {
    return this.api.registries.flatMap(({ registrations, removed }) => [...registrations, ...removed]).filter(wasRun);
  }
}

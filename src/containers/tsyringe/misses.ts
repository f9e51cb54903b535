import {
  is,
  nameOf,
  parametersOf,
  unknown,
  type ClassValue,
  type Program,
  type Value,
} from "../../interpreter/index.js";
import {
  diagnoseMiss,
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
import type { Registration, Registry } from "./registry.js";

/** Says why tsyringe cannot resolve something, where that is certain. */
export class TsyringeMisses {
  constructor(
    private readonly program: Program,
    private readonly unseen: UnseenProviders,
    private readonly api: Pick<Api, "registries" | "resolver">,
  ) {}

  ofToken(asked: Registry, token: Value): MissAccount | undefined {
    if (this.api.resolver.earlyTokens.length > 0) return undefined;
    const registered = this.#registrations.map((each) => ({ ...each, type: each.provider }));
    const seen = seenCause(token, {
      later: asked.visible(token).filter(wasRun),
      removed: asked.chain.flatMap(({ removed }) => removed),
      anywhere: registered,
    });
    const suggestion = `Register \`${nameOf(token)}\``;
    const found = diagnoseMiss(this.unseen, { token, registered, seen, suggestion, globalPackage: "tsyringe" });
    return found && { ...found, consequence: 'tsyringe throws "Attempted to resolve unregistered dependency token".' };
  }

  /** For a parameter that has no `@inject`, and whose emitted type is `Object`, `String` or the like. */
  ofUntyped(owner: ClassValue, index: number): MissAccount | undefined {
    const registersGlobal = this.#registrations.some(({ token }) => is(token, "external") && token.package === "");
    const found = registersGlobal ? undefined : typeIsNoClass(this.program, owner, index);
    return (
      found && {
        ...found,
        consequence: 'tsyringe throws "TypeInfo not known".',
        suggestion: "Name a registered token with `@inject(…)`",
      }
    );
  }

  /** tsyringe constructs a class that it has no record of only if the constructor's `length` is 0. */
  unrecordedParameter(owner: ClassValue): Point | undefined {
    const [first] = parametersOf(owner) ?? [];
    if (!first || first.fallback || first.rest || this.unseen.mayBeDecoratedUnseen(owner)) return undefined;
    const place = parameterPlace(owner, 0);
    const account: MissAccount = {
      name: place.typeName ?? place.member,
      cause: caveat("parameters-unrecorded", owner.site, { name: owner.name }),
      consequence: 'tsyringe throws "TypeInfo not known".',
      suggestion: `Mark \`${owner.name}\` with \`@injectable()\``,
    };
    const token = unknown("its class has no `@injectable()`");
    // Code that has hold of the class may decorate it by a call, or register a provider of its own for it.
    const isSure = (): boolean => !this.unseen.maySupply(owner, ({ reach }) => reach === "run") && !this.#mayReplace;
    return { ...place, token, find: () => undefined, onMissing: () => (isSure() ? account : undefined) };
  }

  get #mayReplace(): boolean {
    const { earlyTokens } = this.api.resolver;
    return earlyTokens.length > 0 || this.#registrations.some(({ token }) => is(token, "unknown"));
  }

  get #registrations(): Registration[] {
    return this.api.registries.flatMap(({ registrations, removed }) => [...registrations, ...removed]).filter(wasRun);
  }
}

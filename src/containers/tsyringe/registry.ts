import { memoize } from "../../base/memoize.js";
import type { Site } from "../../base/site.js";
import { identityOf, isNullish, type Value } from "../../interpreter/index.js";
import type { Component } from "../../wiring/model.js";
import type { Replaceable } from "../kit/index.js";

export type ProviderKind = "useClass" | "useToken" | "useFactory" | "useValue";

export interface Lifetime extends Pick<Component, "scope" | "isPerContainer"> {
  /** A `Lifecycle` names the scope. */
  isScopeDeclared?: boolean;
}

export interface Registration extends Replaceable, Lifetime {
  token: Value;
  kind: ProviderKind;
  provider: Value;
  site: Site;
}

/** tsyringe takes `{ useValue: null }` for no provider, and then tries to construct that object as a class. */
export function hasNoValue({ kind, provider }: Registration): boolean {
  return kind === "useValue" && isNullish(provider) === true;
}

/** The global container or a child of it. */
export class Registry {
  readonly #byToken = new Map<string, Registration[]>();
  /** The registrations that `reset()` has taken out. */
  readonly removed: Registration[] = [];

  /** For a child: `site` is where it is made. */
  constructor(
    readonly parent?: Registry,
    readonly site?: Site,
    readonly isMadeInCallback = false,
  ) {}

  /** This container and its ancestors, nearest first. */
  get chain(): Registry[] {
    const chain: Registry[] = [this];
    for (const { parent } of chain) if (parent) chain.push(parent);
    return chain;
  }

  get tokens(): Value[] {
    return [...this.#byToken.values()].map(([first]) => first?.token);
  }

  get registrations(): Registration[] {
    return [...this.#byToken.values()].flat();
  }

  add(registration: Registration): void {
    memoize(this.#byToken, identityOf(registration.token), () => []).push(registration);
  }

  own(token: Value): Registration[] {
    return this.#byToken.get(identityOf(token)) ?? [];
  }

  /** A container that has the token hides its parent's registrations of it. Oldest first. */
  visible(token: Value): Registration[] {
    const found: Registration[] = [];
    for (const registry of this.chain) {
      found.unshift(...registry.own(token));
      if (found.some(({ assumption }) => !assumption)) break;
    }
    return found;
  }

  aliasesItself(start: Value): boolean {
    const reached = new Set([start]);
    for (const token of reached) {
      const last = this.own(token).at(-1);
      if (last?.kind !== "useToken") return false;
      if (identityOf(last.provider) === identityOf(start)) return true;
      reached.add(last.provider);
    }
    return false;
  }

  clear(): void {
    for (const registration of this.registrations) this.removed.push(registration);
    this.#byToken.clear();
  }
}

import type { Assumption, Caveat } from "../../../base/caveat.js";
import { memoize } from "../../../base/memoize.js";
import type { Site } from "../../../base/site.js";
import { identityOf, is, type ClassValue, type Entry, type Value } from "../../../interpreter/index.js";
import type { Doubt } from "../../../wiring/doubt.js";
import { leafReason } from "../../kit/index.js";
import type { Flags } from "./dependencies.js";
import type { OwnProvider, Provider } from "./providers.js";

/** A component's `viewProviders` are a `view` injector, just below that of its `element`. */
type InjectorKind = "platform" | "root" | "environment" | "element" | "view";

export interface Found {
  injector: Injector;
  provider: Provider;
  /** Set if a condition decides whether this is the provider that answers. */
  assumption?: Assumption;
}

/** The HTTP set-up that `provideHttpClient` or `HttpClientModule` makes. */
export interface HttpSetup {
  functions: Entry[];
  readsClassInterceptors: boolean;
  site: Site;
}

export class Injector {
  readonly modules = new Set<ClassValue>();
  http?: HttpSetup;
  /** Set if it was made for an NgModule that nothing was seen to import. */
  unusedModule?: ClassValue;
  /** For a route or a lazy NgModule: the object whose `providers` fill it. */
  listsAt?: Site;
  /** Set if it lists something that could not be read, which may replace any provider. */
  guess?: Assumption;
  /** The doubts that may provide tokens here, beyond those that it lists. */
  readonly doubts: Doubt[] = [];
  /** By package, the user's providers of its tokens, and the services that it was handed. */
  readonly supplied = new Map<string, Provider[]>();
  /** The NgModules of packages that it has imported. */
  readonly packageModules = new Set<string>();
  /** By token, those that may be the last to provide it. All but the first are conditional. */
  readonly #providers = new Map<string, Provider[]>();

  constructor(
    readonly kind: InjectorKind,
    readonly name: string,
    readonly parent?: Injector,
  ) {}

  get isEnvironment(): boolean {
    return this.kind !== "element" && this.kind !== "view";
  }

  get providers(): Provider[] {
    return [...this.#providers.values()].flat();
  }

  /** This injector and those above it, nearest first. */
  get chain(): Injector[] {
    const chain: Injector[] = [this];
    for (let next = this.parent; next; next = next.parent) chain.push(next);
    return chain;
  }

  get environment(): Injector {
    return this.chain.find(({ isEnvironment }) => isEnvironment) ?? this;
  }

  listed(token: Value): Provider[] {
    return this.#providers.get(identityOf(token)) ?? [];
  }

  add(provider: Provider): void {
    const { token, site } = provider;
    const earlier = this.listed(token);
    if (is(token, "external") && earlier.length === 0) this.supply(token.package, provider);
    const collected = earlier[0]?.recipe;
    if (!provider.isMulti)
      this.#providers.set(identityOf(token), provider.assumption ? [...earlier, provider] : [provider]);
    else if (collected?.kind === "multi") collected.members.push({ ...provider, place: collected.members.length });
    else
      this.#providers.set(identityOf(token), [
        { token, site, recipe: { kind: "multi", members: [{ ...provider, place: 0 }] } },
      ]);
  }

  supply(packageName: string, provider: Provider): void {
    memoize(this.supplied, packageName, () => []).push(provider);
  }

  doubtsAbout(token: Value): Doubt[] {
    return this.doubts.filter(({ reach }) => reach?.(token) !== "none");
  }

  /** The providers that may answer a request which starts here. */
  find(token: Value, own: OwnProvider | undefined, flags: Flags): Found[] {
    const found: Found[] = [];
    let guess: Assumption | undefined;
    for (const injector of this.#searched(flags)) {
      const listed = injector.listed(token);
      const implied = own && injector.#isScope(own.scope) ? own.providers : [];
      guess ??= injector.guess;
      for (const provider of [...implied, ...listed].reverse()) {
        guess ??= provider.assumption;
        found.push({ injector, provider, assumption: guess });
        if (!provider.assumption) return found;
      }
    }
    return found;
  }

  #searched({ skipSelf, self, host }: Flags): Injector[] {
    const { chain } = this;
    const ownCount = this.kind === "view" ? 2 : 1;
    const isLocal = self || (host && !this.isEnvironment);
    return chain.slice(skipSelf ? ownCount : 0, isLocal ? ownCount : undefined);
  }

  #isScope(providedIn: Value): boolean {
    if (providedIn === "any") return this.isEnvironment;
    return providedIn === this.kind || (is(providedIn, "class") && this.modules.has(providedIn));
  }
}

export function providedBy({ injector, provider }: Found): Caveat {
  return leafReason("from-module", provider.site, { name: injector.name });
}

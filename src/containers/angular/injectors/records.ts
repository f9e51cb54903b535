import type { Assumption } from "../../../base/caveat.js";
import { memoize } from "../../../base/memoize.js";
import type { Site } from "../../../base/site.js";
import { identityOf, is, type Entry, type Program, type Value } from "../../../interpreter/index.js";
import type { PackageModels } from "../../../packages/models.js";
import { classComponent, notFollowed } from "../../kit/index.js";
import type { Component, Request, Unresolved } from "../../../wiring/model.js";
import type { ModelledDirectives } from "../packages/modelled-directives.js";
import type { Dependency } from "./dependencies.js";
import type { Found, Injector } from "./injector.js";
import { isOwnToken, tokenName } from "../metadata.js";
import { PackageServices } from "../packages/package-services.js";
import { ownProviderOf, type OwnProvider, type Provider, type Recipe } from "./providers.js";

/** One provider in one injector. Angular calls it a record. */
export interface Registration {
  component: Component;
  injector: Injector;
  provider: Provider;
  /** Set once the replay of its creation has begun. */
  made?: { value: Value; cutOff?: Site };
}

/** When something is asked for, and what has to be so for that to happen. */
export type RequestTiming = Pick<Request, "when" | "assumption">;

/** Something that was found in an injector, and is still to be read. */
export interface Pending {
  entry: Entry;
  injector: Injector;
  timing: RequestTiming;
}

/** A component, with as much of its provider as the wording needs. */
export interface AngularComponent extends Component {
  recipe?: { kind: Recipe["kind"]; advice?: string };
}

/** The facts that are gathered while one application is read. */
export class Records {
  readonly registrations: Registration[] = [];
  readonly requests: Request[] = [];
  readonly unresolved: Unresolved[] = [];
  /** NgModules that import each other. */
  readonly moduleCycles = new Map<Value, Component>();
  /** The calls that were handed to `provideRouter`, such as `withErrorBoundaries()`. */
  readonly routerFeatures = new Set<string>();
  /** By token, the providers that a spec puts in the place of every other. */
  readonly overrides = new Map<string, Provider>();
  readonly #byInjector = new Map<Injector, Map<Provider, Registration>>();
  readonly #ownProviders = new Map<string, OwnProvider | undefined>();
  readonly packages: PackageServices;

  constructor(
    readonly program: Program,
    models: PackageModels,
    readonly directives?: ModelledDirectives,
  ) {
    this.packages = new PackageServices(models, (injector, value, site) =>
      this.find(injector, { value, site, flags: {} }),
    );
  }

  find(injector: Injector, { value, site, flags }: Dependency): Found[] {
    const found = injector.find(value, this.ownProviderOf(value, site), flags);
    return found.length === 0 && is(value, "external") && !isOwnToken(value)
      ? this.packages.presumedProvider(injector, value)
      : found;
  }

  ownProviderOf(token: Value, askedAt: Site): OwnProvider | undefined {
    return memoize(
      this.#ownProviders,
      identityOf(token),
      () =>
        ownProviderOf(this.program, token, askedAt) ??
        (is(token, "external") ? this.packages.ownProviderOf(token, askedAt) : undefined),
    );
  }

  /** A package's provider is no part of the wiring unless it leads to the user's code. */
  isLeaf(found: Found): boolean {
    return found.provider.recipe.kind === "package" && !this.packages.leadsToUser(found);
  }

  register(injector: Injector, provider: Provider): Registration {
    const known = memoize(this.#byInjector, injector, () => new Map<Provider, Registration>());
    return memoize(known, provider, () => {
      // A package's service is shown where the user supplies what it needs.
      const site = this.packages.needsOf({ injector, provider })[0]?.provider.site ?? provider.site;
      const registration = { component: componentOf(injector, { ...provider, site }), injector, provider };
      this.registrations.push(registration);
      return registration;
    });
  }

  request(
    { component }: Pick<Registration, "component">,
    { when, assumption }: RequestTiming,
    guess?: Assumption,
  ): void {
    this.requests.push({ component, when, assumption: assumption ?? guess });
  }

  notFollowed(site: Site, what: string, value: Value): void {
    this.unresolved.push(notFollowed(site, what, value));
  }
}

function componentOf(
  { name: module }: Injector,
  { token, recipe, site, assumption, place }: Provider,
): AngularComponent {
  const name = tokenName(token);
  if (recipe.kind === "class")
    return classComponent(recipe.owner, { module, assumption, token: token === recipe.owner ? undefined : name });
  const kind = recipe.kind === "multi" || recipe.kind === "package" ? "factory" : recipe.kind;
  const named = place === undefined ? { name } : { name: `${name}[${place}]`, token: name };
  const outline = { kind: recipe.kind, advice: recipe.kind === "package" ? recipe.advice : undefined };
  return { ...named, kind, scope: "singleton", module, site, assumption, injections: [], recipe: outline };
}

import type { Assumption } from "../../base/caveat.js";
import { memoize } from "../../base/memoize.js";
import type { Site } from "../../base/site.js";
import type { Program } from "../../interpreter/program.js";
import { identityOf } from "../../interpreter/values/identity.js";
import type { Entry, Value } from "../../interpreter/values/value.js";
import { classComponent, notFollowed } from "../components.js";
import type { Component, Request, Unresolved } from "../model.js";
import type { Dependency } from "./dependencies.js";
import type { Found, Injector } from "./injector.js";
import { tokenName } from "./metadata.js";
import { ownProviderOf, type OwnProvider, type Provider } from "./providers.js";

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

/** What is noted while one application is read. */
export class Records {
  readonly registrations: Registration[] = [];
  readonly requests: Request[] = [];
  readonly unresolved: Unresolved[] = [];
  /** NgModules that import each other. */
  readonly moduleCycles = new Map<Value, Component>();
  readonly #byInjector = new Map<Injector, Map<Provider, Registration>>();
  readonly #ownProviders = new Map<string, { own?: OwnProvider }>();

  constructor(readonly program: Program) {}

  find(injector: Injector, { value, site, flags }: Dependency): Found[] {
    const { own } = memoize(this.#ownProviders, identityOf(value), () => ({
      own: ownProviderOf(this.program, value, site),
    }));
    return injector.find(value, own, flags);
  }

  register(injector: Injector, provider: Provider): Registration {
    const known = memoize(this.#byInjector, injector, () => new Map<Provider, Registration>());
    return memoize(known, provider, () => {
      const registration = { component: componentOf(injector, provider), injector, provider };
      this.registrations.push(registration);
      return registration;
    });
  }

  request({ component }: Registration, { when, assumption }: RequestTiming, guess?: Assumption): void {
    this.requests.push({ component, when, assumption: assumption ?? guess });
  }

  notFollowed(site: Site, what: string, value: Value): void {
    this.unresolved.push(notFollowed(site, what, value));
  }
}

function componentOf({ name: module }: Injector, { token, recipe, site, assumption, place }: Provider): Component {
  const name = tokenName(token);
  if (recipe.kind === "class")
    return classComponent(recipe.owner, { module, assumption, token: token === recipe.owner ? undefined : name });
  const kind = recipe.kind === "multi" ? "factory" : recipe.kind;
  const named = place === undefined ? { name } : { name: `${name}[${place}]`, token: name };
  return { ...named, kind, scope: "singleton", module, site, assumption, injections: [] };
}

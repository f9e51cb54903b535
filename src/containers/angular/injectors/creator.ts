import type { Assumption } from "../../../base/caveat.js";
import { isInstalled } from "../../../base/installed-paths.js";
import { compareSites, type Site } from "../../../base/site.js";
import type { Construction } from "../../../creation/observation.js";
import { CreationReplay, INJECTED } from "../../../creation/replay.js";
import {
  arrayOf,
  either,
  foreignBaseOf,
  is,
  native,
  unknown,
  type ClassValue,
  type Entry,
  type Value,
} from "../../../interpreter/index.js";
import type { Component, Injection, Via } from "../../../wiring/model.js";
import { addInjection, notFinished } from "../../kit/index.js";
import { meaningsOf, tokenName } from "../metadata.js";
import type { Opening } from "../packages/dialogs.js";
import { packageService } from "../packages/package-requests.js";
import { caveat } from "../phrases.js";
import { constructorDependencies, type Dependency } from "./dependencies.js";
import type { Found, Injector } from "./injector.js";
import { laterUsesOfInjector, nameInjections } from "./instance-members.js";
import { ownObjectFor } from "./own-objects.js";
import type { Records, Registration, RequestTiming } from "./records.js";
import { signalStoreOf } from "./signal-store.js";

/** On whose behalf the present code runs. */
interface Context {
  /** Where `inject()` looks. Undefined outside an injection context. */
  injector?: Injector;
  /** When a look-up is made, if nothing is being created: it is then a request of its own. */
  timing?: RequestTiming;
  /** The code is a method or callback that runs once the holder is finished. */
  isAfterCreation?: boolean;
  /** The look-up is that of `injectAsync`. */
  isAsync?: boolean;
  /** Set while the interceptors of a request run. */
  request?: HttpRequest;
}

/** An HTTP request that is sent during creation. */
interface HttpRequest {
  /** The place that subscribes to it. */
  site: Site;
  /** The name of the interceptor whose code is running, if any is. */
  interceptor?: string;
}

/** One look-up, with what the asker's own injectors answered. */
export interface Ask {
  injector: Injector;
  dependency: Dependency;
  found: Found[];
  /** Set unless the look-up is surely made, and an error there stops the asker. */
  assumption?: Assumption;
}

export interface AngularInjection extends Injection {
  /** Set if the injection comes from an HTTP request that is sent during creation. */
  request?: HttpRequest;
  /** The holder does not ask for the target, but creates a view that holds it. */
  createsView?: boolean;
  /** Set for `injectAsync`: how soon the function that it gives is called. */
  awaitedAt?: RequestTiming["when"];
}

/** A view that a constructor or factory creates: that of `component`, or else the template of the holder's element. */
export interface CreatedView extends Pick<Injection, "site" | "assumption"> {
  holder: Component;
  component?: ClassValue;
  /** The injector that lies above the view, if it is one of the holder's. */
  above?: Injector;
}

/** Replays constructors and factories, and notes each look-up that they make. */
export class Creator {
  context: Context = {};
  readonly replay: CreationReplay<Component>;
  readonly asks = new Map<Injection, Ask>();
  /** The look-ups that initializers, guards and entry points make, outside any creation. */
  readonly looseAsks: { ask: Ask; timing: RequestTiming }[] = [];
  readonly views: CreatedView[] = [];
  readonly openings: Opening[] = [];
  #next = 0;
  readonly #results = new Map<Injection, Value>();
  readonly #constructions: { holder: Component; construction: Construction }[] = [];

  constructor(readonly records: Records) {
    this.replay = new CreationReplay(records.program);
  }

  within<Result>(context: Context, action: () => Result): Result {
    const outer = this.context;
    this.context = context;
    const result = action();
    this.context = outer;
    return result;
  }

  /** Reads a member of a finished object, and calls it if it is a method. */
  useMember(object: Value, member: string, site: Site, timing: RequestTiming): void {
    const { program } = this.records;
    const args = [0, 1, 2, 3].map(() => unknown("it is an argument"));
    this.within({ timing }, () => program.call(program.member(object, member, site), args, site, object));
  }

  /** Creates all that has been registered, and all that this registers in turn. */
  createAll(): void {
    const { registrations } = this.records;
    while (this.#next < registrations.length) this.create(registrations[this.#next++]!);
  }

  /** Finds the look-ups that were put off to a method or callback. It comes last, since it changes the instances. */
  findLaterLookUps(): void {
    for (const { holder, construction } of this.#constructions) {
      const uses = laterUsesOfInjector(this.records.program, construction);
      for (const use of uses) this.within({ isAfterCreation: true }, () => this.replay.observe(holder, use));
      this.createAll();
    }
    this.#constructions.length = 0;
  }

  create(registration: Registration): Value {
    if (registration.made) return registration.made.value;
    const { injector, component } = registration;
    registration.made = { value: INJECTED };
    registration.made = this.within({ injector }, () => this.replay.observe(component, () => this.#make(registration)));
    this.records.unresolved.push(...notFinished(component, registration.made));
    return registration.made.value;
  }

  #make(registration: Registration): Value {
    const { provider, injector, component } = registration;
    const { recipe, site } = provider;
    switch (recipe.kind) {
      case "value":
        return recipe.value;
      case "alias":
        return this.ask(injector, recipe.target, "alias");
      case "class":
        return this.#construct(component, injector, recipe.owner, recipe.deps);
      case "factory": {
        const args = recipe.deps.map((dependency) => this.ask(injector, dependency, "factory"));
        if (is(recipe.factory, "unknown"))
          this.records.notFollowed(site, `The provider of \`${component.name}\``, recipe.factory);
        return this.records.program.call(recipe.factory, args, site);
      }
      case "multi":
        return arrayOf(
          recipe.members.map((member): Entry => {
            const value = this.#takeListed({ injector, provider: member });
            return { value, site: member.site, assumption: member.assumption };
          }),
        );
      case "package":
        for (const need of this.records.packages.needsOf(registration)) this.#takeListed(need);
        return packageService(this, injector, recipe, site);
    }
  }

  /** Takes what a list or a package needs. No line of the user's asks for it, so its place is its provider's. */
  #takeListed(found: Found): Value {
    const { token: value, site } = found.provider;
    return this.records.isLeaf(found) ? INJECTED : this.#take({ value, site, flags: {} }, "factory", found);
  }

  #construct(holder: Component, injector: Injector, written: ClassValue, listed?: Dependency[]): Value {
    const { program } = this.records;
    const owner = program.installed.linked(written);
    const dependencies = listed ?? constructorDependencies(program, owner);
    const args = dependencies.map((dependency) => dependency && this.ask(injector, dependency, "constructor"));
    const store = signalStoreOf(program, foreignBaseOf(owner));
    if (store) program.call(store.recipe.factory, [], owner.site);
    const construction = this.replay.construct(owner, args);
    nameInjections(holder, construction.instance, this.#results);
    if (!isInstalled(owner.site.file)) this.#constructions.push({ holder, construction });
    return construction.result;
  }

  /** Does what `inject`, `Injector.get` or a constructor's parameter does, and gives a stand-in for the result. */
  ask(injector: Injector, dependency: Dependency, via: Via): Value {
    const meanings = meaningsOf(this.records.program, dependency);
    const results = meanings.flatMap((meaning) => {
      const asked = { ...dependency, ...meaning };
      const ask: Ask = { injector, dependency: asked, found: this.records.find(injector, asked) };
      ask.assumption = this.#assumptionAbout(asked);
      const { timing } = this.context;
      const isSwallowed = this.records.program.control.isErrorSwallowed;
      if (!this.replay.holder && timing && !isSwallowed && !this.#isAfterCreation())
        this.looseAsks.push({ ask, timing });
      const found = ask.found.filter((each) => !this.records.isLeaf(each));
      return found.length > 0 ? found.map((each) => this.#take(asked, via, each, ask)) : [this.#leaf(ask, via)];
    });
    return either(results, caveat("provider-choice", dependency.site));
  }

  /** Does what `injectAsync` does, and gives the function that fetches the token. */
  askAsync(injector: Injector, dependency: Dependency): Value {
    const { context, replay, records } = this;
    const injections: AngularInjection[] = replay.holder?.injections ?? [];
    const earlier = injections.length;
    const timing = context.timing && ({ ...context.timing, when: "first-use" } as const);
    const later = replay.holder ? { isAfterCreation: true, isAsync: true } : { timing };
    this.within({ ...context, ...later }, () => this.ask(injector, dependency, "lookup"));
    const added = injections.slice(earlier);
    for (const injection of added) injection.awaitedAt = "first-use";
    return native(() => {
      const { when, assumption } = this.context.timing ?? {};
      const isSure = !assumption && !records.program.assumption && !records.program.control.isErrorSwallowed;
      if (when === "start" && isSure && !replay.holder) for (const injection of added) injection.awaitedAt = when;
      return INJECTED;
    });
  }

  /** Notes a view that the present code creates, if that code is part of a creation. */
  noteView(view: Omit<CreatedView, "holder" | "assumption">): void {
    const { holder } = this.replay;
    if (holder && !this.#isAfterCreation() && !this.context.request)
      this.views.push({ ...view, holder, assumption: this.replay.momentAt(view.site)?.assumption });
  }

  #leaf(ask: Ask, via: Via): Value {
    const { injector, dependency } = ask;
    return this.#note(dependency, via, ownObjectFor(this, injector, dependency) ?? { ...INJECTED }, ask);
  }

  #take(dependency: Dependency, via: Via, { injector, provider, assumption }: Found, ask?: Ask): Value {
    const target = this.records.register(injector, provider);
    const { timing } = this.context;
    const guess = this.#assumptionAbout(dependency) ?? assumption;
    if (!this.replay.holder && timing) this.records.request(target, timing, guess);
    const isPackages = provider.recipe.kind === "package" || isInstalled(provider.site.file);
    const result = isPackages ? ownObjectFor(this, injector, dependency) : undefined;
    return this.#note(dependency, via, result ?? this.#standIn(target), ask, target.component, guess);
  }

  #isAfterCreation(): boolean {
    return !!this.context.isAfterCreation || this.records.program.control.isAfterAwait;
  }

  #assumptionAbout({ site, assumption, flags }: Dependency): Assumption | undefined {
    const { request } = this.context;
    if (request) return caveat("failed-request", request.site);
    if (flags.areUnknown) return caveat("unread-flags", site);
    return assumption ?? (this.replay.momentAt(site) ?? this.records.program).assumption;
  }

  #note(dependency: Dependency, via: Via, result: Value, ask?: Ask, to?: Component, assumption?: Assumption): Value {
    const { holder } = this.replay;
    const { request, isAsync } = this.context;
    const { site, member } = dependency;
    const isAfterCreation = this.#isAfterCreation();
    if (!holder || (isAfterCreation && !to && !isAsync)) return result;
    const token = tokenName(dependency.value);
    const isSame = (other: Injection): boolean =>
      other.to === to && other.token === token && compareSites(other.site, site) === 0;
    const known = holder.injections.find(isSame);
    if (known && !isAfterCreation && !known.deferral && !assumption) known.assumption = undefined;
    if (known && ask && !isAfterCreation && !ask.assumption) this.asks.set(known, ask);
    if (known && (isAfterCreation || !known.deferral)) return result;
    const timing = isAfterCreation
      ? ({ stage: "initialize", deferral: { name: isAsync ? "injectAsync" : "a later look-up", site } } as const)
      : ({ stage: "construct" } as const);
    const injection: AngularInjection = addInjection(holder, { to, token, via, member, site, assumption, ...timing });
    if (request) injection.request = request;
    if (ask) this.asks.set(injection, ask);
    this.#results.set(injection, result);
    return result;
  }

  #standIn(target: Registration): Value {
    const { recipe } = target.provider;
    if (recipe.kind === "value") return recipe.value;
    return this.replay.standIn(() => (this.#isAfterCreation() ? INJECTED : this.create(target)));
  }
}

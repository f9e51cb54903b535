import { call } from "../../interpreter/evaluate/calls.js";
import { replayConstruction, type Construction } from "../../creation/construction.js";
import { either } from "../../interpreter/values/choices.js";
import { foreignBaseOf } from "../../interpreter/values/classes.js";
import { arrayOf, is, isCompound, native, NO_CLASS, unknown } from "../../interpreter/values/value.js";
import type { Assumption } from "../../base/statement.js";
import type { ClassValue, Entry, Value } from "../../interpreter/values/value.js";
import { siteKey, type Site } from "../../base/site.js";
import { addInjection } from "../components.js";
import type { Component, Injection, Via } from "../model.js";
import { constructorDependencies, type Dependency } from "./dependencies.js";
import type { Found, Injector } from "./injector.js";
import { laterUsesOfInjector, nameInjections } from "./instance-members.js";
import { meaningsOf, tokenName } from "./metadata.js";
import { ownObjectFor } from "./own-objects.js";
import type { RequestTiming, Records, Registration } from "./records.js";
import { signalStoreOf } from "./signal-store.js";
import { statement } from "./phrases.js";
import { assume } from "../../base/assumptions.js";

/** On whose behalf the present code runs. */
interface Context {
  /** Where `inject()` looks. Undefined outside an injection context. */
  injector?: Injector;
  /** What is being created. Without one, a look-up is a request of its own, on `timing`. */
  holder?: Component;
  timing?: RequestTiming;
  /** The code is a method or callback that runs once the holder is finished. */
  isAfterAwait?: boolean;
  /** Set while the interceptors of a request run, with the place that subscribed to it. */
  request?: Site;
}

const INJECTED = unknown("it is an injected object");

/** How many creations may be replayed within each other, to follow calls into injected objects. */
const DEEPEST_CREATION = 6;

/** What follows an `await` closes no cycle, and is often the bulk of an application's logic. */
const DEEPEST_LATER_CALL = 3;

/** The injections that come from an HTTP request sent during creation, with the place that sends it. */
export const injectionsByRequest = new WeakMap<Injection, Site>();

/** Replays constructors and factories, and notes each look-up that they make. */
export class Creator {
  context: Context = {};
  #depth = 0;
  #next = 0;
  readonly #results = new Map<Injection, Value>();
  readonly #constructions: { holder: Component; construction: Construction }[] = [];

  constructor(readonly records: Records) {}

  within<Result>(context: Context, action: () => Result): Result {
    const { state } = this.records.program;
    const [outer, outerDepth] = [this.context, state.laterCallDepth];
    this.context = context;
    state.laterCallDepth = DEEPEST_LATER_CALL;
    try {
      return action();
    } finally {
      this.context = outer;
      state.laterCallDepth = outerDepth;
    }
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
      for (const use of uses) this.within({ holder, isAfterAwait: true }, use);
      this.createAll();
    }
    this.#constructions.length = 0;
  }

  create(registration: Registration): Value {
    if (registration.made) return registration.made.value;
    if (this.#depth >= DEEPEST_CREATION) return INJECTED;
    const made: { value: Value } = (registration.made = { value: INJECTED });
    const context = { injector: registration.injector, holder: registration.component };
    this.#depth++;
    made.value = this.records.program.state.inFreshContext(() => this.within(context, () => this.#make(registration)));
    this.#depth--;
    return made.value;
  }

  #make({ provider: { recipe, site }, injector, component }: Registration): Value {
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
          this.records.notFollowed(site, `The provider of ${component.name}`, recipe.factory);
        return this.records.program.call(recipe.factory, args, site);
      }
      case "multi":
        return arrayOf(
          recipe.members.map((provider): Entry => {
            const member = { value: provider.token, site: provider.site, flags: {} };
            const value = this.#take(member, "factory", { injector, provider });
            return { value, site: provider.site, assumption: provider.assumption };
          }),
        );
    }
  }

  #construct(holder: Component, injector: Injector, owner: ClassValue, listed?: Dependency[]): Value {
    const { program } = this.records;
    const dependencies = listed ?? constructorDependencies(program, owner);
    const args = dependencies.map((dependency) => dependency && this.ask(injector, dependency, "constructor"));
    const store = signalStoreOf(program, foreignBaseOf(owner));
    if (store) program.call(store.recipe.factory, [], owner.site);
    const construction = replayConstruction(program, owner, args);
    nameInjections(holder, construction.instance, this.#results);
    this.#constructions.push({ holder, construction });
    return construction.result;
  }

  /** Does what `inject`, `Injector.get` or a constructor's parameter does, and gives a stand-in for the result. */
  ask(injector: Injector, dependency: Dependency, via: Via): Value {
    const meanings = meaningsOf(this.records.program, dependency);
    const results = meanings.flatMap((meaning) => {
      const asked = { ...dependency, ...meaning };
      const found = this.records.find(injector, asked);
      return found.length > 0 ? found.map((each) => this.#take(asked, via, each)) : [this.#leaf(injector, asked, via)];
    });
    return either(results, statement("provider-choice", dependency.site));
  }

  #leaf(injector: Injector, dependency: Dependency, via: Via): Value {
    const { value: token, site } = dependency;
    const isUnread = is(token, "unknown") || token === NO_CLASS || (!isCompound(token) && typeof token !== "string");
    if (isUnread && this.context.holder && !this.#isAfterAwait()) {
      const cause = token === NO_CLASS ? unknown("its type names no class that was found") : token;
      this.records.notFollowed(site, `A token that ${this.context.holder.name} asks for`, cause);
    }
    return this.#note(dependency, via, ownObjectFor(this, injector, dependency) ?? { ...INJECTED });
  }

  #take(dependency: Dependency, via: Via, { injector, provider, assumption }: Found): Value {
    const target = this.records.register(injector, provider);
    const { holder, timing } = this.context;
    const guess = this.#assumptionAbout(dependency) ?? assumption;
    if (!holder && timing) this.records.request(target, timing, guess);
    const { recipe } = provider;
    const isAngulars = recipe.kind === "factory" && recipe.factory === undefined;
    const result = isAngulars ? ownObjectFor(this, injector, dependency) : undefined;
    return this.#note(dependency, via, result ?? this.#standIn(target), target.component, guess);
  }

  #isAfterAwait(): boolean {
    return !!this.context.isAfterAwait || this.records.program.state.isAfterAwait;
  }

  #assumptionAbout({ site, assumption, flags }: Dependency): Assumption | undefined {
    const { state } = this.records.program;
    const { request, holder } = this.context;
    if (request) return statement("failed-request", request);
    if (flags.areUnknown) return statement("unread-flags", site);
    const mayBeCaught = state.isErrorCaught && holder ? assume("error-caught", site) : undefined;
    return assumption ?? state.assumption ?? mayBeCaught;
  }

  #note(dependency: Dependency, via: Via, result: Value, to?: Component, assumption?: Assumption): Value {
    const { holder, request } = this.context;
    const { site, member } = dependency;
    const isAfterAwait = this.#isAfterAwait();
    if (!holder || (isAfterAwait && !to)) return result;
    const token = tokenName(dependency.value);
    const isSame = (other: Injection): boolean =>
      other.to === to && other.token === token && siteKey(other.site) === siteKey(site);
    const known = holder.injections.find(isSame);
    if (known && !isAfterAwait && !known.deferral && !assumption) known.assumption = undefined;
    if (known && (isAfterAwait || !known.deferral)) return result;
    const timing = isAfterAwait
      ? ({ stage: "initialize", deferral: { name: "a later look-up", site } } as const)
      : ({ stage: "construct" } as const);
    const injection = addInjection(holder, { to, token, via, member, site, assumption, ...timing });
    if (request) injectionsByRequest.set(injection, request);
    this.#results.set(injection, result);
    return result;
  }

  /** The target is created only if the holder uses it, since its methods may look up more on the holder's behalf. */
  #standIn(target: Registration): Value {
    const { program } = this.records;
    const { recipe } = target.provider;
    if (recipe.kind === "value") return recipe.value;
    const instance = (): Value => (this.#isAfterAwait() ? INJECTED : this.create(target));
    return {
      ...INJECTED,
      onCall: (args, site) => call(program.state, instance(), args, site),
      onMember: (key, site) => {
        const self = instance();
        const member = program.member(self, key, site);
        return is(member, "function")
          ? native((use) => call(program.state, member, use.entries, use.site, self))
          : member;
      },
    };
  }
}

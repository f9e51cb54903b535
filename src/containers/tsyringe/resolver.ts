import { memoize } from "../../base/memoize.js";
import {
  ERASED_CLASS,
  is,
  nameOf,
  NO_CLASS,
  propertyEntry,
  truthOf,
  unknown,
  type ClassValue,
  type UnloadedValue,
  type Value,
} from "../../interpreter/index.js";
import {
  classComponent,
  FACTORY,
  isFromPackage,
  lastRegistered,
  type Builder,
  type InjectionPlace,
  type Point,
  type TokenTarget,
} from "../kit/index.js";
import type { Component } from "../../wiring/model.js";
import type { TsyringeMisses } from "./misses.js";
import { parametersToResolve, type Parameter } from "./parameters.js";
import { caveat } from "./phrases.js";
import { hasNoValue, type Registration, type Registry } from "./registry.js";
import { onUndefinedToken } from "./wording.js";

const CACHING_FACTORY = /^(?:instanceCachingFactory|instancePerContainerCachingFactory)$/;

/**
 * Makes components of registrations. A registration that is resolved from two containers gives two components, since
 * its tokens may differ.
 */
export class RegistrationResolver {
  /** The classes whose parameters tsyringe has recorded. */
  readonly injectables = new Set<ClassValue>();
  readonly autoInjectables = new Set<ClassValue>();
  /** Tokens that were undefined when something was registered under them. */
  readonly earlyTokens: UnloadedValue[] = [];
  readonly #made = new Map<Registration | ClassValue, Map<Registry, Component>>();
  /** Singletons that an earlier request has built, whichever container asks now. */
  readonly #kept = new Map<Registration, Component>();
  readonly #newSingletons = new Map<Registration, Component>();

  constructor(
    private readonly builder: Builder,
    private readonly root: Registry,
    private readonly handleOf: (registry: Registry) => Value,
    private readonly misses: TsyringeMisses,
  ) {}

  find(registry: Registry, token: Value, isMany = false): TokenTarget[] | undefined {
    const visible = registry.visible(token);
    const chosen = isMany
      ? visible.map((registration) => ({ registration, assumption: registration.assumption }))
      : lastRegistered(visible);
    if (chosen.some(({ registration, assumption }) => !assumption && hasNoValue(registration))) return undefined;
    if (chosen.length > 0)
      return chosen.map(({ registration, assumption }) => ({
        component: this.#of(registration, registry),
        assumption,
      }));
    if (is(token, "class")) return [{ component: this.unregistered(registry, token) }];
    return isFromPackage(token) ? [] : undefined;
  }

  /** A class that is not registered is simply constructed. */
  unregistered(registry: Registry, owner: ClassValue): Component {
    return this.#once(owner, registry, () => this.#ofClass(owner, registry, { scope: "prototype" }));
  }

  keepSingletons(): void {
    for (const [registration, component] of this.#newSingletons) this.#kept.set(registration, component);
    this.#newSingletons.clear();
  }

  componentsOf(registration: Registration): Component[] {
    return [...(this.#made.get(registration)?.values() ?? [])];
  }

  /** From now on, all but the singletons that were built are made anew, from the registrations as they then are. */
  forgetTransients(): void {
    this.#made.clear();
  }

  isMade(registration: Registration): boolean {
    return this.#made.has(registration);
  }

  #once(key: Registration | ClassValue, registry: Registry, make: () => Component): Component {
    const byRegistry = memoize(this.#made, key, () => new Map<Registry, Component>());
    return memoize(byRegistry, registry, make);
  }

  #of(registration: Registration, registry: Registry): Component {
    const component =
      this.#kept.get(registration) ?? this.#once(registration, registry, () => this.#make(registration, registry));
    if (component.scope === "singleton") this.#newSingletons.set(registration, component);
    return component;
  }

  #make(
    { token, kind, provider, scope, isPerContainer, site, assumption }: Registration,
    registry: Registry,
  ): Component {
    const name = nameOf(token);
    const base = { name, scope, isPerContainer, site, registeredAt: site, assumption, injections: [] };
    if (kind === "useValue") return this.builder.add({ ...base, kind: "value", scope: "singleton" }, () => provider);
    if (kind === "useFactory") return this.#ofFactory({ ...base, kind: "factory" }, provider, registry);
    if (kind === "useClass" && is(provider, "class"))
      return this.#ofClass(provider, registry, {
        scope,
        isPerContainer,
        assumption,
        registeredAt: site,
        token: token === provider ? undefined : name,
      });
    if (kind === "useClass" && isFromPackage(provider) && !delayedBy(provider))
      return this.builder.add({ ...base, kind: "value" }, () => undefined);
    return this.builder.add({ ...base, kind: "alias" }, (self) => {
      const point = this.#pointOf({ site, via: "alias", stage: "construct" }, provider, registry);
      const onUndefined = onUndefinedToken(name, "no-class");
      const suggestion = `Register it as \`{ useToken: delay(() => ${nameOf(provider)}) }\`.`;
      return this.builder.inject(self, { ...point, onUndefined: onUndefined && { ...onUndefined, suggestion } });
    });
  }

  #ofFactory(component: Component, provider: Value, registry: Registry): Component {
    const { builder } = this;
    const wrapper = is(provider, "external") && provider.package === "tsyringe" ? provider : undefined;
    const [first, whenTrue, whenFalse, isCaching] = (wrapper?.args ?? []).map(({ value }) => value);
    if (CACHING_FACTORY.test(wrapper?.parent?.name ?? "")) component.scope = "singleton";
    const factory = wrapper ? first : provider;
    return builder.add(component, (holder) => {
      const place: InjectionPlace = { site: holder.site, via: "factory", stage: "construct" };
      // Such a factory is wiring that cannot be seen, and is counted as not resolved.
      if (is(factory, "unknown") || is(factory, "unloaded"))
        return builder.inject(holder, this.#pointOf(place, factory, registry));
      const result = builder.replay.run(FACTORY, factory, [this.handleOf(registry)], holder.site);
      if (wrapper?.parent?.name !== "predicateAwareClassFactory") return result;
      const truth = truthOf(result);
      const kind = isCaching === false ? "predicate" : "predicate-uncached";
      const assumption = truth === undefined || isCaching !== false ? caveat(kind, holder.site) : undefined;
      for (const chosen of truth === undefined ? [whenTrue, whenFalse] : [truth ? whenTrue : whenFalse])
        builder.inject(holder, this.#pointOf({ ...place, assumption }, chosen, registry));
      return undefined;
    });
  }

  #ofClass(owner: ClassValue, asked: Registry, details: Partial<Component>): Component {
    const registry = this.autoInjectables.has(owner) ? this.root : asked;
    return this.builder.add(classComponent(owner, details), (self) => {
      const unrecorded = this.injectables.has(owner) ? undefined : this.misses.unrecordedParameter(owner);
      if (unrecorded) this.builder.inject(self, unrecorded);
      const args = parametersToResolve(owner, this.injectables).map((each) => this.#inject(self, each, registry));
      return this.builder.construct(self, owner, args);
    });
  }

  #inject(holder: Component, parameter: Parameter, registry: Registry): Value {
    const { place, token, isMany, options, isEmitted, transformer } = parameter;
    const isOptional = truthOf(propertyEntry(options, "isOptional")?.value) !== false;
    const point = this.#pointOf(place, token, registry, isMany, isOptional);
    const isObject = token === ERASED_CLASS || (isEmitted && holder.class?.scope.file.build.compiler === "swc");
    const early = is(point.token, "unloaded") ? point.token : undefined;
    // A class that is still loading cannot be told from a constant, except by how it is written.
    const meant = early && (isEmitted || early.read.name === place.typeName) ? early.read.name : undefined;
    const cause = early && early !== token ? "delayed" : isObject ? "no-class" : "undefined";
    const onUndefined = onUndefinedToken(holder.name, cause, meant);
    const onMissing = token === NO_CLASS ? () => this.misses.ofUntyped(...parameter.position) : point.onMissing;
    if (transformer) this.builder.inject(holder, { ...this.#pointOf(place, transformer, registry), onUndefined });
    const value = this.builder.inject(holder, { ...point, onUndefined, onMissing });
    return transformer ? unknown("it is what a transformer gives") : value;
  }

  #pointOf(place: InjectionPlace, token: Value, registry: Registry, isMany = false, isOptional = false): Point {
    const delayed = delayedBy(token);
    // `delay(C)`, with no function around the class, reads the name at once.
    const isEarly = is(delayed, "unloaded");
    const thunk = isEarly ? undefined : delayed;
    return {
      ...place,
      token: isEarly ? delayed : token,
      isMany,
      find: (wanted) =>
        this.find(registry, wanted, isMany) ?? (isOptional && registry.visible(wanted).length === 0 ? [] : undefined),
      onMissing: (wanted) => this.misses.ofToken(registry, wanted),
      deferral: thunk ? { name: "delay", site: place.site } : undefined,
      readToken: thunk
        ? () => this.builder.replay.withoutRecording(() => this.builder.program.call(thunk, [], place.site))
        : undefined,
    };
  }
}

/** The function in `delay(() => C)`. */
function delayedBy(token: Value): Value {
  const isDelay = is(token, "external") && token.package === "tsyringe" && token.name === "delay()";
  return isDelay ? token.args?.[0]?.value : undefined;
}

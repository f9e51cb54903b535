import { memoize } from "../../base/memoize.js";
import type { Site } from "../../base/site.js";
import {
  identityOf,
  is,
  lineageOf,
  nameOf,
  native,
  objectOf,
  unknown,
  type ClassValue,
  type ObjectValue,
  type Value,
} from "../../interpreter/index.js";
import type { Component } from "../../wiring/model.js";
import {
  classComponent,
  FACTORY,
  isFromPackage,
  type Builder,
  type MissAccount,
  type Provided,
  type TokenTarget,
  type UnseenProviders,
} from "../kit/index.js";
import { identifierOf, initHookOf, isMidwayAnnotation, namesOfClass, scopeOfClass } from "./annotations.js";
import { markEndlessProxies, markLostWrites } from "./early-uses.js";
import { parameterPoints, propertyPoints } from "./injection-points.js";
import { whyMissing } from "./misses.js";

/** A function that `providerWrapper` has given a name. */
export interface FunctionProvider {
  id: Value;
  provider: Value;
  scope: Component["scope"];
  site: Site;
}

type Definition = ClassValue | FunctionProvider;
export type InstanceCache = Map<Definition, Component>;

/** Where one call of `get` or `getAsync` keeps what it creates. */
export interface Context {
  /** The cache of the container that was asked: the application's or a request's. */
  requestScoped: InstanceCache;
  /** Version 4 shares a prototype within one call. */
  prototypes: InstanceCache;
  isSync?: boolean;
}

/** The names that Midway and its web frameworks register themselves. */
const BUILT_IN = /^(?:ctx|req|res|logger|baseDir|appDir|socket|midway[A-Z]\w*|[\w-]+:\w+)$/;

/** The bound definitions, and the components that are made from them. */
export class Definitions {
  readonly singletons: InstanceCache = new Map();
  readonly #bound = new Set<Definition>();
  readonly #byName = new Map<string, Definition>();
  readonly #objects = new Set<string>();
  readonly #registered: Provided[] = [];
  readonly #made = new Set<Definition>();

  /** `handleOf` gives what the user's code holds of a container. */
  constructor(
    private readonly builder: Builder,
    private readonly version: number,
    private readonly handleOf: (requestScoped: InstanceCache) => Value,
    private readonly unseen: UnseenProviders,
  ) {}

  get classes(): ClassValue[] {
    return [...this.#bound].filter(isClass);
  }

  bind(definition: Definition, names = isClass(definition) ? namesOfClass(definition) : [definition.id]): void {
    if (this.#bound.has(definition)) return;
    this.#bound.add(definition);
    for (const name of names) this.#byName.set(identityOf(name), definition);
    for (const token of [...names, ...(isClass(definition) ? [definition] : [])])
      this.#registered.push({ token, site: definition.site });
  }

  registerObject(name: Value, site: Site): void {
    this.#objects.add(identityOf(name));
    this.#registered.push({ token: name, site });
  }

  /** Notes that the container gets definitions which could not be read. */
  bindUnseen(site: Site): void {
    this.#registered.push({ token: unknown("it is bound by code that could not be followed"), site });
  }

  readonly whyMissing = (token: Value, type?: Value): MissAccount | undefined =>
    whyMissing(this.unseen, { token, type, registered: this.#registered, version: this.version });

  find(context: Context, token: Value): TokenTarget[] | undefined {
    if (this.#objects.has(identityOf(token)) && !this.#byName.has(identityOf(token))) return [];
    const name = typeof token === "string" ? token : "";
    // A component's classes also answer to `namespace:name`.
    const named = this.#byName.get(identityOf(token)) ?? this.#byName.get(identityOf(name.replace(/^.*:/, "")));
    const definition = is(token, "class") && this.#bound.has(token) ? token : named;
    if (definition) return [{ component: this.#componentOf(definition, context) }];
    return isFromPackage(token) || BUILT_IN.test(name) ? [] : undefined;
  }

  addRemaining(context: Context): void {
    for (const definition of this.#bound) if (!this.#made.has(definition)) this.#componentOf(definition, context);
  }

  #componentOf(definition: Definition, asked: Context): Component {
    const scope = isClass(definition) ? scopeOfClass(definition, this.version) : definition.scope;
    const leavesRequest = scope === "singleton" || (scope === "prototype" && this.version < 4);
    const context = leavesRequest ? { ...asked, requestScoped: this.singletons } : asked;
    this.#made.add(definition);
    return memoize(scope === "prototype" ? context.prototypes : context.requestScoped, definition, () =>
      isClass(definition) ? this.#ofClass(definition, scope, context) : this.#ofFunction(definition, context),
    );
  }

  #ofFunction({ id, provider, scope, site }: FunctionProvider, context: Context): Component {
    return this.builder.add({ name: nameOf(id), kind: "factory", scope, site, injections: [] }, () =>
      this.builder.replay.run({ ...FACTORY, awaits: "surely" }, provider, [this.handleOf(context.requestScoped)], site),
    );
  }

  #ofClass(owner: ClassValue, scope: Component["scope"], context: Context): Component {
    const identifier = identifierOf(owner);
    const token = typeof identifier === "string" ? identifier : undefined;
    return this.builder.add(classComponent(owner, { scope, token }), (holder) => this.#build(holder, owner, context));
  }

  #build(holder: Component, owner: ClassValue, context: Context): ObjectValue {
    const { builder } = this;
    const lookup = { builder, find: (wanted: Value) => this.find(context, wanted), whyMissing: this.whyMissing };
    const parameters = this.version < 4 ? [] : parameterPoints(lookup, owner);
    const args = parameters.map((point) => point && builder.inject(holder, point));
    const instance = builder.construct(holder, owner, args.length > 0 ? args : [unknown("it is an argument of get()")]);
    for (const point of propertyPoints(lookup, owner))
      instance.properties.set(point.member ?? "", { value: builder.inject(holder, point), site: point.site });
    if (this.version < 4) {
      if (context.isSync) markEndlessProxies(holder);
      markLostWrites(holder, owner);
    }
    this.#handOverContainers(owner, instance, context);
    const hook = initHookOf(owner);
    if (hook) builder.replay.runMethod({ stage: "initialize", name: hook, awaits: "surely" }, instance, [], owner.site);
    return instance;
  }

  /** The properties by which a service reaches a container. */
  #handOverContainers(owner: ClassValue, instance: ObjectValue, context: Context): void {
    const { site } = owner;
    const application = this.handleOf(this.singletons);
    const partly = (known: Record<string, Value>): Value => ({
      ...objectOf(known, site),
      rest: unknown("it is Midway's"),
    });
    for (const mark of lineageOf(owner).flatMap(({ annotations }) => annotations)) {
      const set = (value: Value): void => void instance.properties.set(mark.member ?? "", { value, site });
      if (isMidwayAnnotation(mark, "ApplicationContext")) set(application);
      if (isMidwayAnnotation(mark, "App", "MainApp")) set(partly({ getApplicationContext: native(() => application) }));
      if (isMidwayAnnotation(mark, "Inject") && mark.member === "ctx")
        set(partly({ requestContext: this.handleOf(context.requestScoped) }));
    }
  }
}

function isClass(definition: Definition): definition is ClassValue {
  return "kind" in definition;
}

import type { Assumption } from "../../base/caveat.js";
import { memoize } from "../../base/memoize.js";
import type { Site } from "../../base/site.js";
import { identityOf, is, nameOf, unknown, type ClassValue, type Value } from "../../interpreter/index.js";
import {
  classComponent,
  FACTORY,
  isFromPackage,
  lastRegistered,
  type Builder,
  type MissAccount,
  type Point,
  type Replaceable,
  type TokenTarget,
} from "../kit/index.js";
import type { Component } from "../../wiring/model.js";
import { parameterPoints, propertyPoints, type Finder } from "./injection-points.js";

/** TypeDI's record of one service. */
export interface Service extends Replaceable {
  id: Value;
  type?: ClassValue;
  factory?: Value;
  value?: { held: Value };
  isTransient?: boolean;
  isMultiple?: boolean;
  isGlobal?: boolean;
  site: Site;
}

/** The state that all the containers of one application share. */
interface Shared {
  /** The components that scoped containers copy from the global one. */
  copies: Set<Component>;
  /** Before 0.9, a class needs no `@Service`. */
  buildsAnyClass: boolean;
  hasHandler(owner: ClassValue, index: number): boolean;
  whyMissing(container: ServiceContainer, id: Value): MissAccount | undefined;
}

/** The global container, or one of `Container.of(id)`. */
export class ServiceContainer {
  readonly #services = new Map<string, Service[]>();
  readonly #components = new Map<Service, Component>();
  readonly #global: ServiceContainer;
  /** The services that `remove()` has taken out. */
  readonly removed: Service[] = [];

  /** `handle` is what the user's code holds of it. */
  constructor(
    private readonly builder: Builder,
    readonly handle: Value,
    private readonly shared: Shared,
    global?: ServiceContainer,
  ) {
    this.#global = global ?? this;
  }

  get services(): Service[] {
    return [...this.#services.values()].flat();
  }

  own(id: Value): Service[] {
    return this.#services.get(identityOf(id)) ?? [];
  }

  set(service: Service): void {
    memoize(this.#services, identityOf(service.id), () => []).push(service);
  }

  remove(id: Value): void {
    this.removed.push(...this.own(id));
    this.#services.delete(identityOf(id));
  }

  hasBuilt(service: Service): boolean {
    return this.#components.has(service);
  }

  readonly find: Finder = (id, isMany) => {
    if (isMany) return this.own(id).map((service) => this.#target(service, service.assumption));
    if (this.shared.buildsAnyClass && is(id, "class") && this.own(id).length + this.#global.own(id).length === 0)
      this.#global.set({ id, type: id, site: id.site });
    const shared = this.#global.own(id);
    const services = shared.at(-1)?.isGlobal || this.own(id).length === 0 ? shared : this.own(id);
    if (services.length === 0) return isFromPackage(id) ? [] : undefined;
    const candidates = services[0]?.isMultiple ? services.slice(0, 1) : services;
    return lastRegistered(candidates).map(({ registration, assumption }) => this.#target(registration, assumption));
  };

  readonly whyMissing = (id: Value): MissAccount | undefined => this.shared.whyMissing(this, id);

  #target(service: Service, assumption: Assumption | undefined): TokenTarget {
    const cache = service.isGlobal ? this.#global : this;
    const component = memoize(cache.#components, service, () => this.#make(service));
    if (cache !== this.#global && !this.own(service.id).includes(service)) this.shared.copies.add(component);
    return { component, assumption };
  }

  #make(service: Service): Component {
    const { id, type, factory, value, site, assumption } = service;
    const [name, scope] = [nameOf(id), service.isTransient ? "prototype" : "singleton"] as const;
    if (value || !(type ?? factory))
      return this.builder.add({ name, kind: "value", scope, site, assumption, injections: [] }, () => value?.held);
    const token = type && name !== type.name ? name : undefined;
    const component: Component = type
      ? classComponent(type, { kind: factory ? "factory" : "class", scope, token, assumption })
      : { name, kind: "factory", scope, site, assumption, injections: [] };
    return this.builder.add(component, (self) => this.#build(self, service));
  }

  #build(self: Component, { id, type, factory }: Service): Value {
    const { builder } = this;
    const inject = (point: Point | undefined): Value =>
      point ? builder.inject(self, { ...point, onMissing: this.whyMissing }) : unknown("it is not injected");
    const argumentsOf = (owner: ClassValue): Value[] =>
      parameterPoints(builder, owner, this.find).map((point, index) =>
        inject(this.shared.hasHandler(owner, index) ? undefined : point),
      );
    const instance =
      factory || !type
        ? this.#callFactory(self, factory, id)
        : builder.construct(self, type, [...argumentsOf(type), this.handle]);
    for (const point of type ? propertyPoints(builder, type, this.find) : []) {
      const value = inject(point);
      if (is(instance, "object")) instance.properties.set(point.member ?? "", { value, site: point.site });
    }
    return instance;
  }

  /** A factory is a function, or a class with the name of its method. */
  #callFactory(holder: Component, factory: Value, id: Value): Value {
    const { builder } = this;

    const { site } = holder;
    if (is(factory, "function")) return builder.replay.run(FACTORY, factory, [this.handle, id], site);
    const [owner, method] = is(factory, "array") ? factory.entries.map(({ value }) => value) : [factory];
    const find: Point["find"] = (token) => this.find(token, false);
    const maker =
      is(owner, "class") && !find(owner)
        ? builder.construct(holder, owner, [])
        : builder.inject(holder, { token: owner, site, via: "factory", stage: "construct", find });
    return builder.replay.run(
      FACTORY,
      builder.program.member(maker, nameOf(method), site),
      [this.handle, id],
      site,
      maker,
    );
  }
}

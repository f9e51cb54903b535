import { memoize } from "../../base/memoize.js";
import type { Site } from "../../base/site.js";
import {
  equals,
  external,
  identityOf,
  is,
  listedEntries,
  native,
  propertyEntry,
  truthOf,
  unknown,
  type ClassValue,
  type Intrinsics,
  type ModelledApi,
  type NativeCall,
  type UnloadedValue,
  type Value,
} from "../../interpreter/index.js";
import {
  noteHandedOver,
  notFollowed,
  type Builder,
  type MissAccount,
  type RequestLog,
  type TokenTarget,
} from "../kit/index.js";
import type { Component } from "../../wiring/model.js";
import { onFirstRequest, RoutingControllers } from "./routing-controllers.js";
import { ServiceContainer, type Service } from "./services.js";

type Method = (container: ServiceContainer, call: NativeCall) => Value;

/** TypeDI's `@Service` and the methods of its containers. */
export class Api {
  readonly global: ServiceContainer;
  /** The services that scoped containers have copied from the global container. */
  readonly copies = new Set<Component>();
  /** The classes whose token was undefined, which counts as none. */
  readonly earlyIds = new Map<ClassValue, UnloadedValue>();
  /** The handlers that `registerHandler` was given. */
  readonly #handlers: Value[] = [];
  readonly #routing: RoutingControllers;
  readonly #byId = new Map<string, ServiceContainer>();
  readonly #byHandle = new Map<Value, ServiceContainer>();

  constructor(
    private readonly builder: Builder,
    private readonly requestLog: RequestLog,
    readonly buildsAnyClass: boolean,
    readonly whyMissing: (container: ServiceContainer, id: Value) => MissAccount | undefined,
  ) {
    this.global = this.#open(undefined);
    this.#routing = new RoutingControllers(builder.program);
  }

  /** Asks for the controllers that have no service. The others are expected, as any class is that a framework marks. */
  askForControllers(): void {
    for (const { controller, site } of this.#routing.takeControllers()) {
      if (this.buildsAnyClass || this.global.own(controller).length > 0) continue;
      const find = (id: Value): TokenTarget[] | undefined => this.global.find(id, false);
      const onMissing = (id: Value): MissAccount | undefined => onFirstRequest(this.global.whyMissing(id), site);
      this.requestLog.ask({ token: controller, site: controller.site, isMany: false, find, onMissing });
    }
  }

  get containers(): ServiceContainer[] {
    return [...this.#byHandle.values()];
  }

  readonly intrinsics: Intrinsics = (callee) => {
    const { package: from, name, parent } = callee;
    if (RoutingControllers.watches(callee))
      return native(({ entries, site }) => this.#routing.note(callee, entries, site));
    if (from !== "typedi") return undefined;
    if (name === "Service") return native(({ args }) => native(({ args: [owner] }) => this.#decorate(owner, args[0])));
    // The default export is `Container` too.
    const method = this.methods.get(name.replace(/^Container\./, ""));
    return method && native((call) => method(this.#byHandle.get(parent) ?? this.global, call));
  };

  readonly onEscape: ModelledApi["onEscape"] = (value, site, isHanded) => {
    const { program, replay } = this.builder;
    const isContainer = is(value, "external") && value.package === "typedi" && /^(?:Container)?$/.test(value.name);
    if (!isHanded || !isContainer || replay.holder || replay.isIgnoring) return;
    const { services } = this.#byHandle.get(value) ?? this.global;
    noteHandedOver(
      program,
      site,
      services.map((each) => [each.id, each]),
    );
  };

  readonly methods = new Map<string, Method>([
    ["get", (container, { args, site }) => this.#get(container, args[0], site, false)],
    ["getMany", (container, { args, site }) => this.#get(container, args[0], site, true)],
    ["set", (container, call) => this.#set(container, call)],
    ["has", (container, { args }) => has(container, args[0])],
    ["registerHandler", (_container, { args }) => void this.#handlers.push(args[0])],
    ["remove", (container, { args }) => void (this.builder.program.assumption ?? container.remove(args[0]))],
    ["of", (_container, { args }) => this.#of(args[0]).handle],
  ]);

  /** Whether a handler of the user's own may supply a constructor's parameter. */
  hasHandler(owner: ClassValue, index: number): boolean {
    const mayBe = (handler: Value, key: string, wanted: Value): boolean =>
      !is(handler, "object") || equals(propertyEntry(handler, key)?.value, wanted) !== false;
    return this.#handlers.some((each) => mayBe(each, "object", owner) && mayBe(each, "index", index));
  }

  #of(id: Value): ServiceContainer {
    if (id === undefined || id === "default") return this.global;
    return memoize(this.#byId, identityOf(id), () => this.#open(this.global));
  }

  #open(global: ServiceContainer | undefined): ServiceContainer {
    const handle = { ...external("typedi", "Container"), isInstance: true };
    const container = new ServiceContainer(this.builder, handle, this, global);
    this.#byHandle.set(handle, container);
    return container;
  }

  #get(container: ServiceContainer, token: Value, site: Site, isMany: boolean): Value {
    const onUndefined = {
      isFatal: !isMany,
      consequence: isMany ? "TypeDI finds no services." : "TypeDI throws ServiceNotFoundError.",
    };
    const find = (id: Value): TokenTarget[] | undefined => container.find(id, isMany);
    return this.requestLog.ask({ token, site, isMany, find, onUndefined, onMissing: container.whyMissing });
  }

  #decorate(owner: Value, given: Value): Value {
    if (!is(owner, "class")) return undefined;
    const id = is(given, "object") ? propertyEntry(given, "id")?.value : given;
    if (is(id, "unloaded")) this.earlyIds.set(owner, id);
    this.#add(this.global, is(id, "unloaded") ? owner : (id ?? owner), owner, given, owner.site);
    return undefined;
  }

  #set(container: ServiceContainer, { entries: [first], args: [id, held], site }: NativeCall): Value {
    if (this.builder.replay.isIgnoring) return container.handle;
    const { assumption } = this.builder.program;
    if (is(id, "array")) for (const { value } of listedEntries(first)) this.#addDescribed(container, value, site);
    else if (is(id, "object")) this.#addDescribed(container, id, site);
    else container.set({ id, value: { held }, site, assumption });
    return container.handle;
  }

  /** `set({ id, type, factory, value })`. */
  #addDescribed(container: ServiceContainer, options: Value, site: Site): void {
    const type = propertyEntry(options, "type")?.value;
    if (is(type, "unknown")) this.requestLog.unresolved.push(notFollowed(site, "The class of this service", type));
    this.#add(container, propertyEntry(options, "id")?.value, is(type, "class") ? type : undefined, options, site);
  }

  #add(container: ServiceContainer, id: Value, type: ClassValue | undefined, options: Value, site: Site): void {
    const has = (flag: string): boolean => truthOf(propertyEntry(options, flag)?.value) === true;
    const value = propertyEntry(options, "value");
    const service: Service = {
      id,
      type,
      factory: propertyEntry(options, "factory")?.value,
      value: value && { held: value.value },
      isTransient: has("transient"),
      isMultiple: has("multiple"),
      isGlobal: has("global"),
      site,
      assumption: this.builder.program.assumption,
    };
    container.set(service);
    if (has("eager")) this.#get(container, id, site, false);
  }
}

function has(container: ServiceContainer, id: Value): Value {
  const found = container.own(id);
  if (found.some(({ assumption }) => !assumption)) return true;
  return found.length === 0 && !is(id, "unknown") ? false : unknown("it depends on what is set");
}

import { memoize } from "../../base/memoize.js";
import type { Site } from "../../base/site.js";
import {
  external,
  intendedValue,
  is,
  listedEntries,
  native,
  propertyEntry,
  type Intrinsics,
  type NativeCall,
  type Value,
} from "../../interpreter/index.js";
import type { Builder, RequestLog, UnseenProviders } from "../kit/index.js";
import { isMidwayCore, isProvided, scopeNamed } from "./annotations.js";
import { Definitions, type InstanceCache, type Context, type FunctionProvider } from "./definitions.js";

/** The part of Midway's API that makes, fills and asks containers. */
export class Api {
  readonly definitions: Definitions;
  readonly functionProviders = new Map<Value, FunctionProvider>();
  /** Where `defineConfiguration` was called, and with what. */
  readonly functionalConfigurations: NativeCall[] = [];
  /** Whether the code makes a container itself, and does not leave that to Midway's bootstrap. */
  hasOwnContainer = false;
  readonly #handles = new Map<InstanceCache, Value>();
  readonly #caches = new Map<Value, InstanceCache>();
  #prototypes: InstanceCache = new Map();

  constructor(
    private readonly builder: Builder,
    private readonly requestLog: RequestLog,
    version: number,
    unseen: UnseenProviders,
  ) {
    this.definitions = new Definitions(builder, version, (cache) => this.#handleOf(cache), unseen);
  }

  get applicationContext(): Value {
    return this.#handleOf(this.definitions.singletons);
  }

  readonly intrinsics: Intrinsics = ({ package: from, name, parent }) => {
    const modelled = isMidwayCore(from) ? this.#functions.get(name) : undefined;
    return modelled && native((call) => modelled(call, this.#caches.get(parent) ?? this.definitions.singletons));
  };

  readonly #functions = new Map<string, (call: NativeCall, cache: InstanceCache) => Value>([
    ["MidwayContainer", () => this.#makeContainer()],
    ["MidwayRequestContainer", () => this.#handleOf(new Map())],
    ["getCurrentApplicationContext", () => this.applicationContext],
    ["defineConfiguration", (call) => void this.functionalConfigurations.push(call)],
    ["providerWrapper", (call) => this.#wrapProviders(call)],
    ["container.bind", ({ args, site }) => this.#bindAs(args[0], args[1], site)],
    ["container.bindClass", ({ args, site }) => this.#bind(args[0], site)],
    ["container.registerObject", ({ args, site }) => void this.definitions.registerObject(args[0], site)],
    ["container.load", ({ site }) => void this.definitions.bindUnseen(site)],
    ["container.setFileDetector", ({ site }) => void this.definitions.bindUnseen(site)],
    ["container.get", ({ args, site }, cache) => this.get(args[0], site, cache, true)],
    ["container.getAsync", ({ args, site }, cache) => this.get(args[0], site, cache)],
  ]);

  get(token: Value, site: Site, requestScoped = this.definitions.singletons, isSync = false): Value {
    // Prototypes that a hook asks for are shared with the call that runs it, or a cycle through it would unroll for ever.
    if (!this.builder.replay.holder && !this.builder.replay.isIgnoring) this.#prototypes = new Map();
    const context: Context = { requestScoped, prototypes: this.#prototypes, isSync };
    const { definitions } = this;
    const onMissing = definitions.whyMissing;
    return this.requestLog.ask({ token, site, find: (wanted) => definitions.find(context, wanted), onMissing });
  }

  #handleOf(cache: InstanceCache): Value {
    const handle = memoize(this.#handles, cache, () => ({
      ...external("@midwayjs/core", "container"),
      isInstance: true,
    }));
    this.#caches.set(handle, cache);
    return handle;
  }

  #makeContainer(): Value {
    this.hasOwnContainer = true;
    return this.applicationContext;
  }

  #wrapProviders({ entries: [list] }: NativeCall): undefined {
    for (const { value, site } of listedEntries(list)) {
      const [id, provider, scope] = ["id", "provider", "scope"].map((key) => propertyEntry(value, key)?.value);
      this.functionProviders.set(provider, { id, provider, scope: scopeNamed(scope), site });
    }
  }

  #bindAs(identifier: Value, target: Value, site: Site): undefined {
    if (typeof identifier !== "string") this.#bind(identifier, site);
    else if (is(target, "class")) this.definitions.bind(target, [identifier]);
    else this.definitions.registerObject(identifier, site);
  }

  /** Binds a class, a function, or all that a module exports. */
  #bind(given: Value, site: Site): undefined {
    const isOne = is(given, "class") || is(given, "function");
    const exported = isOne ? undefined : this.builder.program.ownProperties(given, site);
    for (const each of exported?.map(([, { value }]) => intendedValue(value)) ?? [given]) {
      const definition = is(each, "class") && isProvided(each) ? each : this.functionProviders.get(each);
      if (definition) this.definitions.bind(definition);
      else if (is(each, "unknown") || is(each, "either")) this.definitions.bindUnseen(site);
    }
  }
}

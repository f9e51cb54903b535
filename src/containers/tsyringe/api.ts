import { memoize } from "../../base/memoize.js";
import type { Site } from "../../base/site.js";
import {
  alternativesOf,
  external,
  intendedValue,
  is,
  listedEntries,
  nameOf,
  native,
  objectOf,
  propertyEntry,
  unknown,
  type ClassValue,
  type Entry,
  type ExternalValue,
  type Intrinsics,
  type ModelledApi,
  type NativeCall,
  type Value,
} from "../../interpreter/index.js";
import {
  isInPackageCallback,
  noteHandedOver,
  type Builder,
  type RequestLog,
  type TokenTarget,
  type UnseenProviders,
} from "../kit/index.js";
import { TsyringeMisses } from "./misses.js";
import { Registry, type Lifetime, type ProviderKind, type Registration } from "./registry.js";
import { RegistrationResolver } from "./resolver.js";
import { onUndefinedToken } from "./wording.js";

type Method = (registry: Registry, call: NativeCall) => Value;

const SINGLETON: Lifetime = { scope: "singleton" };
const TRANSIENT: Lifetime = { scope: "prototype" };
const PROVIDER_KINDS: ProviderKind[] = ["useValue", "useToken", "useClass", "useFactory"];

/** tsyringe's decorators and the methods of its containers. */
export class Api {
  readonly root = new Registry();
  readonly resolver: RegistrationResolver;
  readonly #misses: TsyringeMisses;
  readonly #handles = new Map<Registry, ExternalValue>();
  readonly #registries = new Map<Value, Registry>();
  /** The container that was last asked for something. */
  lastAsked = this.root;

  constructor(
    private readonly builder: Builder,
    private readonly requestLog: RequestLog,
    unseen: UnseenProviders,
  ) {
    this.#misses = new TsyringeMisses(builder.program, unseen, this);
    this.resolver = new RegistrationResolver(builder, this.root, (registry) => this.#handleOf(registry), this.#misses);
  }

  get registries(): Registry[] {
    return [...new Set([this.root, ...this.#handles.keys()])];
  }

  readonly intrinsics: Intrinsics = ({ package: from, name, parent }) => {
    if (from !== "tsyringe") return undefined;
    const [, methodName = ""] = /^container\.(\w+)$/.exec(name) ?? [];
    const method = this.methods.get(methodName);
    if (method) return native((call) => method(this.#registries.get(parent) ?? this.root, call));
    const decorate = this.#decorators.get(name);
    if (!decorate) return undefined;
    return native((call) =>
      native(({ args: [owner] }) => {
        if (is(owner, "class")) decorate(owner, call);
        return owner;
      }),
    );
  };

  readonly onEscape: ModelledApi["onEscape"] = (value, site, isHanded) => {
    const { program, replay } = this.builder;
    const isContainer = is(value, "external") && value.package === "tsyringe" && value.name === "container";
    if (!isHanded || !isContainer || replay.holder || replay.isIgnoring) return;
    const registrations = (this.#registries.get(value) ?? this.root).chain.flatMap((each) => each.registrations);
    noteHandedOver(
      program,
      site,
      registrations.map((each) => [each.token, each]),
    );
  };

  readonly methods = new Map<string, Method>([
    ["register", (registry, { args, site }) => this.#register(registry, args[0], args[1], lifetimeIn(args[2]), site)],
    ["registerType", (registry, { args, site }) => this.#register(registry, args[0], args[1], TRANSIENT, site)],
    [
      "registerSingleton",
      (registry, { args, site }) => this.#register(registry, args[0], args[1] ?? args[0], SINGLETON, site),
    ],
    [
      "registerInstance",
      (registry, { args, site }) =>
        this.#register(registry, args[0], objectOf({ useValue: args[1] }, site), SINGLETON, site),
    ],
    ["resolve", (registry, { args, site }) => this.#resolve(registry, args[0], site, false)],
    ["resolveAll", (registry, { args, site }) => this.#resolve(registry, args[0], site, true)],
    [
      "createChildContainer",
      (registry, { site }) => this.#handleOf(new Registry(registry, site, isInPackageCallback(this.builder.program))),
    ],
    ["isRegistered", isRegistered],
    ["reset", (registry) => void (this.builder.program.assumption ?? registry.clear())],
  ]);

  readonly #decorators = new Map<string, (owner: ClassValue, call: NativeCall) => void>([
    ["injectable", (owner, { args }) => this.#mark(owner, propertyEntry(args[0], "token"), TRANSIENT)],
    ["singleton", (owner, { site }) => this.#mark(owner, { value: owner, site }, SINGLETON)],
    ["scoped", (owner, { args, site }) => this.#mark(owner, { value: args[1] ?? owner, site }, lifetimeOf(args[0]))],
    ["autoInjectable", (owner) => this.#markAuto(owner)],
    ["registry", (_owner, { entries }) => this.#registerListed(entries[0])],
  ]);

  #handleOf(registry: Registry): ExternalValue {
    const handle = memoize(this.#handles, registry, () => ({ ...external("tsyringe", "container"), isInstance: true }));
    this.#registries.set(handle, registry);
    return handle;
  }

  #mark(owner: ClassValue, tokens: Entry | undefined, lifetime: Lifetime): void {
    this.resolver.injectables.add(owner);
    const list = tokens && (is(tokens.value, "array") ? listedEntries(tokens) : [tokens]);
    for (const { value, site } of list ?? []) this.#register(this.root, value, owner, lifetime, site);
  }

  #markAuto(owner: ClassValue): void {
    this.resolver.injectables.add(owner);
    this.resolver.autoInjectables.add(owner);
    const find = (): TokenTarget[] => [{ component: this.resolver.unregistered(this.root, owner) }];
    owner.onNew = (args, site) => (args.length === 0 ? this.requestLog.ask({ token: owner, site, find }) : undefined);
  }

  #registerListed(list: Entry | undefined): void {
    for (const { value, site, assumption } of listedEntries(list)) {
      const token = propertyEntry(value, "token");
      const lifetime = lifetimeIn(propertyEntry(value, "options")?.value);
      if (token)
        this.builder.program.assuming(assumption, () => this.#register(this.root, token.value, value, lifetime, site));
    }
  }

  #register(registry: Registry, token: Value, given: Value, lifetime: Lifetime, site: Site): Value {
    const { builder } = this;
    const outer = builder.program.assumption;
    if (is(token, "unloaded")) this.resolver.earlyTokens.push(token);
    else if (!builder.replay.isIgnoring) {
      // A table of providers that is indexed by a setting may also give undefined, which is no provider.
      const providers = alternativesOf({ value: given, site }).filter(({ value }) => value !== undefined);
      for (const { value, assumption } of providers)
        registry.add({ token, ...providerOf(value), ...lifetime, site, assumption: assumption ?? outer });
      // tsyringe refuses a loop of aliases at once, as if it had been asked for.
      if (registry.aliasesItself(token)) this.#resolve(registry, token, site, false);
    }
    return this.#handleOf(registry);
  }

  #resolve(registry: Registry, token: Value, site: Site, isMany: boolean): Value {
    const { holder } = this.builder.replay;
    if (!holder) this.lastAsked = registry;
    // Each test registers mocks of its own.
    if (!holder && this.requestLog.isInSpec) this.resolver.forgetTransients();
    const result = this.requestLog.ask({
      token,
      site,
      isMany,
      find: (wanted) => this.resolver.find(registry, wanted, isMany),
      onMissing: (wanted) => this.#misses.ofToken(registry, wanted),
      onUndefined: onUndefinedToken(holder?.name ?? "it", "undefined"),
    });
    if (!holder && !this.builder.replay.isIgnoring) this.resolver.keepSingletons();
    return result;
  }
}

export function isProvider(value: Value): boolean {
  return is(value, "class") || is(value, "either") || PROVIDER_KINDS.some((key) => propertyEntry(value, key));
}

function providerOf(given: Value): Pick<Registration, "kind" | "provider"> {
  const kind = PROVIDER_KINDS.find((key) => propertyEntry(given, key));
  if (kind) return { kind, provider: propertyEntry(given, kind)?.value };
  return { kind: typeof given === "string" || is(given, "symbol") ? "useToken" : "useClass", provider: given };
}

function lifetimeIn(options: Value): Lifetime {
  return lifetimeOf(propertyEntry(options, "lifecycle")?.value);
}

function lifetimeOf(lifecycle: Value): Lifetime {
  const name = nameOf(intendedValue(lifecycle));
  if (name.endsWith(".Singleton")) return SINGLETON;
  if (name.endsWith(".ContainerScoped")) return { scope: "singleton", isPerContainer: true };
  return {
    scope: name.endsWith(".ResolutionScoped") ? "request" : "prototype",
    isScopeDeclared: lifecycle !== undefined,
  };
}

function isRegistered(registry: Registry, { args: [token, isRecursive] }: NativeCall): Value {
  const found = isRecursive ? registry.visible(token) : registry.own(token);
  if (found.some(({ assumption }) => !assumption)) return true;
  return found.length === 0 && !is(token, "unknown") ? false : unknown("it depends on what is registered");
}

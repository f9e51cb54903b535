import { memoize } from "../../../base/memoize.js";
import type { Site } from "../../../base/site.js";
import {
  decoratedBy,
  external,
  intendedValue,
  is,
  native,
  objectOf,
  type ClassValue,
  type Entry,
  type NativeCall,
  type NativeFunction,
  type Value,
} from "../../../interpreter/index.js";
import { bindingSyntax } from "./binding-syntax.js";
import { plainTarget, type ContainerState, type ModuleState, type ServiceTarget } from "./bindings.js";
import type { Registry } from "./registry.js";

/** A class that a decorator has marked to be bound. `refine` is handed what `bind(id).to(owner)` returns. */
interface Marked {
  owner: ClassValue;
  id: Entry;
  refine?: (syntax: Value) => void;
  isBound?: boolean;
}

/** The classes that one decorator marks, and the last container that took them. */
interface Catalogue {
  marked: Marked[];
  container?: ContainerState;
}

const CONTROLLER: Value = { kind: "symbol", description: "Controller", isRegistered: true };

/** The packages that bind or inject on the user's behalf: binding decorators, Express controllers and `@lazyInject`. */
export class Companions {
  readonly #provided: Catalogue = { marked: [] };
  readonly #controllers: Catalogue = { marked: [] };

  readonly #functions = new Map<string, (call: NativeCall) => Value>([
    ["inversify-binding-decorators#provide", ({ entries }) => this.#marker(this.#provided, entries[0])],
    ["inversify-binding-decorators#fluentProvide", (call) => this.#fluentProvide(call, [])],
    ["inversify-binding-decorators#buildProviderModule", ({ site }) => this.#providerModule(site)],
    ["inversify-binding-decorators#autoProvide", (call) => this.#autoProvide(call)],
    ["@inversifyjs/binding-decorators#provide", (call) => this.#provideWithCallback(call)],
    ["@inversifyjs/binding-decorators#buildProviderModule", ({ site }) => this.#providerModule(site)],
    ["inversify-express-utils#controller", ({ site }) => this.#marker(this.#controllers, { value: CONTROLLER, site })],
    ["inversify-express-utils#InversifyExpressServer", (call) => this.#expressServer(call)],
    ["inversify-inject-decorators#", (call) => this.#lazyDecorators(call)],
  ]);

  constructor(private readonly registry: Registry) {}

  intrinsic(key: string): NativeFunction | undefined {
    const behaviour = this.#functions.get(key);
    return behaviour && native(behaviour);
  }

  /** Binds the marked classes whose files no entry point was seen to import. `fallback` takes those that no container does. */
  bindLeftovers(fallback: (site: Site) => ContainerState): void {
    for (const catalogue of [this.#provided, this.#controllers]) {
      for (const marked of catalogue.marked.filter(({ isBound }) => !isBound))
        this.#bind(marked, catalogue.container ?? fallback(marked.owner.site));
    }
  }

  /** A class decorator that adds to a catalogue. Like the real ones, it also applies `@injectable()`. */
  #marker(catalogue: Catalogue, id: Entry | undefined, refine?: Marked["refine"]): NativeFunction {
    return native(({ args: [owner], site }) => {
      if (!is(owner, "class")) return undefined;
      this.registry.program.applyDecorator(external("inversify", "injectable"), { owner }, site);
      if (id)
        this.registry.requireDefined(
          id,
          owner.name,
          `\`${owner.name}\` is not bound to the identifier that was meant.`,
        );
      const marked = { owner, id: id?.value === undefined ? { value: owner, site } : id, refine };
      catalogue.marked.push(marked);
      if (catalogue === this.#provided) this.registry.provided.push(marked.id);
      return owner;
    });
  }

  #bind(marked: Marked, container: ContainerState, module?: ModuleState): void {
    const { owner, id, refine } = marked;
    const syntax = bindingSyntax(this.registry, this.registry.bind(container, id, module), id);
    this.#invoke(syntax, "to", [owner], id.site);
    refine?.(syntax);
    marked.isBound = true;
  }

  #bindAll(catalogue: Catalogue, container: ContainerState, module?: ModuleState): void {
    catalogue.container = container;
    for (const marked of catalogue.marked) this.#bind(marked, container, module);
  }

  #invoke(holder: Value, method: string, args: Value[], site: Site): void {
    const { program } = this.registry;
    program.call(program.member(holder, method, site), args, site, holder);
  }

  /** `fluentProvide(id).inSingletonScope().done()` keeps its clauses until the class is bound. */
  #fluentProvide(start: NativeCall, clauses: [string, NativeCall][]): Value {
    const refine = (syntax: Value): void =>
      clauses.forEach(([method, { args, site }]) => this.#invoke(syntax, method, args, site));
    const onMissing = (method: string): Value =>
      native((call) =>
        method === "done"
          ? this.#marker(this.#provided, start.entries[0], refine)
          : this.#fluentProvide(start, [...clauses, [method, call]]),
      );
    return { ...objectOf({}, start.site), onMissing };
  }

  #provideWithCallback({ entries: [id], args: [, callback], site }: NativeCall): Value {
    return this.#marker(this.#provided, id, (syntax) => void this.registry.program.call(callback, [syntax], site));
  }

  #autoProvide({ args: [, ...namespaces], site }: NativeCall): undefined {
    const { program } = this.registry;
    for (const [, { value }] of namespaces.flatMap((each) => program.ownProperties(each, site) ?? []))
      program.call(this.#marker(this.#provided, undefined), [value], site);
  }

  #providerModule(site: Site): Value {
    const handle = objectOf({}, site);
    // It counts as loaded, since `bindLeftovers` sees to the classes that it misses.
    const module: ModuleState = { site, isLoaded: true, register: (to) => this.#bindAll(this.#provided, to, module) };
    this.registry.modules.set(handle, module);
    return handle;
  }

  /** `build()` binds every controller and gets them all. */
  #expressServer({ args: [holder], site }: NativeCall): Value {
    const container = this.registry.containerOf(holder);
    const build = native((call) => {
      if (container) {
        this.#bindAll(this.#controllers, container);
        const target = { ...plainTarget(CONTROLLER), isMulti: true, ignoresConstraints: true };
        this.registry.lookUp({ container, target: { ...target, isOptional: true }, site: call.site });
      }
      return external("express", "application");
    });
    const server = objectOf({ build }, site);
    server.onMissing = (method) => (method.startsWith("set") ? native(() => server) : undefined);
    return server;
  }

  /** `getDecorators(container)`. */
  #lazyDecorators({ entries: [holder], site }: NativeCall): Value {
    if (holder) this.registry.requireDefined(holder, "getDecorators()", "Reading a lazy property throws a TypeError.");
    const decorator = (details: (args: Value[]) => Partial<ServiceTarget>): Value =>
      native(({ args: [id, ...rest], site: at }) =>
        native(({ args }) => {
          const { owner, member } = decoratedBy(args) ?? {};
          const container = this.registry.containerOf(intendedValue(holder?.value));
          if (!owner || !member || !container) return undefined;
          const target = { ...plainTarget(id), ...details(rest) };
          memoize(this.registry.lazyProperties, owner, () => []).push({ container, target, member, site: at });
          return undefined;
        }),
      );
    return objectOf(
      {
        lazyInject: decorator(() => ({})),
        lazyInjectNamed: decorator(([name]) => ({ name })),
        lazyInjectTagged: decorator(([key, value]) => ({ tags: [[key, value]] })),
        lazyMultiInject: decorator(() => ({ isMulti: true, ignoresConstraints: true })),
      },
      site,
    );
  }
}

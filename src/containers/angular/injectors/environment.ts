import { isInstalled } from "../../../base/installed-paths.js";
import { memoize } from "../../../base/memoize.js";
import {
  identityOf,
  is,
  propertyEntry,
  type ClassValue,
  type Entry,
  type ExternalValue,
} from "../../../interpreter/index.js";
import type { Component } from "../../../wiring/model.js";
import { addInjection, doubtAt, unfollowedPackageCode } from "../../kit/index.js";
import {
  apiName,
  classesIn,
  COMMON,
  CORE,
  DECLARABLES,
  decoratorOf,
  itemsOf,
  optionOf,
  type ClassEntry,
} from "../metadata.js";
import { hasUnreadDefinition } from "../packages/installed-packages.js";
import { addPackageModule, habitsOf } from "../packages/package-modules.js";
import { caveat } from "../phrases.js";
import type { HttpSetup, Injector } from "./injector.js";
import { classProvider, providersOf } from "./providers.js";
import type { Records } from "./records.js";

const INITIALIZERS = /^@angular\/core#provide(App|Environment|Platform)Initializer\(\)$/;
const ROUTERS = /^@angular\/router#(?:provideRouter|provideRoutes|RouterModule\.for(?:Root|Child))\(\)$/;

/** One step of the walk over NgModules. It yields the imports to walk before it goes on. */
type Walk = Generator<Entry, void>;

/** Fills one injector from lists of providers and imports, and keeps what else they bring. */
export class Environment {
  /** The classes that are created along with the injector. */
  readonly eager: Entry[] = [];
  readonly initializers: Entry[] = [];
  /** Those of the `initializers` whose promise start-up waits for. */
  readonly appInitializers: Entry[] = [];
  /** The initializers that this kind of injector never runs, such as an app initializer among a route's providers. */
  readonly idleInitializers: Entry[] = [];
  readonly routes: Entry[] = [];
  /** The components, directives and pipes that are imported or declared. */
  readonly declarables: Entry[] = [];
  readonly #walked = new Set<ClassValue>();
  /** The imports that lead to the NgModule being walked. */
  readonly #path: ClassEntry[] = [];

  constructor(
    private readonly records: Records,
    readonly injector: Injector,
  ) {}

  addProviders(list: Entry | undefined): void {
    for (const entry of itemsOf(this.records.program, list)) {
      const providers = providersOf(this.records.program, entry);
      for (const provider of providers)
        this.injector.add(this.records.overrides.get(identityOf(provider.token)) ?? provider);
      if (apiName(propertyEntry(entry.value, "provide")?.value) === "@angular/router#ROUTES")
        this.routes.push(propertyEntry(entry.value, "useValue") ?? { ...entry, value: undefined });
      if (providers.length > 0) continue;
      const { value } = entry;
      if (!is(value, "external")) this.#notFollowed(entry, "A provider");
      else if (this.records.packages.factOf(value))
        this.injector.add(this.records.packages.provider(value.package, value, entry));
      else this.#addFromPackage(value, entry);
    }
  }

  /** Walks NgModules and standalone components depth first, as Angular does to collect their providers. */
  addImports(list: Entry | undefined): void {
    const stack = [this.#walkList(list)];
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const { done, value } = top.next();
      if (done) stack.pop();
      else stack.push(this.#walk(value));
    }
  }

  /** The providers of `forRoot()` and the like come after those of every module in the same list. */
  *#walkList(list: Entry | undefined, outer?: Entry): Walk {
    const entries = itemsOf(
      this.records.program,
      list && { ...list, assumption: list.assumption ?? outer?.assumption },
    );
    for (const entry of entries) {
      const module = propertyEntry(entry.value, "ngModule");
      yield* module ? itemsOf(this.records.program, { ...entry, value: module.value }) : [entry];
    }
    for (const { value, assumption } of entries) {
      const providers = propertyEntry(value, "providers");
      if (providers) this.addProviders({ ...providers, assumption });
    }
  }

  *#walk(entry: Entry): Walk {
    const { value: owner, assumption } = entry;
    if (is(owner, "external")) return this.#addFromPackage(owner, entry);
    // A package's class that is compiled to ES5 is a function, of which no more is known than without the install.
    const written = is(owner, "function") ? this.records.program.installed.writtenAs(owner) : undefined;
    if (written) return this.#addFromPackage(written, entry);
    if (!is(owner, "class")) return this.#notFollowed(entry, "An import");
    if (hasUnreadDefinition(owner)) return this.#notFollowed({ value: owner, site: owner.site }, "An import");
    const step = { ...entry, value: owner };
    const isModule = !!decoratorOf(owner, "NgModule");
    if (this.#walked.has(owner)) return isModule ? this.#noteCycle(step) : undefined;
    this.#walked.add(owner);
    if (decoratorOf(owner, ...DECLARABLES)) this.declarables.push(entry);
    this.#path.push(step);
    yield* this.#walkList(optionOf(owner, "imports"), entry);
    if (isModule) yield* this.#walkList(optionOf(owner, "exports"), entry);
    this.#path.pop();
    if (!isModule) return;
    this.injector.modules.add(owner);
    this.injector.add(classProvider(owner, assumption));
    this.eager.push(entry);
    this.declarables.push(...classesIn(this.records.program, optionOf(owner, "declarations")));
    const providers = optionOf(owner, "providers");
    this.addProviders(providers && { ...providers, assumption });
  }

  #noteCycle(closing: ClassEntry): void {
    const start = this.#path.findIndex(({ value }) => value === closing.value);
    const cycle = start < 0 ? [] : [...this.#path.slice(start + 1), closing];
    if (!cycle.every(({ value }) => decoratorOf(value, "NgModule"))) return;
    const nodeOf = (owner: ClassValue): Component =>
      memoize(this.records.moduleCycles, owner, (): Component => {
        return { name: owner.name, kind: "module", scope: "singleton", site: owner.site, injections: [] };
      });
    cycle.forEach(({ value, site, assumption }, index) => {
      const [from, to] = [nodeOf(cycle.at(index - 1)!.value), nodeOf(value)];
      if (from.injections.some((known) => known.to === to)) return;
      addInjection(from, { to, token: to.name, via: "import", stage: "construct", site, assumption });
    });
  }

  #addFromPackage(made: ExternalValue, entry: Entry): void {
    if (made.package === "") return this.#notFollowed({ ...entry, value: made }, "A provider");
    // `forRoot()` gives a module with providers, and a list may take the providers alone.
    if (made.parent?.args && made.name.endsWith("().providers")) return this.#addFromPackage(made.parent, entry);
    const name = apiName(made) ?? "";
    const args = (made.args ?? []).map((arg) => ({ ...arg, assumption: arg.assumption ?? entry.assumption }));
    const all: Entry = { ...entry, value: { kind: "array", entries: args } };
    if (name === `${CORE}#importProvidersFrom()`) return this.addImports(all);
    const level = INITIALIZERS.exec(name)?.[1];
    const runsHere = level === "Environment" || (level === "App" && this.injector.kind === "root");
    if (level === "App" && runsHere) this.appInitializers.push(...args);
    if (level) return void (runsHere ? this.initializers : this.idleInitializers).push(...args);
    this.declarables.push(...(this.records.directives?.broughtBy(made) ?? []).map((value) => ({ ...entry, value })));
    // Like any NgModule, a package's counts only where it is first imported.
    if (this.injector.packageModules.has(name)) return;
    if (!made.args) this.injector.packageModules.add(name);
    if (name === `${COMMON}#HttpClientModule`) this.#http(entry).readsClassInterceptors = true;
    if (name === `${COMMON}#provideHttpClient()`) this.#addHttpFeatures(all);
    if (ROUTERS.test(name)) this.#addRouter(args);
    addPackageModule(this.records, this, { ...entry, value: made, args });
  }

  #addRouter([routes, ...features]: Entry[]): void {
    if (routes) this.routes.push(routes);
    for (const { value } of features.flatMap((each) => itemsOf(this.records.program, each)))
      if (is(value, "external")) this.records.routerFeatures.add(value.name);
  }

  #http({ site }: Entry): HttpSetup {
    return (this.injector.http ??= { functions: [], readsClassInterceptors: false, site });
  }

  #addHttpFeatures(features: Entry): void {
    const { program } = this.records;
    const http = this.#http(features);
    for (const { value } of itemsOf(program, features)) {
      if (!is(value, "external")) continue;
      if (value.name === "withInterceptors()") http.functions.push(...itemsOf(program, value.args?.[0]));
      if (value.name === "withInterceptorsFromDi()") http.readsClassInterceptors = true;
    }
  }

  #notFollowed({ value, site }: Entry, what: string): void {
    if (isInstalled(site.file))
      return void this.injector.doubts.push(unfollowedPackageCode(site, habitsOf(this.records)));
    this.records.notFollowed(site, what, propertyEntry(value, "provide")?.value ?? value);
    this.injector.guess ??= caveat("unread-providers", site);
    this.injector.doubts.push(doubtAt("unread-entry", site));
  }
}

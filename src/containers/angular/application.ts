import { isInstalled } from "../../base/installed-paths.js";
import { siteKey } from "../../base/site.js";
import type { MemberUse } from "../../creation/observation.js";
import { flattenedEntries, is, type ClassValue, type Entry, type Value } from "../../interpreter/index.js";
import type { Wiring } from "../../wiring/model.js";
import type { Duplicate } from "../../wiring/wrong-objects.js";
import type { Bootstrap } from "./api.js";
import { Roles } from "./context/roles.js";
import type { RootLists } from "./diagnosis.js";
import { APP_INITIALIZER, ENVIRONMENT_INITIALIZER, ERROR_HANDLER } from "./framework.js";
import { runInterceptors } from "./http/http.js";
import type { Creator } from "./injectors/creator.js";
import type { Flags } from "./injectors/dependencies.js";
import { findDuplicates } from "./injectors/duplicates.js";
import { Environment } from "./injectors/environment.js";
import { Injector } from "./injectors/injector.js";
import { matchUrl, urlsNavigatedTo } from "./injectors/navigation.js";
import { classProvider } from "./injectors/providers.js";
import type { Pending, Records, RequestTiming } from "./injectors/records.js";
import { Routes } from "./injectors/routes.js";
import { SureRequests } from "./injectors/sure-requests.js";
import { classesIn, decoratorOf, INJECTABLES, optionOf, type ClassEntry } from "./metadata.js";
import { findMissingProviders, type Started } from "./missing.js";
import { caveat } from "./phrases.js";
import { CreatedViews } from "./templates/created-views.js";
import { Elements, type PlacedDirective } from "./templates/elements.js";
import { Nesting } from "./templates/nesting.js";
import type { TemplateView } from "./templates/templates.js";

const AT_START: RequestTiming = { when: "start" };
const ON_USE: RequestTiming = { when: "first-use" };
export const UNASKED: RequestTiming = {
  when: "first-use",
  assumption: caveat("not-asked-for"),
};

/** Builds an application's tree of injectors, and asks them for what Angular would. */
export class AngularApplication {
  readonly root: Injector;
  readonly roles = new Roles();
  #sure?: SureRequests;
  readonly #records: Records;
  readonly #elements: Elements;
  readonly injectors: Injector[] = [];
  readonly #routes: Routes;
  readonly #declarables: Pending[] = [];
  readonly #seen = new Set<Value>();
  #unusedOfPackages: (Pending & { entry: ClassEntry })[] = [];

  constructor(
    private readonly creator: Creator,
    private readonly templates: TemplateView,
    private readonly version: number,
  ) {
    this.#records = creator.records;
    this.#elements = new Elements(creator, templates);
    this.#routes = new Routes(this.#records, {
      below: (...given) => this.#below(...given),
      askGuard: (pending) => {
        this.roles.guards.add(pending.entry.value);
        this.ask(pending);
      },
      run: (pending, args) => {
        this.roles.noteAwaited([pending.entry], pending.timing);
        this.run(pending, args);
      },
      show: (pending) => void this.show(pending, true),
    });
    this.root = new Injector("root", "root", new Injector("platform", "platform"));
  }

  /** Fills the root injector and asks it for nothing. */
  configure({ root, providers, platformProviders, platform: origin }: Bootstrap): Environment {
    const platform = this.root.parent ?? this.root;
    new Environment(this.#records, platform).addProviders(platformProviders);
    const environment = new Environment(this.#records, this.root);
    if (decoratorOf(root?.value, "NgModule")) environment.addImports(root);
    environment.addProviders(providers);
    const isOnServer = this.root.doubts.some(({ data }) =>
      /^@angular\/(?:platform-server|ssr)$/.test(data.package ?? ""),
    );
    if (origin === "unknown" || (origin === "default" && isOnServer))
      platform.doubts.push(caveat("unread-platform", root?.site));
    return environment;
  }

  /** Gives the classes that the application surely creates, sooner or later. */
  start(bootstrap: Bootstrap): ClassValue[] {
    const { program } = this.#records;
    const environment = this.configure(bootstrap);
    const root = bootstrap.root?.value;
    this.#initialize(environment, AT_START);
    for (const url of urlsNavigatedTo(bootstrap))
      this.#routes.visitAtStart(matchUrl(program, environment.routes, url), (host = root) => this.#hasOutlet(host));
    this.#askIfListed(this.root, ERROR_HANDLER, this.version < 20 ? AT_START : ON_USE);
    const shown = is(root, "class") && decoratorOf(root, "NgModule") ? optionOf(root, "bootstrap") : bootstrap.root;
    for (const entry of classesIn(program, shown)) this.show({ entry, injector: this.root, timing: AT_START });
    const element = is(root, "class") && this.#elements.placementOf(root)?.element;
    if (element && bootstrap.root && bootstrap.rootUses?.length)
      this.#use(this.ask({ entry: bootstrap.root, injector: element, timing: AT_START }), bootstrap.rootUses);
    for (const entry of bootstrap.asked) {
      const pending = { entry, injector: this.root, timing: AT_START };
      const result = decoratorOf(entry.value, "Component")
        ? void this.show(pending)
        : this.ask(pending, { optional: entry.isOptional });
      this.#use(result, entry.uses);
    }
    this.#readPending();
    const nesting = new Nesting(this.templates, this.#elements);
    const sure = new SureRequests(this.creator, this.#elements, nesting, this.injectors);
    sure.follow();
    this.#sure = sure;
    return [...nesting.shown.keys(), ...[...sure.created.keys()].flatMap((each) => each.class ?? [])];
  }

  /** Makes the root injector of a testing module. The TestBed creates nothing else until a test asks. */
  startTest(module: Entry): void {
    const environment = new Environment(this.#records, this.root);
    environment.addImports(module);
    for (const provider of this.#records.overrides.values()) this.root.add(provider);
    this.#initialize(environment, AT_START);
  }

  /** Follows the requests of the tests. `accountOf` says how a miss fails a test. */
  finishTest(accountOf: Started["accountOf"]): Pick<Wiring, "missingProviders" | "unresolved"> {
    const nesting = new Nesting(this.templates, this.#elements);
    const sure = new SureRequests(this.creator, this.#elements, nesting, this.injectors);
    sure.follow();
    return findMissingProviders(this.creator, this.injectors, { sure, accountOf });
  }

  /** Call this after `addUnused`, so that a provider in an NgModule that nothing imports can be named. */
  findMissingProviders(bootstrap?: Bootstrap): Pick<Wiring, "missingProviders" | "unresolved"> {
    const started = bootstrap && this.#sure && { sure: this.#sure, root: rootListsOf(bootstrap) };
    return findMissingProviders(this.creator, this.injectors, started);
  }

  /** Only an application that was started has sure holders. */
  findDuplicates(): Duplicate[] {
    return this.#sure ? findDuplicates(this.root, this.creator, this.#sure, this.templates) : [];
  }

  /** Reads the classes that nothing was seen to use, each where it would most likely be used. */
  addUnused(classes: readonly ClassValue[]): void {
    this.#addUnusedModules(classes);
    this.#addUnusedDeclarables(classes);
    this.#askForUnasked();
    this.#addUnusedServices(classes);
    new CreatedViews(this.creator, this.templates, this.#elements).link();
  }

  #use(object: Value, uses: MemberUse[]): void {
    for (const { member, site, assumption } of uses)
      this.creator.useMember(object, member, site, { when: "start", assumption });
  }

  /** Whether a component surely shows what the router activates below it. */
  #hasOutlet(host: Value): boolean {
    const tags = (is(host, "class") && this.templates.tagsOf(host)) || [];
    return tags.some((tag) => tag.name === "router-outlet" && tag.viewDepth === 0 && !tag.attributes.has("name"));
  }

  #addUnusedModules(classes: readonly ClassValue[]): void {
    const modules = classes.filter((owner) => decoratorOf(owner, "NgModule"));
    // A module is defined after those that it imports, so the outermost come last.
    for (const owner of modules.reverse()) {
      if (this.injectors.some(({ modules: held }) => held.has(owner))) continue;
      this.#below(this.root, owner.name, UNASKED, (environment) => {
        environment.injector.unusedModule = owner;
        environment.addImports(entryOf(owner));
      });
      this.#readPending();
    }
  }

  #addUnusedDeclarables(classes: readonly ClassValue[]): void {
    // A directive with no selector is only a base class or a host directive.
    const canStandAlone = (owner: ClassValue): boolean =>
      !owner.syntax.abstract && !!(decoratorOf(owner, "Component", "Pipe") ?? optionOf(owner, "selector"));
    for (const owner of classes.filter((each) => canStandAlone(each) && this.#isNew(each)))
      this.#declarables.push({ entry: entryOf(owner), injector: this.root, timing: UNASKED });
    this.#readPending();
  }

  #addUnusedServices(classes: readonly ClassValue[]): void {
    const created = new Set(this.#records.registrations.map(({ component }) => component.class));
    const services = classes.filter((owner) => decoratorOf(owner, ...INJECTABLES) && !created.has(owner));
    const unlisted = new Injector("environment", "unlisted", this.root);
    for (const owner of services) {
      const isProvided = this.#records.find(this.root, { ...entryOf(owner), flags: {} }).length > 0;
      if (!isProvided && !owner.syntax.abstract) unlisted.add(classProvider(owner));
    }
    for (const owner of services) this.ask({ entry: entryOf(owner), injector: unlisted, timing: UNASKED });
    this.creator.createAll();
  }

  /** A provider that several injectors list is read once, unless something asks for it in each. */
  #askForUnasked(): void {
    const known = new Set(this.#records.registrations.map(({ provider }) => siteKey(provider.site)));
    for (const injector of this.injectors) {
      for (const provider of injector.providers) {
        if (provider.recipe.kind === "package" || isInstalled(provider.site.file)) continue;
        if (known.has(siteKey(provider.site))) continue;
        known.add(siteKey(provider.site));
        this.#records.register(injector, provider);
      }
    }
    this.creator.createAll();
  }

  #below(parent: Injector, name: string, timing: RequestTiming, fill: (environment: Environment) => void): Injector {
    const environment = new Environment(this.#records, new Injector("environment", name, parent));
    fill(environment);
    // Angular makes no injector for a standalone component whose imports provide nothing.
    const { providers, doubts, http } = environment.injector;
    const injector = providers.length + doubts.length > 0 || http ? environment.injector : parent;
    this.#initialize(environment, timing, injector);
    return injector;
  }

  #initialize(environment: Environment, timing: RequestTiming, injector = environment.injector): void {
    const pending = (entry: Entry): Pending => ({ entry, injector, timing });
    const later = (entry: Entry): Pending => ({ entry, injector, timing: { ...timing, when: "first-use" } });
    for (const entry of environment.routes) this.#routes.add(later(entry));
    for (const entry of environment.declarables) if (this.#isNew(entry.value)) this.#declarables.push(later(entry));
    if (injector === environment.injector) this.injectors.push(injector);
    for (const entry of environment.eager) this.ask(pending(entry));
    // A module's constructor often keeps the injector in a variable, for the classes that come after it.
    this.creator.createAll();
    const listed = this.#askIfListed(environment.injector, ENVIRONMENT_INITIALIZER, timing);
    if (injector === this.root) {
      listed.push(...this.#askIfListed(injector, APP_INITIALIZER, timing));
      this.roles.noteAwaited([...environment.appInitializers, ...this.#madeFor(injector, APP_INITIALIZER)], timing);
    }
    for (const entry of [...environment.initializers, ...listed]) this.run(pending(entry), []);
    for (const entry of environment.idleInitializers) this.run({ entry, injector, timing: UNASKED }, []);
    this.roles.addInterceptors(environment.injector.http?.functions ?? []);
    const site = environment.injector.http?.site;
    if (site)
      this.creator.within({ injector, timing: { ...timing, when: "first-use" } }, () =>
        runInterceptors(this.creator, injector, site),
      );
  }

  /** True once for each declarable. A shared NgModule brings its declarations again for each route that imports it. */
  #isNew(declarable: Value): boolean {
    return this.#seen.size < this.#seen.add(declarable).size;
  }

  /** Asks for one of Angular's tokens if this injector provides it, and gives the items of its value. */
  #askIfListed(injector: Injector, token: Value, timing: RequestTiming): Entry[] {
    return injector.listed(token).flatMap((provider) => {
      const registration = this.#records.register(injector, provider);
      this.#records.request(registration, timing);
      return flattenedEntries({ value: this.creator.create(registration), site: provider.site });
    });
  }

  /** The value that each multi provider of a token has made. The token's own value holds only stand-ins. */
  #madeFor(injector: Injector, token: Value): Entry[] {
    return injector.listed(token).flatMap(({ recipe }) =>
      (recipe.kind === "multi" ? recipe.members : []).map((member) => {
        const { site, assumption } = member;
        return { value: this.#records.register(injector, member).made?.value, site, assumption };
      }),
    );
  }

  ask({ entry, injector, timing }: Pending, flags: Flags = {}): Value {
    return this.creator.within({ timing }, () => this.creator.ask(injector, { ...entry, flags }, "lookup"));
  }

  run({ entry: { value, site, assumption }, injector, timing }: Pending, args: Value[]): void {
    const { program } = this.#records;
    this.creator.within({ injector, timing }, () =>
      program.assuming(assumption, () => program.call(value, args, site)),
    );
  }

  /** A component that is bootstrapped or routed to gets an injector for the NgModules that it imports. */
  show({ entry, injector, timing }: Pending, isRouted = false): PlacedDirective | undefined {
    const { value: owner } = entry;
    if (!is(owner, "class")) return undefined;
    const shown = { ...timing, assumption: timing.assumption ?? entry.assumption };
    const environment = this.#below(injector, owner.name, shown, (standalone) => standalone.addImports(entry));
    const placement = Object.assign(this.#place(owner, environment, shown), { isRouted });
    if (!shown.assumption) this.#elements.roots.push(placement);
    return placement;
  }

  /** Gives a directive that a template shows its element, unless it has one. */
  placeOnce(owner: ClassValue, environment: Injector, timing: RequestTiming): PlacedDirective | undefined {
    return this.#elements.placementOf(owner) ? undefined : this.#place(owner, environment, timing);
  }

  #place(owner: ClassValue, environment: Injector, timing: RequestTiming): PlacedDirective {
    const placement = this.#elements.place(owner, environment, timing);
    this.injectors.push(placement.view, placement.element);
    return placement;
  }

  /** A package brings hundreds of directives, so only those that the user's templates show are read. */
  #placeUsedOfPackages(): void {
    this.#unusedOfPackages = this.#unusedOfPackages.filter(({ entry: { value: owner }, injector, timing }) => {
      const [use] = this.templates.usesOf(owner);
      if (!use || this.#elements.placementOf(owner)) return !use;
      const { components } = this.#place(owner, injector, { when: "first-use", assumption: timing.assumption });
      for (const component of components) component.registeredAt = use.host.site;
      return false;
    });
  }

  #readPending(): void {
    const declared: (Pending & { entry: ClassEntry })[] = [];
    this.#routes.readAdded();
    for (const pending of this.#declarables.splice(0)) {
      const { value: owner, assumption } = pending.entry;
      if (!is(owner, "class")) continue;
      if (isInstalled(owner.site.file)) {
        this.#unusedOfPackages.push({ ...pending, entry: { ...pending.entry, value: owner } });
        continue;
      }
      declared.push({ ...pending, entry: { ...pending.entry, value: owner } });
      if (this.#elements.placementOf(owner)) continue;
      const guess = pending.timing.assumption ?? assumption ?? this.#elements.assumptionAbout(owner);
      this.#place(owner, pending.injector, { when: "first-use", assumption: guess });
    }
    this.#placeUsedOfPackages();
    this.creator.createAll();
    for (const { entry, injector, timing } of declared) this.#elements.placeNeighbours(entry.value, injector, timing);
    this.#elements.runHooks();
    this.creator.createAll();
  }
}

function entryOf(owner: ClassValue): Entry {
  return { value: owner, site: owner.site };
}

function rootListsOf({ root, providers }: Bootstrap): RootLists | undefined {
  const owner = root?.value;
  const site = decoratorOf(owner, "NgModule")?.args[0]?.site;
  if (site && is(owner, "class")) return { name: owner.name, site, isModule: true };
  return providers && { name: "ApplicationConfig", site: providers.site, isModule: false };
}

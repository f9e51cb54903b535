import { assume } from "../../../base/assumptions.js";
import { siteKey } from "../../../base/site.js";
import {
  is,
  isUnreadable,
  nameOf,
  propertyEntry,
  unknown,
  type Entry,
  type ExternalValue,
  type Program,
  type Value,
} from "../../../interpreter/index.js";
import type { Environment } from "./environment.js";
import type { Injector } from "./injector.js";
import { decoratorOf, itemsOf, loadedBy } from "../metadata.js";
import type { Pending, Records, RequestTiming } from "./records.js";

/** In the order in which the router runs them. Each may turn the navigation away. */
const GUARDS = ["canMatch", "canLoad", "canActivate", "canActivateChild"];

/** The keys of a route that the router ignores without a feature. */
const FEATURES: Record<string, string | undefined> = {
  resources: "withRouterResources()",
  errorComponent: "withErrorBoundaries()",
};

const ROUTE_ARGUMENTS = [0, 1, 2, 3].map(() => unknown("it comes from the router"));

/** The parts of an application that the router needs. */
interface RouteHost {
  /** Makes an injector below another, and starts it. */
  below(parent: Injector, name: string, timing: RequestTiming, fill: (environment: Environment) => void): Injector;
  askGuard(token: Pending): void;
  run(callee: Pending, args: Value[]): void;
  show(component: Pending): void;
}

/** Visits every route, as if the user had navigated to each. */
export class Routes {
  readonly #added: Pending[] = [];
  readonly #seen = new Set<string>();
  /** By route, the keys of those of its parts that a navigation at start-up surely gets to. */
  readonly #atStart = new Map<string, string[]>();

  constructor(
    private readonly records: Records,
    private readonly host: RouteHost,
  ) {}

  add(routes: Pending): void {
    this.#added.push(routes);
  }

  /** `chain` holds a matched route and its parents, outermost first. `hasOutlet` takes the root for undefined. */
  visitAtStart(chain: Entry[], hasOutlet: (host?: Value) => boolean): void {
    // A redirect comes before all guards, and the navigation then starts anew.
    const redirect = chain.find(({ value }) => propertyEntry(value, "redirectTo"));
    const mayNotMatch = chain.some(({ value }) => propertyEntry(value, "canMatch") ?? propertyEntry(value, "canLoad"));
    if (redirect) return void this.#atStart.set(routeKey(redirect), mayNotMatch ? [] : ["redirectTo"]);
    const guarded = chain.find((route) => GUARDS.some((key) => this.#partsOf(route, key).length > 0));
    if (guarded) {
      const key = GUARDS.find((each) => this.#partsOf(guarded, each).length > 0)!;
      const isOnly = this.#partsOf(guarded, key).length === 1 && key !== "canActivateChild";
      const isFirst = key !== "canActivate" || !mayNotMatch;
      return void this.#atStart.set(routeKey(guarded), isOnly && isFirst ? [key] : []);
    }
    let [host, isShown]: [Value, boolean] = [undefined, true];
    for (const route of chain) {
      const component = propertyEntry(route.value, "component") ?? loaded(this.records.program, route, "loadComponent");
      isShown &&= !component || hasOutlet(host);
      host = component?.value ?? host;
      const keys = ["providers", "resolve", "resources", ...(isShown ? ["component"] : [])];
      this.#atStart.set(routeKey(route), keys);
    }
  }

  /** The list grows as it is read, with children and with what is loaded late. */
  readAdded(): void {
    for (const routes of this.#added) this.#readRoutes(routes);
    this.#added.length = 0;
  }

  #readRoutes({ entry: list, injector, timing }: Pending): void {
    for (const entry of itemsOf(this.records.program, list)) {
      // A function may make lazy routes without end, each with a new path.
      if (this.records.program.limits.isOver("routes", this.#seen.size, list.site)) return;
      // Routes may lead back to themselves, and a function may make them anew each time.
      const key = routeKey(entry);
      if (this.#seen.has(key)) continue;
      this.#seen.add(key);
      if (isUnreadable(entry.value)) this.records.notFollowed(entry.site, "A route", entry.value);
      else if (is(entry.value, "external")) this.#readHandedOver(entry, entry.value, { injector, timing });
      else
        this.#readRoute({
          entry,
          injector,
          timing: { ...timing, assumption: timing.assumption ?? entry.assumption },
        });
    }
  }

  /** A package's function that is handed routes is likely to give them back, with changes. */
  #readHandedOver({ site, assumption }: Entry, { args = [] }: ExternalValue, where: Omit<Pending, "entry">): void {
    const guess = assumption ?? assume("handed-over", site);
    for (const entry of itemsOf(this.records.program, args[0]))
      if (is(entry.value, "external") || propertyEntry(entry.value, "path"))
        this.add({ ...where, entry: { ...entry, assumption: guess } });
  }

  #readRoute({ entry: route, injector: parent, timing }: Pending): void {
    const { program } = this.records;
    const [path, providers, children] = ["path", "providers", "children"].map((key) => propertyEntry(route.value, key));
    const name = `route /${typeof path?.value === "string" ? path.value : ""}`;
    const atStart = this.#atStart.get(routeKey(route)) ?? [];
    const timingOf = (key: string): RequestTiming => (atStart.includes(key) ? { ...timing, when: "start" } : timing);
    const injector = providers
      ? this.host.below(parent, name, timingOf("providers"), (own) => {
          own.injector.listsAt = providers.site;
          own.addProviders(providers);
        })
      : parent;
    const pending = (entry: Entry): Pending => ({ entry, injector, timing });
    const part = (key: string, entry: Entry): Pending => ({
      entry,
      // The router follows a redirect before it makes the route's injector.
      injector: key === "redirectTo" ? parent : injector,
      timing: timingOf(key),
    });
    for (const key of [...GUARDS, "canDeactivate", "title", "resolve", "redirectTo", "resources"]) {
      for (const entry of this.#partsOf(route, key)) {
        if (is(entry.value, "function")) this.host.run(part(key, entry), ROUTE_ARGUMENTS);
        else if (key !== "redirectTo" && key !== "resources") this.host.askGuard(part(key, entry));
      }
    }
    const lazy = itemsOf(program, loaded(program, route, "loadComponent"));
    const components = [
      ...[...this.#partsOf(route, "component"), ...lazy].map((entry) => part("component", entry)),
      ...this.#partsOf(route, "errorComponent").map(pending),
    ];
    for (const component of components) {
      const { value, site } = component.entry;
      if (isUnreadable(value)) this.records.notFollowed(site, "A route's component", value);
      else this.host.show(component);
    }
    if (children) this.add(pending(children));
    for (const entry of itemsOf(program, loaded(program, route, "loadChildren"))) {
      const { value } = entry;
      if (!is(value, "class")) this.add(pending(entry));
      else
        this.host.below(injector, value.name, timing, (lazy) => {
          lazy.injector.listsAt = decoratorOf(value, "NgModule")?.args[0]?.site;
          lazy.addImports(entry);
        });
    }
  }

  /** The functions, tokens or components under one key of a route. */
  #partsOf({ value: route }: Entry, key: string): Entry[] {
    const feature = FEATURES[key];
    if (feature && !this.records.routerFeatures.has(feature)) return [];
    const given = propertyEntry(route, key);
    const resolve = key === "resolve" ? given?.value : undefined;
    const lists = key !== "resolve" ? [given] : is(resolve, "object") ? [...resolve.properties.values()] : [];
    return lists.flatMap((list) => itemsOf(this.records.program, list));
  }
}

function routeKey({ value, site }: Entry): string {
  return [siteKey(site), ...["path", "component"].map((key) => nameOf(propertyEntry(value, key)?.value))].join();
}

/** The result of a route's `loadComponent` or `loadChildren`. */
export function loaded(program: Program, route: Entry, key: string): Entry | undefined {
  const loader = propertyEntry(route.value, key);
  if (!loader || loader.value === undefined) return undefined;
  return { value: loadedBy(program, loader), site: loader.site, assumption: route.assumption };
}

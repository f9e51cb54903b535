import { assume } from "../../../base/assumptions.js";
import { siteKey } from "../../../base/site.js";
import {
  is,
  isUnreadable,
  mapOptions,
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
import { itemsOf } from "../metadata.js";
import type { Pending, Records, RequestTiming } from "./records.js";

const GUARDS = ["canActivate", "canActivateChild", "canDeactivate", "canLoad", "canMatch", "title"];

const ROUTE_ARGUMENTS = [0, 1, 2, 3].map(() => unknown("it comes from the router"));

/** What the router needs of an application. */
interface RouteHost {
  /** Makes an injector below another, and starts it. */
  below(parent: Injector, name: string, timing: RequestTiming, fill: (environment: Environment) => void): Injector;
  ask(token: Pending): Value;
  run(callee: Pending, args: Value[]): void;
  show(component: Pending): void;
}

/** Visits every route, as if the user had navigated to each. */
export class Routes {
  readonly #added: Pending[] = [];
  readonly #seen = new Set<string>();

  constructor(
    private readonly records: Records,
    private readonly host: RouteHost,
  ) {}

  add(routes: Pending): void {
    this.#added.push(routes);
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
      const marks = ["path", "component"].map((key) => nameOf(propertyEntry(entry.value, key)?.value));
      // Routes may lead back to themselves, and a function may make them anew each time.
      const key = [siteKey(entry.site), ...marks].join();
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
    const injector = providers ? this.host.below(parent, name, timing, (own) => own.addProviders(providers)) : parent;
    const pending = (entry: Entry): Pending => ({ entry, injector, timing });
    for (const guard of guardsOf(program, route)) {
      if (is(guard.value, "function")) this.host.run(pending(guard), ROUTE_ARGUMENTS);
      else this.host.ask(pending(guard));
    }
    const components = [propertyEntry(route.value, "component"), loaded(program, route, "loadComponent")];
    for (const entry of components.flatMap((each) => itemsOf(program, each))) {
      if (isUnreadable(entry.value)) this.records.notFollowed(entry.site, "A route's component", entry.value);
      else this.host.show(pending(entry));
    }
    if (children) this.add(pending(children));
    for (const entry of itemsOf(program, loaded(program, route, "loadChildren"))) {
      const { value } = entry;
      if (!is(value, "class")) this.add(pending(entry));
      else this.host.below(injector, value.name, timing, (lazy) => lazy.addImports(entry));
    }
  }
}

/** A route's guards and resolvers: functions, or the tokens of classes. */
function guardsOf(program: Program, { value: route }: Entry): Entry[] {
  const resolve = propertyEntry(route, "resolve")?.value;
  const resolvers = is(resolve, "object") ? [...resolve.properties.values()] : [];
  return [...GUARDS.map((key) => propertyEntry(route, key)), ...resolvers].flatMap((list) => itemsOf(program, list));
}

/** What `loadComponent` or `loadChildren` gives. The router takes a file's default export. */
function loaded(program: Program, route: Entry, key: string): Entry | undefined {
  const loader = propertyEntry(route.value, key);
  if (!loader || loader.value === undefined) return undefined;
  const { site } = loader;
  const value = mapOptions(program.call(loader.value, [], site), (result) =>
    is(result, "namespace") ? program.member(result, "default", site) : result,
  );
  return { value, site, assumption: route.assumption };
}

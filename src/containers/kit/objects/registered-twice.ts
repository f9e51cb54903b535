import { groupBy, uniqueBy } from "../../../base/collections.js";
import { siteKey, type Site } from "../../../base/site.js";
import type { Component, Injection } from "../../../wiring/model.js";
import type { Duplicate, Listing } from "../../../wiring/wrong-objects.js";
import { workStartedBy } from "./duties.js";
import { HolderReader, injectionsByTarget } from "./holders.js";
import type { Shapes } from "./shapes.js";

/** One registration of a class in a container that has no modules. */
export interface ClassRegistration {
  /** The components that stand for the registration, one for each way in which it is resolved. */
  components: [Component, ...Component[]];
  /** Only registrations in one container are compared. */
  container: unknown;
  site: Site;
  /** No scope is declared, and so each injection gets a new object. */
  isUnscoped: boolean;
  /** The methods that the container calls on a new instance. */
  hooks?: string[];
}

/** The container's terms for an alias, and for a singleton. */
interface Remedies {
  alias: string;
  singleton: string;
}

/** The classes with state or work that one container builds under several tokens, or for each injection for want of a scope. */
export function registeredTwice(
  components: Component[],
  registrations: ClassRegistration[],
  shapes: Shapes,
  remedies: Remedies,
): Duplicate[] {
  const injections = injectionsByTarget(components);
  const injectionsOf = (registration: ClassRegistration): Injection[] =>
    registration.components.flatMap((component) => injections.get(component) ?? []);
  const sure = registrations.filter(({ components: [first] }) => !first.assumption);
  return [...groupBy(sure, ({ container }) => container).values()]
    .map((together) => uniqueBy(together, registrationKey))
    .flatMap((together) => [...groupBy(together, ({ components: [first] }) => first.class).values()])
    .filter((group) => group.length > 1 || (group[0]!.isUnscoped && injectionsOf(group[0]!).length > 1))
    .flatMap((group) => [...groupBy(group, ({ components: [first] }) => shapes.of(first)).values()])
    .flatMap((alike): Duplicate[] => {
      const { class: owner, name } = alike[0]!.components[0];
      if (!owner || (alike.length === 1 && !alike[0]!.isUnscoped)) return [];
      const { hooks } = alike[0]!;
      const reader = new HolderReader(owner, hooks);
      const duties = alike.filter(({ isUnscoped }) => !isUnscoped).length > 1 ? workStartedBy(owner, hooks ?? []) : [];
      if (duties.length === 0 && !reader.isWrittenThrough(alike.flatMap(injectionsOf))) return [];
      const listings = alike
        .toSorted((a, b) => Number(a.isUnscoped) - Number(b.isUnscoped))
        .flatMap((registration) => listingsOf(registration, injectionsOf(registration), reader));
      const isUnscoped = alike.every((registration) => registration.isUnscoped);
      const remedy = isUnscoped ? remedies.singleton : remedies.alias;
      return listings.length > 1
        ? [{ name, cause: isUnscoped ? "unscoped" : "second-token", listings, duties, remedy }]
        : [];
    });
}

/** Code that registers may run again, for a restart or as an entry point of its own. That makes no second token. */
function registrationKey({ site, components: [{ token, name }] }: ClassRegistration): string {
  return `${siteKey(site)} ${token ?? name}`;
}

function listingsOf(registration: ClassRegistration, injections: Injection[], reader: HolderReader): Listing[] {
  const {
    components: [component],
    site,
    isUnscoped,
  } = registration;
  const listing = { component, site, home: component.token ?? component.name };
  if (!isUnscoped) return [{ ...listing, holders: injections.map((injection) => reader.read(injection)) }];
  return injections.map((injection) => ({ ...listing, holders: [reader.read(injection)], mayBeMeant: true }));
}

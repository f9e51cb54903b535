import { groupBy, uniqueBy } from "../../../base/collections.js";
import { memoize } from "../../../base/memoize.js";
import { siteKey, type Site } from "../../../base/site.js";
import { changesReceiver, type Access } from "../../../creation/member-accesses.js";
import { type ClassValue, type Value } from "../../../interpreter/index.js";
import type { Component, Injection } from "../../../wiring/model.js";
import type { Duplicate, Listing, Repair } from "../../../wiring/wrong-objects.js";
import { HolderReader, injectionsByTarget, Shapes, workStartedBy } from "../../kit/index.js";
import { isCompiled, decoratorOf, INJECTABLES } from "../metadata.js";
import type { TemplateView } from "../templates/templates.js";
import type { Creator } from "./creator.js";
import type { Injector } from "./injector.js";
import type { Registration } from "./records.js";
import type { SureRequests } from "./sure-requests.js";

/** The services of the root injector that a route, a lazy module, an element or a second token builds again. */
export function findDuplicates(
  root: Injector,
  creator: Creator,
  sure: SureRequests,
  templates: TemplateView,
): Duplicate[] {
  const { registrations } = creator.records;
  const providers = new Map(registrations.map(({ component, provider }) => [component, provider]));
  const shapes = new Shapes((component): Value => {
    const { recipe } = providers.get(component) ?? {};
    return recipe?.kind === "value" ? recipe.value : recipe?.kind === "factory" ? recipe.factory : undefined;
  });
  const created = registrations.filter(
    ({ component, provider }) => isService(component.class) && sure.created.has(component) && !provider.isMulti,
  );
  const holdings = new Holdings(creator, sure);
  return [...groupBy(created, ({ component }) => component.class)].flatMap(([owner, all]): Duplicate[] => {
    if (!owner || all.length < 2) return [];
    const inRoot = all.filter(({ injector }) => injector.kind === "root");
    const first = inRoot.find(({ component }) => component.token === undefined) ?? inRoot[0] ?? all[0]!;
    const [home] = creator.records.find(root, { value: first.provider.token, site: owner.site, flags: {} });
    // A class that only routes or components list is meant to have an instance in each.
    if (!home) return [];
    const isAlike = ({ component, provider, injector }: Registration): boolean =>
      shapes.of(component) === shapes.of(first.component) &&
      (injector === root || provider.token === first.provider.token);
    // One directive has an injector for each place where it is shown.
    const [, ...others] = uniqueBy(
      [first, ...all.filter(isAlike)],
      ({ injector, provider }) => `${injector.name} ${siteKey(provider.listedAt ?? provider.site)}`,
    );
    if (others.length === 0) return [];
    const reader = new HolderReader(owner, [], (injection) => accessesInTemplate(templates, injection));
    const duties =
      first.injector === root && others.some(({ injector }) => injector.isEnvironment) ? workStartedBy(owner, []) : [];
    if (
      duties.length === 0 &&
      !reader.isWrittenThrough([first, ...others].flatMap((each) => holdings.injectionsOf(each)))
    )
      return [];
    const listings = [first, ...others].map((each) => holdings.listingOf(each, reader));
    const cause = others.every((each) => inRoot.includes(each)) ? "second-token" : "listed";
    const isSelfProvided = creator.records.ownProviderOf(first.provider.token, owner.site)?.scope === "root";
    const repair = repairOf(
      isSelfProvided ? undefined : home.provider.listedAt,
      first.injector === root ? others : [first, ...others],
    );
    return [
      {
        name: owner.name,
        cause,
        listings,
        home: first.injector === root ? undefined : root.name,
        duties,
        remedy: "useExisting",
        repair,
      },
    ];
  });
}

function isService(owner: ClassValue | undefined): boolean {
  return !!owner && (!!decoratorOf(owner, ...INJECTABLES) || !isCompiled(owner));
}

/** A listing can go unless it is `needed` to fill the root injector, as a shared NgModule's may be. */
function repairOf(needed: Site | undefined, others: Registration[]): Repair[] | undefined {
  const repairs = others.map(({ provider: { listedAt, useClassAt }, injector, component }): Repair | undefined => {
    const { name, token } = component;
    if (injector.kind === "root")
      return useClassAt && token ? { action: "alias", site: useClassAt, name: token, key: "useExisting" } : undefined;
    if (!listedAt || listedAt === needed) return undefined;
    return { action: "remove", module: injector.name, list: "providers", name, site: listedAt };
  });
  if (!repairs.every((each) => each !== undefined)) return undefined;
  return uniqueBy(repairs, ({ site }) => siteKey(site));
}

/** Who holds each instance. A look-up from an element may be answered by any element above it. */
class Holdings {
  #injections?: Map<Component, Injection[]>;

  constructor(
    private readonly creator: Creator,
    private readonly sure: SureRequests,
  ) {}

  injectionsOf({ component }: Registration): Injection[] {
    return (this.#injections ??= this.#byTarget()).get(component) ?? [];
  }

  listingOf(registration: Registration, reader: HolderReader): Listing {
    const { component, injector, provider } = registration;
    const isAskedLoosely = this.creator.looseAsks.some(({ ask }) =>
      ask.found.some((each) => each.provider === provider && each.injector === injector),
    );
    return {
      component,
      home: injector.kind === "root" && component.token ? component.token : injector.name,
      site: provider.listedAt ?? provider.site,
      holders: this.injectionsOf(registration).map((injection) => reader.read(injection)),
      hasUnseenHolders: isAskedLoosely || (!injector.isEnvironment && this.#isAskedElsewhere(provider.token)),
      mayBeMeant: !injector.isEnvironment,
    };
  }

  /** Whether an element asks for a token from a place that is not known, as the content of a dialog does. */
  #isAskedElsewhere(token: Value): boolean {
    return [...this.creator.asks].some(
      ([injection, { dependency, injector, found }]) =>
        dependency.value === token &&
        !injector.isEnvironment &&
        found.every((each) => each.injector.isEnvironment) &&
        !this.sure.answers.get(injection)?.length,
    );
  }

  #byTarget(): Map<Component, Injection[]> {
    const { created, answers } = this.sure;
    const byTarget = new Map<Component, Injection[]>();
    for (const [target, injections] of injectionsByTarget(
      this.creator.records.registrations.map(({ component }) => component),
    )) {
      for (const injection of injections.filter(({ from }) => created.has(from)))
        for (const answer of answers.get(injection) ?? [target]) memoize(byTarget, answer, () => []).push(injection);
    }
    return byTarget;
  }
}

/** The accesses that a component's template makes to the field that holds an injection. */
function accessesInTemplate(templates: TemplateView, { from: { class: host }, member, site }: Injection): Access[] {
  return (host && member !== undefined ? templates.pathsIn(host) : []).flatMap(([first, second, ...rest]): Access[] => {
    if (first !== member) return [];
    if (second === undefined) return [{ kind: "hand-on", member: "", site }];
    const kind =
      rest.at(-1) === "=" ? (rest.length > 1 ? "change" : "assign") : rest.some(changesReceiver) ? "change" : "read";
    return [{ kind, member: second, site }];
  });
}

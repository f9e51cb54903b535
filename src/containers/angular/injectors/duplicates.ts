import { groupBy, uniqueBy } from "../../../base/collections.js";
import { memoize } from "../../../base/memoize.js";
import { siteKey } from "../../../base/site.js";
import { changesReceiver, type Access } from "../../../creation/member-accesses.js";
import { type ClassValue, type Value } from "../../../interpreter/index.js";
import type { Component, Injection } from "../../../wiring/model.js";
import type { Duplicate, Listing, Repair } from "../../../wiring/wrong-objects.js";
import { HolderReader, injectionsByTarget, Shapes } from "../../kit/index.js";
import { isCompiled, decoratorOf, INJECTABLES } from "../metadata.js";
import type { TemplateView } from "../templates/templates.js";
import type { Creator } from "./creator.js";
import type { Registration } from "./records.js";
import type { SureRequests } from "./sure-requests.js";

/** The services of the root injector that a route, a lazy module, an element or a second token builds again. */
export function findDuplicates(creator: Creator, sure: SureRequests, templates: TemplateView): Duplicate[] {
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
    const inRoot = all.filter(({ injector }) => injector.kind === "root");
    const root = inRoot.find(({ component }) => component.token === undefined) ?? inRoot[0];
    if (!owner || !root || all.length < 2) return [];
    const isAlike = ({ component }: Registration): boolean => shapes.of(component) === shapes.of(root.component);
    // One directive has an injector for each place where it is shown.
    const others = uniqueBy(
      all.filter(
        (each) =>
          each !== root && isAlike(each) && (inRoot.includes(each) || each.provider.token === root.provider.token),
      ),
      ({ injector, provider }) => `${injector.name} ${siteKey(provider.listedAt ?? provider.site)}`,
    );
    if (others.length === 0) return [];
    const reader = new HolderReader(owner, [], (injection) => accessesInTemplate(templates, injection));
    if (!reader.isWrittenThrough([root, ...others].flatMap((each) => holdings.injectionsOf(each)))) return [];
    const listings = [root, ...others].map((each) => holdings.listingOf(each, reader));
    const cause = others.every((each) => inRoot.includes(each)) ? "second-token" : "listed";
    return [{ name: owner.name, cause, listings, duties: [], remedy: "useExisting", repair: repairOf(root, others) }];
  });
}

function isService(owner: ClassValue | undefined): boolean {
  return !!owner && (!!decoratorOf(owner, ...INJECTABLES) || !isCompiled(owner));
}

/** A listing can go if it is not the very one that fills the root injector, as a shared NgModule's is. */
function repairOf(root: Registration, others: Registration[]): Repair[] | undefined {
  const repairs = others.map(({ provider: { listedAt, useClassAt }, injector, component }): Repair | undefined => {
    const { name, token } = component;
    if (injector.kind === "root")
      return useClassAt && token ? { action: "alias", site: useClassAt, name: token, key: "useExisting" } : undefined;
    if (!listedAt || listedAt === root.provider.listedAt) return undefined;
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

/** What a component's template does with the field that holds an injection. */
function accessesInTemplate(templates: TemplateView, { from: { class: host }, member, site }: Injection): Access[] {
  return (host && member !== undefined ? templates.pathsIn(host) : []).flatMap(([first, second, ...rest]): Access[] => {
    if (first !== member) return [];
    if (second === undefined) return [{ kind: "hand-on", member: "", site }];
    const kind =
      rest.at(-1) === "=" ? (rest.length > 1 ? "change" : "assign") : rest.some(changesReceiver) ? "change" : "read";
    return [{ kind, member: second, site }];
  });
}

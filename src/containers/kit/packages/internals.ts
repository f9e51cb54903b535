import { groupBy, uniqueBy } from "../../../base/collections.js";
import { isInstalled, packageAt } from "../../../base/installed-paths.js";
import { memoize } from "../../../base/memoize.js";
import type { Assumption } from "../../../base/caveat.js";
import { siteIn, type Site } from "../../../base/site.js";
import type { Program } from "../../../interpreter/index.js";
import {
  isEdge,
  type Component,
  type Injection,
  type MissingProvider,
  type Unresolved,
  type Wiring,
} from "../../../wiring/model.js";
import type { ObjectFacts } from "../../../wiring/wrong-objects.js";
import { leafReason } from "../missing/phrases.js";

/** How a container shows the components of installed packages. It is as the container shows those of a model. */
export interface InternalsPolicy {
  /** Whether a package's component stays in the wiring. `leadsToUser` says that it waits for one of the user's. */
  keeps(component: Component, facts: { isInjectedByUser: boolean; leadsToUser: boolean }): boolean;
  /** Whether whoever injects the component waits for all that the component injects. */
  isAwaited?(component: Component): boolean;
}

/** A component of the user's that a package's component waits for. */
interface Awaited {
  to: Component;
  assumption?: Assumption;
}

/**
 * The wiring in the user's own terms. Whoever injects a package's component waits for the user's components behind it,
 * and every place is in the user's code. So a finding is the same whether the package was read or has a model.
 */
export function withoutInternals(program: Program, wiring: Wiring, policy: InternalsPolicy): Wiring {
  const hasInternals =
    program.installed.mentions.size > 0 || wiring.components.some(({ site }) => isInstalled(site.file));
  return hasInternals ? new Internals(program, wiring, policy).hide() : wiring;
}

class Internals {
  readonly #internal: Set<Component>;
  /** By a package's component: the injections that lead to it. */
  readonly #incoming: Map<Component | undefined, Injection[]>;
  readonly #awaited = new Map<Component, Awaited[]>();

  constructor(
    private readonly program: Program,
    private readonly wiring: Wiring,
    private readonly policy: InternalsPolicy,
  ) {
    this.#internal = new Set(wiring.components.filter(({ site }) => isInstalled(site.file)));
    const injections = wiring.components.flatMap((each) => each.injections);
    this.#incoming = groupBy(
      injections.filter(({ to }) => to && this.#internal.has(to)),
      ({ to }) => to,
    );
  }

  hide(): Wiring {
    const { components, requests, undefinedTokens, missingProviders, unresolved } = this.wiring;
    const missing = oneForEachPlace(missingProviders, (each) => this.#missingInUsersCode(each));
    const unsure = unresolved.flatMap((each) => this.#unresolvedInUsersCode(each));
    const askers = new Set(missing.map(({ asker }) => asker));
    const kept = new Set(components.filter((each) => askers.has(each) || this.#isKept(each)));
    const objectFacts = this.#objectFactsOfUser();
    // All is worked out from the wiring as it was read, before any of that changes.
    const places = new Map([...kept].map((each) => [each, this.#placeOf(each)]));
    const injections = new Map([...kept].map((each) => [each, this.#injectionsOf(each, kept, places)]));
    const asked = requests.flatMap((request) =>
      kept.has(request.component)
        ? request
        : this.#awaitedBy(request.component).map(({ to, assumption }) => ({
            ...request,
            component: to,
            assumption: request.assumption ?? assumption,
          })),
    );
    for (const component of kept) {
      if (this.#internal.has(component)) component.class = component.scopedBy = undefined;
      component.site = places.get(component)!;
      component.injections = injections.get(component)!.map(([injection, change]) => Object.assign(injection, change));
    }
    return {
      ...this.wiring,
      ...objectFacts,
      components: [...kept],
      requests: asked,
      undefinedTokens: undefinedTokens.filter(({ site }) => !isInstalled(site.file)),
      missingProviders: missing,
      unresolved: unsure,
    };
  }

  /** How a package builds and calls its own objects is its own affair. */
  #objectFactsOfUser(): ObjectFacts {
    const { duplicates, perRequest, contextlessCalls, uninjected } = this.wiring;
    const isUsers = ({ site }: { site: Site }): boolean => !isInstalled(site.file);
    return {
      duplicates: duplicates?.filter(({ listings }) =>
        listings.every(({ component, site }) => isUsers(component ?? { site })),
      ),
      perRequest: perRequest?.filter(({ component }) => isUsers(component)),
      contextlessCalls: contextlessCalls?.filter(({ place, calls }) => [place, ...calls].every(isUsers)),
      uninjected: uninjected?.filter((parameter) => isUsers(parameter) && isUsers(parameter.component)),
    };
  }

  #isKept(component: Component): boolean {
    if (!this.#internal.has(component)) return true;
    const isInjectedByUser = !!this.#incoming.get(component)?.some(({ from }) => !this.#internal.has(from));
    // A class that injects a request-scoped component is request-scoped too, and that class's finding names the cause.
    if (isInjectedByUser && component.scope === "request") return true;
    const leadsToUser = this.#awaitedBy(component).some(({ to }) => to.kind !== "value");
    return this.policy.keeps(component, { isInjectedByUser, leadsToUser });
  }

  /** The nearest components of the user's, each by its surest way. */
  #awaitedBy(start: Component): Awaited[] {
    return memoize(this.#awaited, start, () => {
      const reached = new Map<Component, Assumption | undefined>([[start, start.assumption]]);
      const pending = [start];
      for (const component of pending) {
        if (!this.#internal.has(component) || this.policy.isAwaited?.(component) === false) continue;
        for (const { to, assumption, deferral, via } of component.injections.filter(isEdge)) {
          const guess = reached.get(component) ?? assumption ?? (this.#internal.has(to) ? to.assumption : undefined);
          const isNew = !reached.has(to) || (reached.get(to) && !guess);
          if (!isNew || (deferral && via !== "import")) continue;
          reached.set(to, guess);
          pending.push(to);
        }
      }
      return [...reached].flatMap(([to, assumption]) => (this.#internal.has(to) ? [] : { to, assumption }));
    });
  }

  /** Each injection that the component will have, with the fields that change. */
  #injectionsOf(
    from: Component,
    kept: Set<Component>,
    places: Map<Component, Site>,
  ): [Injection, Partial<Injection>][] {
    const site = places.get(from)!;
    if (this.#internal.has(from)) {
      const unanswered = from.injections.filter(({ to, leaf }) => !to && leaf?.doubts);
      const [via, stage] =
        from.kind === "module" ? (["import", "populate"] as const) : (["factory", "construct"] as const);
      return [
        ...this.#awaitedBy(from).map(({ to, assumption }): [Injection, Partial<Injection>] => [
          { from, to, token: to.token ?? to.name, via, stage, site: from.registeredAt ?? to.site, assumption },
          {},
        ]),
        ...unanswered.map((each): [Injection, Partial<Injection>] => [each, { site }]),
      ];
    }
    return from.injections.flatMap((injection): [Injection, Partial<Injection>][] => {
      const { to, assumption } = injection;
      const place = isInstalled(injection.site.file) ? { site, tokenFile: undefined } : {};
      if (!to || !this.#internal.has(to)) return [[injection, place]];
      const own = { ...place, tokenFile: undefined };
      if (kept.has(to)) return [[injection, own]];
      const changes = this.#awaitedBy(to).map((each) => ({
        ...own,
        to: each.to,
        assumption: assumption ?? each.assumption,
      }));
      const reason = leafReason("from-read-package", undefined, { package: packageAt(to.site.file) ?? "" });
      if (changes.length === 0) return [[injection, { ...own, to: undefined, leaf: { reason } }]];
      return changes.map((change, index) => [index === 0 ? injection : { ...injection }, change]);
    });
  }

  #placeOf(component: Component): Site {
    return this.#internal.has(component) ? this.#wayTo(component).site : component.site;
  }

  /** The nearest place in the user's code that leads to a package's component, and the components on the way. */
  #wayTo(target: Component): { site: Site; way: Component[] } {
    const ways = new Map([[target, [] as Component[]]]);
    // The map grows as it is read.
    for (const [component, way] of ways) {
      if (component.registeredAt) return { site: component.registeredAt, way };
      for (const { from, site } of this.#incoming.get(component) ?? []) {
        const isUsers = !this.#internal.has(from);
        if (isUsers) return { site: isInstalled(site.file) ? from.site : site, way: [from, ...way] };
        if (!ways.has(from)) ways.set(from, [from, ...way]);
      }
    }
    return { site: this.#mentionOf(target.site), way: [] };
  }

  #mentionOf({ file }: Site): Site {
    const { mentions } = this.program.installed;
    const [first] = [...(mentions.get(packageAt(file) ?? "") ?? []), ...[...mentions.values()].flat()];
    return first?.site ?? siteIn(this.program.files[0]!.source.path);
  }

  #missingInUsersCode(missing: MissingProvider): MissingProvider {
    const { asker, site, repair } = missing;
    const isInPackage = ({ file }: Site): boolean => isInstalled(file);
    const editsPackage = repair?.some(
      (edit) => isInPackage(edit.site) || (edit.source && isInPackage(edit.source.site)),
    );
    const own = editsPackage ? { ...missing, repair: undefined } : missing;
    if (!isInPackage(site)) return own;
    const found = asker && this.#internal.has(asker) ? this.#wayTo(asker) : undefined;
    const neededBy = found?.way.map(({ name }) => name);
    return { ...own, site: found?.site ?? asker?.site ?? this.#mentionOf(site), askedIn: site, neededBy };
  }

  /** Code of a package that was not followed is a doubt, and is shown with the findings that it reaches. */
  #unresolvedInUsersCode(unresolved: Unresolved): Unresolved[] {
    const { site, doubts } = unresolved;
    if (!isInstalled(site.file)) return [unresolved];
    return doubts?.length ? [{ ...unresolved, site: this.#mentionOf(site) }] : [];
  }
}

/** One slip, such as a forgotten `forRoot()`, leaves a package's service without each of several tokens. */
function oneForEachPlace(all: MissingProvider[], place: (each: MissingProvider) => MissingProvider): MissingProvider[] {
  const rank = ({ doubts, when }: MissingProvider): number => Number(doubts.length > 0) + Number(when !== "start");
  const placed = all.map(place);
  const inPackages = placed.filter(({ askedIn }) => askedIn).sort((a, b) => rank(a) - rank(b));
  const first = new Set(
    uniqueBy(inPackages.toReversed(), ({ site, asker }) => `${site.file}:${site.line}:${asker?.name}`),
  );
  return placed.filter((each) => !each.askedIn || first.has(each));
}

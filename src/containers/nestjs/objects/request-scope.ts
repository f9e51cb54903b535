import { memoize } from "../../../base/memoize.js";
import { ObjectState } from "../../../creation/object-state.js";
import { identityOf, is, lineageOf, nameOf, propertyEntry, truthOf } from "../../../interpreter/index.js";
import type { Component, Injection } from "../../../wiring/model.js";
import { isPerRequest, scopeChainOf } from "../../../wiring/scopes.js";
import type { Duty, Named, PerRequest } from "../../../wiring/wrong-objects.js";
import { isNestAnnotation } from "../api.js";
import { caveat } from "../phrases.js";
import { declaredBy } from "../providers/declared.js";
import type { Provider } from "../providers/providers.js";
import type { Scan } from "../scan.js";
import { dutiesAtStart } from "./duties.js";

/** From this release, NestJS refuses a global enhancer that is request-scoped only by what it injects. */
const FIRST_TO_REFUSE_ENHANCERS = "11.2.8";
/** From this release at the latest, `get` throws for such a provider too. Before, it gives an object that was never built. */
const KNOWN_TO_REFUSE_GET = "11.1.20";

/** Marks all that needs a request-scoped provider, or the request itself. Sure ways are taken before those with a doubt. */
export function spreadRequestScope(scan: Scan, providers: Provider[]): void {
  const components = providers.map(({ component }) => component);
  const injections = components.flatMap((component) => component.injections);
  for (const injection of injections)
    if (injection.isOfRequest && injection.from.scope !== "request") injection.from.scopedBy ??= injection;
  const reached = new Set(components.filter(isPerRequest));
  if (reached.size === 0) return;
  const dependants = new Map<Component | undefined, Injection[]>();
  for (const injection of [...injections, ...enhancements(scan, providers)])
    if (injection.via !== "lookup" && !injection.isBroken) memoize(dependants, injection.to, () => []).push(injection);
  for (const followsDoubts of [false, true]) {
    for (const component of reached) {
      for (const injection of dependants.get(component) ?? []) {
        if (reached.has(injection.from) || (injection.assumption && !followsDoubts)) continue;
        injection.from.scopedBy = injection;
        reached.add(injection.from);
      }
    }
  }
}

/** A controller takes the scope of its guards, pipes and interceptors, and of the global ones that declare a scope. */
function enhancements(scan: Scan, providers: Provider[]): Injection[] {
  const enhancers = providers.filter(({ role }) => role === "enhancer");
  const global = enhancers.filter((each) => isGlobalEnhancer(each) && each.component.scope === "request");
  return providers.flatMap(({ component: from, role, module }) => {
    if (role !== "controller" || !from.class) return [];
    const own = declaredBy(scan, from.class).enhancers.flatMap(
      ({ value }) =>
        enhancers.find((each) => each.module === module && each.component.class === value)?.component ??
        module.providers.get(identityOf(value)) ??
        [],
    );
    return [...own, ...global.map(({ component }) => component)].map((to): Injection => {
      return { from, to, token: to.name, via: "depends-on", stage: "prepare", site: from.site };
    });
  });
}

export function isGlobalEnhancer({ role, token: { value } }: Provider): boolean {
  return role === "enhancer" && is(value, "external") && value.name.startsWith("APP_");
}

/** For each request-scoped or transient provider, the duties that only a singleton can perform. */
export function perRequestFacts(scan: Scan, providers: Provider[]): PerRequest[] {
  return providers.flatMap((provider) => {
    const { component, role } = provider;
    if (!hasScope(component)) return [];
    if (!isPerRequest(component)) return { component, duties: lookUpsOf(scan, providers, provider) };
    // NestJS calls the hooks of an enhancer that it builds for a controller, but nothing else finds such a class.
    const own = component.class ? dutiesAtStart(component.class) : [];
    const duties = [
      ...asGlobalEnhancer(scan, provider),
      ...lookUpsOf(scan, providers, provider),
      ...own.filter(({ kind }) => role === "provider" || role === "controller" || kind === "hook"),
    ];
    return { component, duties, growingField: growingFieldOf(component) };
  });
}

function hasScope(component: Component): boolean {
  return component.scope === "prototype" || isPerRequest(component);
}

function asGlobalEnhancer(scan: Scan, provider: Provider): Duty[] {
  const { component, token } = provider;
  if (!isGlobalEnhancer(provider) || component.scope !== "singleton") return [];
  const isRefused = scan.isAtLeast(FIRST_TO_REFUSE_ENHANCERS);
  // Those releases give an alias the scope that its class declares.
  if (component.kind === "alias" && isRefused !== false && component.scopedBy?.to?.scope !== "singleton") return [];
  const assumption =
    isRefused === undefined ? caveat("from-release", undefined, { release: FIRST_TO_REFUSE_ENHANCERS }) : undefined;
  return [
    { kind: "global-enhancer", name: nameOf(token.value), site: token.site, isFatal: isRefused !== false, assumption },
  ];
}

/** The calls of `get` that can find no other provider than this. `get` throws for a provider that has a scope. */
function lookUpsOf(scan: Scan, providers: Provider[], { key, module, component }: Provider): Duty[] {
  const asked = [
    ...(scan.start?.asked ?? []),
    ...scan.lookUps
      .filter(
        ({ provider, query }) => !isPerRequest(provider.component) && (!query.isStrict || query.module === module),
      )
      .map(({ query, site, assumption, provider: { component: asker } }) => {
        const later =
          asker.scope === "singleton" ? undefined : caveat("created-later", asker.site, { name: asker.name });
        return { value: query.token, site, doubt: assumption ?? asker.assumption ?? later };
      }),
  ].filter(({ value }) => scan.keyOf(value) === key);
  if (asked.length === 0 || providers.some((each) => each.key === key && !hasScope(each.component))) return [];
  const isRefused = component.scope === "singleton" ? scan.isAtLeast(KNOWN_TO_REFUSE_GET) : true;
  const release =
    isRefused === undefined ? caveat("from-release", undefined, { release: KNOWN_TO_REFUSE_GET }) : undefined;
  return asked.map(({ site, doubt }) => {
    const assumption = doubt ? { kind: doubt.kind, data: doubt.data, site: doubt.site } : release;
    return { kind: "look-up", name: "get", site, isFatal: isRefused !== false, assumption };
  });
}

/** A class that declares its scope, or injects the request itself, knows how long its fields last. */
function growingFieldOf(component: Component): Named | undefined {
  const { class: owner, scope, scopedBy } = component;
  if (!owner || scope !== "singleton" || !scopedBy?.to) return undefined;
  if (scopeChainOf(component).some(({ to }) => to && isDurable(to))) return undefined;
  const state = new ObjectState(owner);
  const { grows, reads } = state.useByMethods();
  const name = [...grows].find((field) => reads.has(field) || state.isPublic(field));
  return name === undefined ? undefined : { name, site: state.siteOf(name) };
}

/** A durable provider, and all that it spreads to, lasts as long as its tenant does. */
function isDurable({ class: owner }: Component): boolean {
  return (owner ? lineageOf(owner) : []).some(({ annotations }) =>
    annotations.some(
      (each) =>
        isNestAnnotation(each, "Injectable") && truthOf(propertyEntry(each.args[0]?.value, "durable")?.value) !== false,
    ),
  );
}

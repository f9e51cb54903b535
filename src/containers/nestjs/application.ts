import { memoize } from "../../base/memoize.js";
import type { Entry } from "../../interpreter/index.js";
import type { Component, MissingProvider, Request, Wiring } from "../../wiring/model.js";
import { withoutInternals } from "../kit/index.js";
import { ProviderCreation, type ResolvedPoint } from "./creation/creation.js";
import { isModuleRef } from "./creation/module-ref.js";
import { markUselessPlaceholders } from "./creation/placeholders.js";
import { FIRST_TO_PAIR_TRANSIENTS, isMarked, policyFacts, transientsInUse } from "./creation/policy.js";
import { findMissingProviders, unresolvedInLibrary } from "./missing/missing-providers.js";
import { lazyModulesOf } from "./modules/lazy-modules.js";
import { checkLostLists } from "./modules/lost-lists.js";
import { scanModules, type NestModule } from "./modules/modules.js";
import { findDuplicates } from "./objects/duplicates.js";
import { findUninjected } from "./objects/parameters.js";
import { perRequestFacts, spreadRequestScope } from "./objects/request-scope.js";
import { NEST_INTERNALS } from "./packages/installed-modules.js";
import { optionsOwners } from "./packages/package-wording.js";
import { caveat } from "./phrases.js";
import { checkEnhancerArguments } from "./providers/enhancers.js";
import { resolveInjectionPoint } from "./providers/injections.js";
import { ProviderLookup } from "./providers/lookup.js";
import { readProviders, type Provider } from "./providers/providers.js";
import { rulesFrom } from "./rules.js";
import { Scan } from "./scan.js";

/** The first module is the application's root. */
export function readStartedApplication(scan: Scan, modules: NestModule[]): Wiring {
  const { wiring, providers, lookup } = readApplication(scan, modules);
  const [root] = modules;
  if (!root) return wiring;
  const { missingProviders, unresolved } = findMissingProviders(scan, modules, { providers, lookup });
  const lazy = providers.flatMap((provider) => lazyModulesOf(scan.program, provider));
  const whole = {
    ...wiring,
    // A testing module lists a class again on purpose, to give it mocks.
    duplicates: scan.api.spec ? [] : findDuplicates(scan, modules, providers, lookup),
    missingProviders: [...missingProviders, ...lazy.flatMap((entry) => missingWhenLoaded(scan, root, modules, entry))],
    unresolved: [...wiring.unresolved, ...unresolved],
  };
  return withoutInternals(scan.program, whole, NEST_INTERNALS);
}

/** Only an application that is really started can be said to miss a provider. For `isKnown`, see `readApplication`. */
export function readUnstartedModules(
  scan: Scan,
  modules: NestModule[],
  isKnown: (module: NestModule) => boolean,
): Wiring {
  const { wiring } = readApplication(scan, modules, isKnown);
  const unresolved = [...wiring.unresolved, ...unresolvedInLibrary(scan, modules).unresolved];
  return withoutInternals(scan.program, { ...wiring, unresolved }, NEST_INTERNALS);
}

/** A lazy module joins the application's modules, and sees the global ones among them. */
function missingWhenLoaded(outer: Scan, root: NestModule, started: NestModule[], lazy: Entry): MissingProvider[] {
  const scan = new Scan(outer.context, outer.packages, outer.api);
  const { assumption = [], ...loaded } = lazy;
  const modules = scanModules(scan, [root.definition, loaded]);
  const known = new Set(started.map(({ type }) => type));
  const fresh = modules.filter(({ type }) => !known.has(type));
  const read = readApplication(scan, modules, (module) => !fresh.includes(module));
  const isFresh = ({ asker }: MissingProvider): boolean => fresh.some(({ node }) => node.name === asker?.module);
  const consequence = `\`LazyModuleLoader\` throws when it loads \`${fresh[0]?.node.name}\`.`;
  return findMissingProviders(scan, modules, read)
    .missingProviders.filter(isFresh)
    .map((missing) => ({ ...missing, when: "first-use", consequence, doubts: missing.doubts.concat(assumption) }));
}

/** `isKnown` tells the modules that were checked in another application. Of those, only what the others need is read. */
function readApplication(
  scan: Scan,
  modules: NestModule[],
  isKnown: (module: NestModule) => boolean = () => false,
): { wiring: Wiring; providers: Provider[]; lookup: ProviderLookup } {
  const { version, program } = scan;
  checkEnhancerArguments(scan, program.classes);
  const all = modules.flatMap((module) => readProviders(scan, module));
  const lookup = new ProviderLookup(modules);
  const fresh = new Set(modules.filter((module) => !isKnown(module)));
  const resolved = resolveFrom(
    scan,
    lookup,
    all,
    all.filter(({ module }) => fresh.has(module)),
  );
  const providers = all.filter((provider) => resolved.has(provider));
  const provided = providers.map(({ component }) => component);
  const marked = new Set(provided.filter(isMarked));
  new ProviderCreation(scan, lookup, new Map(providers.map((each) => [each, resolved.get(each)!]))).observeAll();
  for (const module of fresh) checkLostLists(scan, module, providers);
  spreadRequestScope(scan, providers);
  markUselessPlaceholders(provided, marked, version);
  const components = modules.map(({ node }) => node).concat(provided);
  const orders = new Map(providers.map(({ component, module }) => [component, module.order]));
  const ruleFacts = {
    policy: policyFacts({ version, transientsRecurse: transientsRecurse(scan, provided), orders }),
    optionsOwners: optionsOwners(scan, modules),
  };
  const wiring = {
    components,
    requests: requestsFor(components, version),
    undefinedTokens: scan.undefinedTokens,
    missingProviders: [],
    perRequest: perRequestFacts(scan, providers),
    uninjected: findUninjected(scan, modules, providers),
    unresolved: scan.unresolved,
    ruleFacts,
    ...rulesFrom(ruleFacts),
  };
  return { wiring, providers, lookup };
}

/** Where the exact version is not known, the deferred injections among transient providers get an assumption. */
function transientsRecurse(scan: Scan, components: Component[]): boolean {
  const isMended = scan.isAtLeast(FIRST_TO_PAIR_TRANSIENTS);
  const doubted = isMended === undefined ? components.flatMap(({ injections }) => injections) : [];
  for (const injection of doubted) {
    if (injection.from.scope === "prototype" && injection.to?.scope === "prototype" && isMarked(injection.to))
      injection.assumption ??= caveat("before-release", undefined, { release: FIRST_TO_PAIR_TRANSIENTS });
  }
  return scan.version >= 11 && !isMended;
}

/** Resolves the injections of some providers, and of all that they lead to. */
function resolveFrom(
  scan: Scan,
  lookup: ProviderLookup,
  all: Provider[],
  first: Provider[],
): Map<Provider, ResolvedPoint[]> {
  const resolve = (provider: Provider): ResolvedPoint[] =>
    provider.points.map((point) => ({ point, injections: resolveInjectionPoint(scan, lookup, provider, point) }));
  const resolved = new Map(first.map((provider) => [provider, resolve(provider)]));
  if (first.length === all.length) return resolved;
  const byComponent = new Map<Component | undefined, Provider>(all.map((provider) => [provider.component, provider]));
  for (const { component, points } of resolved.keys()) {
    // With `ModuleRef`, a provider can ask for any other.
    const needed = points.some(isModuleRef) ? all : component.injections.map(({ to }) => byComponent.get(to));
    for (const provider of needed) if (provider) memoize(resolved, provider, () => resolve(provider));
  }
  return resolved;
}

/** Everything is created at start-up, but for what is made per request and, from version 11, a transient that nothing injects. */
function requestsFor(components: Component[], version: number): Request[] {
  const inUse = transientsInUse(components);
  const isUnused = (component: Component): boolean =>
    version >= 11 && component.scope === "prototype" && !inUse.has(component);
  return components.map((component) =>
    isUnused(component)
      ? {
          component,
          when: "first-use",
          assumption: caveat("unused-transient", undefined, { name: component.name }),
        }
      : { component, when: component.scope === "request" ? "first-use" : "start" },
  );
}

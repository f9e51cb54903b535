import { dirname } from "node:path";
import { groupBy, uniqueBy } from "../../../base/collections.js";
import { siteKey, type Site } from "../../../base/site.js";
import { is, propertyEntry, type ClassValue } from "../../../interpreter/index.js";
import type { Component, Injection } from "../../../wiring/model.js";
import { isPerRequest } from "../../../wiring/scopes.js";
import type { Duplicate, Repair } from "../../../wiring/wrong-objects.js";
import { HolderReader, injectionsByTarget, Shapes, unreadHolder } from "../../kit/index.js";
import { addition, allOf, moduleItem, removal, tokenItem } from "../missing/list-edits.js";
import type { NestModule } from "../modules/modules.js";
import type { ProviderLookup } from "../providers/lookup.js";
import type { Provider } from "../providers/providers.js";
import type { Scan } from "../scan.js";
import { dutiesOfEachInstance, INIT_HOOKS } from "./duties.js";
import { packageDuplicates } from "./package-duplicates.js";
import { isGlobalEnhancer } from "./request-scope.js";

/** The methods that NestJS calls on a guard, an interceptor, a pipe and a filter. */
const ENHANCER_METHODS = ["canActivate", "intercept", "transform", "catch"];

/** NestJS builds a class once for each module that lists it, and once more for each `useClass`. */
export function findDuplicates(
  scan: Scan,
  modules: NestModule[],
  providers: Provider[],
  lookup: ProviderLookup,
): Duplicate[] {
  const injections = injectionsByTarget(providers.map(({ component }) => component));
  const sources = new Map(
    providers.map(({ component, factory, definition }) => [
      component,
      factory ?? propertyEntry(definition?.value, "useValue")?.value,
    ]),
  );
  const shapes = new Shapes((component) => sources.get(component));
  const listed = providers.filter(
    (provider) => (provider.role === "provider" || isGlobalEnhancer(provider)) && isSureSingleton(provider.component),
  );
  const own = [...groupBy(listed, ({ component }) => component.class)].flatMap(([owner, all]) => {
    const distinct = scan.mergesEqualModules ? uniqueBy(all, listingKey) : all;
    if (!owner || distinct.length < 2 || distinct.every(isGlobalEnhancer)) return [];
    return [...groupBy(distinct, ({ component }) => shapes.of(component)).values()].flatMap((alike) =>
      alike.length > 1 ? duplicateOf(owner, homeFirst(owner, alike), injections, lookup) : [],
    );
  });
  return [...own, ...packageDuplicates(scan, modules, providers, injections)];
}

function isSureSingleton(component: Component): boolean {
  return component.scope === "singleton" && !isPerRequest(component) && !component.assumption;
}

/** The same for one listing in each registration of a dynamic module. */
function listingKey({ module, token, key }: Provider): unknown {
  return is(module.definition.value, "object") ? `${siteKey(token.site)} ${key}` : token;
}

function duplicateOf(
  owner: ClassValue,
  providers: Provider[],
  injections: Map<Component, Injection[]>,
  lookup: ProviderLookup,
): Duplicate[] {
  const reader = new HolderReader(owner, INIT_HOOKS);
  const duties = dutiesOfEachInstance(owner);
  const injectionsOf = ({ component }: Pick<Provider, "component">): Injection[] => injections.get(component) ?? [];
  if (duties.length === 0 && !reader.isWrittenThrough(providers.flatMap(injectionsOf))) return [];
  const [home, ...others] = providers as [Provider, ...Provider[]];
  const isModuleAgain = others.every(({ module }) => module !== home.module && module.type === home.module.type);
  const isSecondToken = others.every(({ key }) => key !== home.key);
  const listings = providers.map(({ component, module, token, role }) => ({
    component,
    home: isSecondToken && !isModuleAgain ? (component.token ?? component.name) : module.node.name,
    site: isModuleAgain ? module.definition.site : token.site,
    holders:
      role === "enhancer"
        ? [reader.readAs(asEnhancer(component, token.site), ENHANCER_METHODS)]
        : injectionsOf({ component }).map((each) => (duties.length > 0 ? unreadHolder(each) : reader.read(each))),
  }));
  const cause = isModuleAgain ? "module-again" : isSecondToken ? "second-token" : "listed";
  const repair =
    isModuleAgain || !isEvidentHome(owner, home, others) ? undefined : repairOf(home, others, injections, lookup);
  return [{ name: owner.name, cause, listings, duties, remedy: "useExisting", repair }];
}

/** NestJS itself holds a global enhancer, which therefore stands as its own holder. */
function asEnhancer(from: Component, site: Site): Injection {
  return { from, token: from.name, via: "depends-on", stage: "prepare", site };
}

/** How well a listing suits as the only one: under the class's own token, exported, and beside the class's file. */
function rankAsHome({ site }: ClassValue, { component, module, key }: Provider): number {
  const folder = `${dirname(module.node.site.file)}/`;
  const nearness = module.node.site.file === site.file ? 999 : site.file.startsWith(folder) ? folder.length : 0;
  return (component.token === undefined ? 2000 : 0) + (module.exports.has(key) ? 1000 : 0) + Math.min(nearness, 999);
}

function homeFirst(owner: ClassValue, providers: Provider[]): Provider[] {
  return providers.toSorted((a, b) => rankAsHome(owner, b) - rankAsHome(owner, a));
}

function isEvidentHome(owner: ClassValue, home: Provider, [next]: Provider[]): boolean {
  return home.component.token === undefined && rankAsHome(owner, home) > rankAsHome(owner, next!);
}

/** Each further listing gives way to an import of the home module, or to an alias. */
function repairOf(
  home: Provider,
  others: Provider[],
  injections: Map<Component, Injection[]>,
  lookup: ProviderLookup,
): Repair[] | undefined {
  const repairs: Repair[] = [];
  let isExported = home.module.exports.has(home.key);
  for (const { module, key, token, definition, component } of others) {
    const useClass = propertyEntry(definition?.value, "useClass");
    if (useClass && key !== home.key)
      repairs.push({ action: "alias", site: useClass.site, name: component.token!, key: "useExisting" });
    else if (module.exports.has(key) || !is(module.definition.value, "class")) return undefined;
    else repairs.push(removal(module, "providers", component.name, (definition ?? token).site));
    if (module === home.module || (key === home.key && !injections.has(component))) continue;
    const isInSight = lookup.visibleFrom(module).includes(home.module);
    const item = is(home.module.definition.value, "class") ? moduleItem({ module: home.module }, module) : undefined;
    if (!isInSight && (!item || item.closesRing)) return undefined;
    const edits = allOf(
      ...(isInSight ? [] : [addition(module, "imports", item)]),
      ...(isExported ? [] : [addition(home.module, "exports", tokenItem(home.token))]),
    );
    if (!edits) return undefined;
    repairs.push(...edits);
    isExported = true;
  }
  return repairs;
}

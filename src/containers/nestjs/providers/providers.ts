import type { Assumption } from "../../../base/caveat.js";
import { isInstalled } from "../../../base/installed-paths.js";
import {
  alternativesOf,
  entryUnder,
  identityOf,
  intendedValue,
  is,
  isUnreadable,
  nameOf,
  propertyEntry,
  type Entry,
  type ExternalValue,
  type Value,
} from "../../../interpreter/index.js";
import { classComponent, INERT } from "../../kit/index.js";
import type { Component } from "../../../wiring/model.js";
import { claimOptionsFactory } from "../packages/installed-modules.js";
import { declaredBy, scopeOf } from "./declared.js";
import { middlewareOf } from "./enhancers.js";
import { factoryInjectionPoints, type InjectionPoint } from "./injection-points.js";
import { listOf, type NestModule } from "../modules/modules.js";
import { modelledPoints } from "../packages/package-classes.js";
import { caveat } from "../phrases.js";
import type { Scan } from "../scan.js";
import { reExportsOf } from "../modules/visibility.js";

export interface Provider {
  component: Component;
  module: NestModule;
  /** The identity of its token. */
  key: string;
  /** The provider's token, and where the token is written. */
  token: Entry;
  /** Only a provider can be injected. An enhancer is a guard, an interceptor, a pipe or a filter. */
  role: "provider" | "controller" | "module" | "enhancer" | "middleware";
  points: InjectionPoint[];
  /** The function given as `useFactory`. */
  factory?: Value;
  /** The object with `provide`, if the provider is listed in that form. */
  definition?: Entry;
}

/** Reads all that a module creates, in NestJS's order, and fills in what it provides and exports. */
export function readProviders(scan: Scan, module: NestModule): Provider[] {
  const providers = new Map<string, Provider>();
  const shadowed: Provider[] = [];
  const entries = listOf(module, "providers");
  for (const provider of entries.flatMap((entry) => asOverridden(scan, module, readProvider(scan, module, entry)))) {
    const earlier = providers.get(provider.key);
    // A later provider replaces an earlier one, unless it is there only under a condition.
    if (earlier && provider.component.assumption && provider.component.assumption !== module.node.assumption) {
      earlier.component.assumption ??= provider.component.assumption;
      shadowed.push(earlier);
      scan.fallbacks.set(provider.component, [earlier.component, ...(scan.fallbacks.get(earlier.component) ?? [])]);
    }
    providers.set(provider.key, provider);
  }
  if (module.broughtBy) for (const provider of providers.values()) claimOptionsFactory(provider);
  module.mayBeReplaced = replaceableTokens(scan, entries);
  for (const [key, { component, token }] of providers) {
    module.providers.set(key, component);
    module.tokens.set(key, token);
  }
  readExports(scan, module);
  const passedOn = new Set<Component | undefined>(reExportsOf(module).map(({ node }) => node));
  for (const injection of module.node.injections) if (passedOn.has(injection.to)) injection.isReexported = true;
  const controllers = listOf(module, "controllers").flatMap((entry) =>
    inRole("controller", classProvider(scan, module, entry, "controllers")),
  );
  const listed = [...providers.values(), ...shadowed, ...controllers];
  return [...listed, ...unlistedClasses(scan, module, listed)];
}

/** A spec's `overrideProvider` replaces a provider in every module that has it. */
function asOverridden(scan: Scan, module: NestModule, providers: Provider[]): Provider[] {
  const overrides = scan.start?.testing?.overrides;
  if (!overrides) return providers;
  return providers.flatMap((provider) => {
    const override = overrides.providerFor(provider.key);
    return override ? readProvider(scan, module, override) : provider;
  });
}

/** Only a token that is there to be swapped, one given by `provide`, is doubted for an entry that could not be read. */
function replaceableTokens(scan: Scan, entries: Entry[]): Map<string, Assumption> | undefined {
  const last = entries.findLastIndex(({ value }) => isUnreadable(value));
  if (last < 0) return undefined;
  const assumption = caveat("unread-provider", entries[last]?.site);
  const tokens = entries.slice(0, last).flatMap(({ value }) => propertyEntry(value, "provide") ?? []);
  return new Map(tokens.map(({ value }) => [scan.keyOf(value), assumption]));
}

/** The module's own class, its guards, pipes, interceptors and filters, and its middleware: created, but not injectable. */
function unlistedClasses(scan: Scan, module: NestModule, listed: Provider[]): Provider[] {
  const own = is(module.type, "class") ? [module.type] : [];
  const asking = own
    .filter((owner) => declaredBy(scan, owner).points.length > 0)
    .map((value) => ({ value, site: value.site }));
  const mayAsk = ({ value, site }: Entry): boolean =>
    is(scan.program.installed.actual(value, site), "class") || modelledPoints(scan, value, site).length > 0;
  const create = (role: Provider["role"], entries: Entry[]): Provider[] =>
    surestOfEach(entries)
      .filter(({ value }) => module.providers.get(identityOf(value))?.class !== value)
      .flatMap((entry) => inRole(role, classProvider(scan, module, entry, "providers")));
  return [
    ...create("module", asking),
    ...create("enhancer", listed.flatMap((each) => enhancersFor(scan, each)).filter(mayAsk)),
    ...create(
      "middleware",
      own.flatMap((owner) => middlewareOf(scan.program, owner)),
    ),
  ];
}

function inRole(role: Provider["role"], providers: Provider[]): Provider[] {
  for (const provider of providers) provider.role = role;
  return providers;
}

/** One entry for each value, preferring an entry without an assumption. */
function surestOfEach(entries: Entry[]): Entry[] {
  const byValue = new Map<Value, Entry>();
  for (const entry of entries) if (!byValue.has(entry.value) || !entry.assumption) byValue.set(entry.value, entry);
  return [...byValue.values()];
}

function enhancersFor(
  scan: Scan,
  { component: { class: owner, assumption, site }, role, definition }: Provider,
): Entry[] {
  // NestJS never looks for the enhancers of an `APP_GUARD` or the like.
  const enhancers = owner && role !== "enhancer" ? declaredBy(scan, owner).enhancers : [];
  if (enhancers.length === 0) return enhancers;
  const release = scan.version < 12 ? "11.2.8" : "12.2.0";
  const areCreated = !definition || scan.isAtLeast(release);
  if (areCreated === false) return [];
  const doubt = assumption ?? (areCreated ? undefined : caveat("enhancer-of-use-class", site, { release }));
  const built = enhancers.flatMap((entry) => scan.start?.testing?.overrides.enhancersFor(entry) ?? entry);
  return built.map((entry) => entryUnder(entry, doubt));
}

function definedIn(scan: Scan, module: NestModule, entry: Entry, place: string, aliases?: string[]): Value {
  if (!is(entry.value, "unloaded")) return entry.value;
  const owner = module.node.name;
  return scan.defined(entry, {
    owner,
    aliases,
    assumption: module.node.assumption,
    consequence: `NestJS finds undefined in the \`${place}\` of \`${owner}\` and refuses to start.`,
    suggestion: place === "exports" ? `Export it as \`forwardRef(() => ${nameOf(entry.value)})\`.` : undefined,
  });
}

function readExports(scan: Scan, module: NestModule): void {
  for (const entry of listOf(module, "exports")) {
    const value = definedIn(scan, module, scan.forwarded(entry) ?? entry, "exports");
    const token = intendedValue((propertyEntry(value, "provide") ?? propertyEntry(value, "module"))?.value ?? value);
    for (const option of alternativesOf({ ...entry, value: token }))
      module.exports.add(scan.keyOf(importedClassOf(module, option.value) ?? option.value));
  }
}

/** Exporting `Some.forFeature(…)` exports each import of the class `Some`, whatever its arguments. */
function importedClassOf({ imports }: NestModule, exported: Value): Value {
  if (!is(exported, "external") || !exported.args) return undefined;
  const nameOfCall = ({ package: from, name }: ExternalValue): string => `${from}#${name.replace(/\.\w+\(\)$/, "")}`;
  return imports.find(({ call }) => call && nameOfCall(call) === nameOfCall(exported))?.type;
}

function providerOf(
  scan: Scan,
  module: NestModule,
  token: Entry,
  component: Component,
  points: InjectionPoint[],
  factory?: Value,
): Provider {
  return { component, module, key: scan.keyOf(token.value), token, role: "provider", points, factory };
}

function classProvider(scan: Scan, module: NestModule, entry: Entry, place: string, provide?: Entry): Provider[] {
  const token = provide?.value;
  const aliases = token === undefined ? undefined : [nameOf(token)];
  const written = definedIn(scan, module, entry, place, aliases);
  const actual = scan.program.installed.actual(written, entry.site);
  const owner = is(actual, "class") ? actual : written;
  const assumption = entry.assumption ?? module.node.assumption;
  const listed = provide ?? { value: owner, site: entry.site };
  if (is(owner, "class")) {
    const name = token === undefined || token === owner ? undefined : nameOf(token);
    const { scope, points } = declaredBy(scan, owner);
    const component = classComponent(owner, { module: module.node.name, assumption, token: name, scope });
    if (isInstalled(owner.site.file) && !isInstalled(entry.site.file))
      Object.assign(component, { name: name ?? owner.name, registeredAt: entry.site });
    return [providerOf(scan, module, listed, component, modelledPoints(scan, owner, owner.site).concat(points))];
  }
  const isOfPackage = is(owner, "external") && !isUnreadable(owner);
  // A spec may give a mock function as the class, which asks for nothing.
  if (!isOfPackage && (owner !== INERT || token === undefined))
    scan.notFollowed(entry.site, `This entry of \`${module.node.name}\`'s \`${place}\``, owner);
  if (!isOfPackage && token === undefined) return [];
  const component: Component = {
    name: nameOf(token ?? owner),
    kind: "value",
    scope: "singleton",
    site: entry.site,
    injections: [],
    module: module.node.name,
    assumption,
  };
  return [providerOf(scan, module, listed, component, modelledPoints(scan, owner, entry.site))];
}

function readProvider(scan: Scan, module: NestModule, entry: Entry): Provider[] {
  const definition = definedIn(scan, module, entry, "providers");
  const provide = propertyEntry(definition, "provide");
  if (!provide) {
    const unseen = is(definition, "object") ? definition.rest : undefined;
    return classProvider(scan, module, { ...entry, value: unseen ?? definition }, "providers");
  }
  return alternativesOf({ ...entry, value: definedIn(scan, module, provide, "providers") }).flatMap(
    ({ value: token, assumption }) => {
      const providers = customProvider(
        scan,
        module,
        { value: definition, site: entry.site, assumption },
        { value: token, site: provide.site },
      );
      const scope = scopeOf(propertyEntry(definition, "scope")?.value);
      for (const provider of providers) {
        provider.definition = { value: definition, site: entry.site };
        provider.component.scope = scope ?? provider.component.scope;
        // NestJS gives each APP_GUARD and the like a token of its own.
        if (is(token, "external") && /^APP_/.test(token.name))
          Object.assign(provider, { key: provider.key + identityOf(definition), role: "enhancer" });
      }
      return providers;
    },
  );
}

function customProvider(scan: Scan, module: NestModule, entry: Entry, token: Entry): Provider[] {
  const property = (key: string): Entry | undefined => {
    const found = propertyEntry(entry.value, key);
    return found?.value === undefined ? undefined : found;
  };
  const useClass = property("useClass");
  if (useClass) {
    const options = alternativesOf({ ...useClass, assumption: entry.assumption }).filter(
      ({ value }) => value !== undefined,
    );
    return options.flatMap((option) => classProvider(scan, module, option, "providers", token));
  }
  const [useExisting, useValue] = [property("useExisting"), property("useValue")];
  const kind = property("useFactory") ? "factory" : useExisting ? "alias" : "value";
  const name = nameOf(token.value);
  const assumption = entry.assumption ?? module.node.assumption;
  if (useValue) {
    const consequence = `NestJS starts, and silently injects undefined wherever \`${name}\` is asked for.`;
    scan.defined(useValue, { owner: module.node.name, aliases: [name], consequence, isFatal: false, assumption });
  }
  const component: Component = {
    name,
    kind,
    scope: "singleton",
    module: module.node.name,
    site: entry.site,
    injections: [],
    assumption,
  };
  const points =
    kind === "factory"
      ? factoryInjectionPoints(entry.value)
      : useExisting
        ? [{ ...useExisting, via: "alias" as const }]
        : [];
  return [providerOf(scan, module, token, component, points, property("useFactory")?.value)];
}

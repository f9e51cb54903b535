import {
  identityOf,
  intendedValue,
  is,
  isCompound,
  isUnreadable,
  nestedEntries,
  optionsOf,
  propertyEntry,
  type Entry,
  type ExternalValue,
  type Value,
} from "../../../interpreter/index.js";
import { providersOf as providerFactsOf } from "../../../packages/models.js";
import type { ModuleFact, ProviderFact } from "../../../packages/schema.js";
import { entriesAtPath, modelledToken } from "../../kit/index.js";
import type { Injector } from "../injectors/injector.js";
import { classesIn, decoratorOf, INJECTABLES, injectionTokens, meaningsOf } from "../metadata.js";
import { classProvider, type Provider, type Recipe } from "../injectors/providers.js";
import type { Records } from "../injectors/records.js";

/** What a package's module can add to. */
interface Target {
  injector: Injector;
  /** What is created along with the injector. */
  eager: Entry[];
  addProviders(list: Entry): void;
}

/** A package's module, or the call of one of its functions, in a list of providers or imports. */
export interface PackageEntry extends Entry {
  value: ExternalValue;
  args: Entry[];
}

/** Adds what a package's module provides, by its model or else by what it is handed. */
export function addPackageModule(records: Records, target: Target, entry: PackageEntry): void {
  const { package: from, name } = entry.value;
  const fact = records.packages.models.module(from, name);
  if (!fact?.isComplete) noteUnknownProviders(records, target.injector, entry);
  if (fact) addModelled(records, target, entry, fact);
  else addOptions(records, target, entry);
}

function addModelled(records: Records, target: Target, entry: PackageEntry, fact: ModuleFact): void {
  const at = (paths: string[] = []): Entry[] => paths.flatMap((path) => entriesAtPath(entry.args, path));
  for (const provided of providerFactsOf(fact)) {
    if (typeof provided.token !== "string") continue;
    const token = modelledToken(entry.value.package, provided.token);
    for (const provider of providersFor(records, entry, token, provided))
      target.injector.add({ ...provider, isMulti: provided.isMulti });
    if (provided.isCreatedAtStart) target.eager.push({ ...entry, value: token });
  }
  for (const given of at(fact.providersAt)) {
    if (is(given.value, "unknown")) records.notFollowed(given.site, `An option of \`${fact.names[0]}\``, given.value);
    else if (!is(given.value, "function") && !is(given.value, "class")) target.addProviders(given);
  }
  for (const created of at(fact.createsAt).flatMap((list) => classesIn(records.program, list))) {
    target.injector.add(classProvider(created.value, created.assumption));
    target.eager.push(created);
  }
}

/** The user's class or factory for a token, if the call is handed either, or else the package's own. */
function providersFor(records: Records, entry: PackageEntry, token: Value, fact: ProviderFact): Provider[] {
  const from = entry.value.package;
  const given = [...new Set([fact.useClass, fact.useFactory])]
    .flatMap((path) => (path ? entriesAtPath(entry.args, path) : []))
    .flatMap((each) => meaningsOf(records.program, each))
    .flatMap(({ value, site, assumption }) => recipeOf(value).map((recipe) => ({ token, recipe, site, assumption })));
  if (given.length > 0) return given;
  const listed = (fact.needs ?? []).flatMap((need) => (typeof need === "string" ? modelledToken(from, need) : []));
  const options = fact.waitsForOptions ? entry.args.map(({ value }) => intendedValue(value)) : [];
  const tokens = options.filter((value) => isCompound(value) && injectionTokens.has(value));
  return [records.packages.provider(from, token, entry, entry.args, [...listed, ...tokens])];
}

function recipeOf(value: Value): Recipe[] {
  if (is(value, "class")) return [{ kind: "class", owner: value }];
  return is(value, "function") ? [{ kind: "factory", factory: value, deps: [] }] : [];
}

/** A provider among a package's options, as in `forRoot({ loader: { provide, useClass } })`, is there to be listed. */
function addOptions(records: Records, target: Target, { value: made, args }: PackageEntry): void {
  const isProvider = ({ value }: Entry): boolean => !!propertyEntry(value, "provide");
  const options = nestedEntries(args, (each) => !isProvider(each) && !is(each.value, "external"));
  for (const option of options.filter(isProvider)) target.addProviders(option);
  if (records.packages.models.of(made.package)) return;
  // So is a service that is the value of an option, as in `forRoot({ loader: Loader })`.
  for (const { value } of options.filter((each) => !isProvider(each)))
    for (const { value: service, assumption } of is(value, "object") ? value.properties.values() : [])
      if (is(service, "class") && decoratorOf(service, ...INJECTABLES))
        target.injector.supply(made.package, classProvider(service, assumption));
}

/** A module that no model describes in full may provide its package's tokens, and whatever it is handed. */
function noteUnknownProviders(records: Records, { unknowns }: Injector, { value: made, args }: PackageEntry): void {
  unknowns.packages.add(made.package);
  // Any package may call another's `provide…` function, but Angular's own and the modelled ones were seen not to.
  unknowns.ofAnyPackage ||= !made.package.startsWith("@angular/") && !records.packages.models.of(made.package);
  const handed = [...args];
  for (let callee = made.parent; callee; callee = callee.parent) handed.push(...(callee.args ?? []));
  const parts = new Set(handed.map(({ value }) => intendedValue(value)));
  const isAngulars = made.package.startsWith("@angular/");
  // A function that is itself an argument may give providers, as in `flatMap(features, providersOf)`.
  unknowns.ofAnyToken ||= !isAngulars && [...parts].some((part) => is(part, "function") || mayBeProviders(part));
  for (const part of parts) {
    if (isCompound(part)) unknowns.tokens.add(identityOf(part));
    unknowns.ofAnyToken ||= is(part, "namespace") || !!decoratorOf(part, "NgModule");
    for (const [key, { value }] of is(part, "object") ? part.properties : [])
      unknowns.ofAnyToken ||= NAMES_PROVIDERS.test(key) && mayBeProviders(value);
    for (const inner of partsOf(part)) parts.add(intendedValue(inner));
  }
}

/** An option that cannot be evaluated is taken for a setting, such as a URL, unless it has a name like these. */
const NAMES_PROVIDERS = /provid|import|module|service|plugin|feature|effect|state|class|token$/i;

function mayBeProviders(value: Value): boolean {
  return optionsOf(value)
    .flatMap((option) => (is(option, "array") ? option.entries.map((entry) => entry.value) : [option]))
    .some(isUnreadable);
}

function partsOf(value: Value): Value[] {
  if (is(value, "either")) return value.options;
  const listed = is(value, "array") ? value.entries : is(value, "external") ? value.args : undefined;
  return [...(is(value, "object") ? value.properties.values() : (listed ?? []))].map((entry) => entry.value);
}

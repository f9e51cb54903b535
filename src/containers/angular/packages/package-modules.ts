import {
  intendedValue,
  is,
  nestedEntries,
  propertyEntry,
  type Entry,
  type ExternalValue,
  type Value,
} from "../../../interpreter/index.js";
import type { Doubt } from "../../../wiring/doubt.js";
import {
  argumentsOf,
  doubtAt,
  holdsUnread,
  modelledModule,
  packageDoubt,
  type ModelledModule,
  type ModelUser,
  type PackageHabits,
  type PackageToken,
} from "../../kit/index.js";
import type { Injector } from "../injectors/injector.js";
import { classProvider, type Provider, type Recipe } from "../injectors/providers.js";
import type { Records } from "../injectors/records.js";
import { classesIn, decoratorOf, definitionOf, INJECTABLES, isOwnToken, meaningsOf } from "../metadata.js";

const ANGULAR: ModelUser = {
  title: "Angular",
  refusedKeys: ["isGlobal", "isGlobalByDefault", "isPrivate", "isOptions", "requiresNeeds"],
};

/** The injector and the lists that a package's module can add to. */
interface ModuleTarget {
  injector: Injector;
  /** The tokens that are created along with the injector. */
  eager: Entry[];
  addProviders(list: Entry): void;
}

/** A package's module, or the call of one of its functions, in a list of providers or imports. */
interface PackageEntry extends Entry {
  value: ExternalValue;
  args: Entry[];
}

/** Adds what a package's module provides, by its model or else by what it is handed. */
export function addPackageModule(records: Records, target: ModuleTarget, entry: PackageEntry): void {
  const { models } = records.packages;
  const module = modelledModule(
    records.program,
    models,
    { ...entry, value: { ...entry.value, args: entry.args } },
    ANGULAR,
  );
  if (!module?.isComplete) target.injector.doubts.push(...doubtsAbout(records, entry));
  if (module) addModelled(records, target, entry, module);
  else addOptions(records, target, entry);
}

function addModelled(records: Records, target: ModuleTarget, entry: PackageEntry, module: ModelledModule): void {
  for (const provided of module.provided) {
    for (const provider of providersFor(records, entry, provided))
      target.injector.add({ ...provider, isMulti: provided.isMulti });
    if (provided.isCreatedAtStart) target.eager.push({ ...entry, value: provided.token });
  }
  const what = `An option of \`${entry.value.name.replace(/\(\)$/, "")}\``;
  for (const given of module.handedProviders) {
    if (is(given.value, "unknown")) records.notFollowed(given.site, what, given.value);
    else if (!is(given.value, "function") && !is(given.value, "class")) target.addProviders(given);
  }
  for (const created of module.created.flatMap((list) => classesIn(records.program, list))) {
    target.injector.add(classProvider(created.value, created.assumption));
    target.eager.push(created);
  }
}

/** The user's class or factory for a token, if the call is handed either, or else the package's own. */
function providersFor(
  records: Records,
  entry: PackageEntry,
  { token, given, needs, options }: PackageToken,
): Provider[] {
  const own = given
    .flatMap((each) => meaningsOf(records.program, each))
    .flatMap(({ value, site, assumption }) => recipeOf(value).map((recipe) => ({ token, recipe, site, assumption })));
  if (own.length > 0) return own;
  const tokens = (options ? entry.args : []).map(({ value }) => intendedValue(value)).filter(definitionOf);
  return [records.packages.provider(entry.value.package, token, entry, entry.args, [...needs, ...tokens])];
}

function recipeOf(value: Value): Recipe[] {
  if (is(value, "class")) return [{ kind: "class", owner: value }];
  return is(value, "function") ? [{ kind: "factory", factory: value, deps: [] }] : [];
}

/** A provider among a package's options, as in `forRoot({ loader: { provide, useClass } })`, is there to be listed. */
function addOptions(records: Records, target: ModuleTarget, { value: made, args }: PackageEntry): void {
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
function doubtsAbout(records: Records, { value: made, site }: PackageEntry): Doubt[] {
  const { package: from, name } = made;
  const isAngulars = from.startsWith("@angular/");
  const doubt = packageDoubt({ package: from, name, site, args: () => argumentsOf(made) }, habitsOf(records, from));
  // A function that is itself an argument may give providers, as in `flatMap(features, providersOf)`.
  const unread = isAngulars ? [] : argumentsOf(made).filter(({ value }) => is(value, "function") || holdsUnread(value));
  return [doubt, ...unread.map((each) => doubtAt("unread-entry", each.site))];
}

/** How the package `from`, or by default any package that was read, takes wiring. */
export function habitsOf({ program, packages: { models } }: Records, from = ""): PackageHabits {
  // Any package may call another's `provide…` function, but Angular's own and the modelled ones were seen not to.
  const passesOn = !from.startsWith("@angular/") && !models.prevails(from);
  return {
    models,
    program,
    isObject: () => true,
    broughtBy: (owner) => (decoratorOf(owner, "NgModule") ? undefined : []),
    mayPassOn: () => passesOn,
    mayKnow: (token) => passesOn && !isOwnToken(token),
  };
}

import { CONVENTIONS } from "../../../base/conventions.js";
import type { Site } from "../../../base/site.js";
import {
  arrayOf,
  flattenedEntries,
  identityOf,
  is,
  listedEntries,
  native,
  objectOf,
  propertyEntry,
  truthOf,
  unknown,
  type Entry,
  type ExternalValue,
  type Value,
} from "../../../interpreter/index.js";
import { providersOf } from "../../../packages/models.js";
import type { ModuleFact } from "../../../packages/schema.js";
import type { Component } from "../../../wiring/model.js";
import { entriesAtPath, modelledModule, type ModelledModule, type ModelUser } from "../../kit/index.js";
import { importsOfOptions } from "../modules/async-options.js";
import type { NestModule } from "../modules/modules.js";
import type { Scan } from "../scan.js";

const NEST: ModelUser = {
  title: "NestJS",
  refusedKeys: ["isMulti", "requests", "isProvidedInRoot", "requires", "needsProvider"],
};

/** A module, with what is known of it if it is a package's. */
export interface PackageModule extends NestModule {
  /** Undefined if no model describes it. */
  supply?: ModelledModule;
  /** The identity of the token of each options factory, by the object that describes the factory. */
  optionsKeys?: Map<Value, string>;
}

/**
 * A package's module is not read, but what the user hands to it is: by NestJS's convention,
 * `forRootAsync({ imports, inject, useFactory })` becomes a module with those imports and that factory.
 * The package's model, if it has one, adds what the module provides.
 */
export function externalModule(module: PackageModule, call: ExternalValue, site: Site, scan: Scan): void {
  const { packages } = scan;
  const fact = packages.module(call.package, call.name);
  const supply = modelledModule(scan.program, packages, { value: call, site }, NEST);
  const given = givenTokens(call, fact);
  const options = [...new Map([...optionsGivenTo(call), ...given.keys()].map((each) => [each.value, each])).values()];
  const all = (key: string): Entry[] => options.flatMap(({ value }) => listedEntries(propertyEntry(value, key)));
  const tokens = new Map([...given].map(([{ value }, token]) => [value, token]));
  const factories = options.flatMap((option) => optionsFactory(scan, option, call, tokens.get(option.value)) ?? []);
  const handed = supply ? providersHandedTo(supply) : [];
  const providers = [...factories.flatMap((each) => each.providers), ...all("extraProviders"), ...all("providers")];
  module.call = call;
  module.type = classOf(call);
  module.node.name = call.name || call.package;
  // Only a factory of options can miss what an unread import would give.
  const imports = options.flatMap(({ value }) =>
    factories.some(({ option }) => option.value === value)
      ? importsOfOptions(value, site)
      : listedEntries(propertyEntry(value, "imports")),
  );
  const lists = {
    imports: arrayOf(imports),
    providers: arrayOf([...providers, ...handed]),
    exports: arrayOf(factories.map(tokenEntry)),
  };
  module.metadata = [objectOf(lists, site)];
  module.optionsKeys = new Map(factories.map(({ option, token }) => [option.value, identityOf(token)]));
  module.isGlobal = supply?.isGlobal ?? isGlobalByConvention(call, options);
  const setLater = call.written?.get("global");
  if (setLater) module.isGlobal ||= truthOf(setLater.value) !== false;
  module.supply = supply;
  module.isComplete = supply?.isComplete;
  for (const [key, { isPrivate }] of supply?.tokens ?? []) if (!isPrivate) module.exports.add(key);
}

/** NestJS creates every provider at start-up, so a class that the module creates is one more provider. */
function providersHandedTo({ handedProviders, created, provided }: ModelledModule): Entry[] {
  const forTokens = provided.flatMap(({ token: provide, given }) =>
    given.flatMap((entry) => {
      const key = is(entry.value, "class") ? "useClass" : is(entry.value, "function") ? "useFactory" : undefined;
      return key ? { ...entry, value: objectOf({ provide, [key]: entry.value }, entry.site) } : [];
    }),
  );
  const classes = created.flatMap((entry) => (is(entry.value, "array") ? flattenedEntries(entry) : entry));
  return [...handedProviders, ...classes, ...forTokens];
}

/** The arguments of a call of a package's module, with each list replaced by its items. */
export function optionsGivenTo({ args = [] }: ExternalValue): Entry[] {
  return args.flatMap((arg) => (is(arg.value, "array") ? listedEntries(arg) : [arg]));
}

/** The objects of options that name their own token, as a microservice's client does, each with that token. */
function givenTokens({ args = [] }: ExternalValue, fact: ModuleFact | undefined): Map<Entry, Value> {
  const paths = (fact ? providersOf(fact) : []).flatMap(({ token, isOptions }) =>
    isOptions && typeof token !== "string" && "at" in token ? token.at : [],
  );
  return new Map(
    paths.flatMap((path) => {
      const dot = path.lastIndexOf(".");
      const holders = dot < 0 ? [] : entriesAtPath(args, path.slice(0, dot));
      return holders.map((holder) => [holder, propertyEntry(holder.value, path.slice(dot + 1))?.value] as const);
    }),
  );
}

function classOf(value: ExternalValue): ExternalValue {
  return value.parent?.parent && value.args ? value.parent.parent : value;
}

function isGlobalByConvention(call: ExternalValue, options: Entry[]): boolean {
  const isSet = (key: string): boolean =>
    options.some(({ value }) => truthOf(propertyEntry(value, key)?.value) !== false);
  return isSet("isGlobal") || isSet("global") || CONVENTIONS.globalModule.pattern.test(call.name);
}

interface OptionsFactory {
  option: Entry;
  token: Value;
  providers: Entry[];
}

function optionsFactory(
  { program }: Scan,
  option: Entry,
  call: ExternalValue,
  named: Value,
): OptionsFactory | undefined {
  const { value, site, assumption } = option;
  const [useClass, useExisting, inject] = ["useClass", "useExisting", "inject"].map((key) => propertyEntry(value, key));
  const source = useClass ?? useExisting;
  if (!source && !inject) return undefined;
  const token = propertyEntry(value, "provide")?.value ??
    named ?? { kind: "symbol", description: call.name, isRegistered: false };
  const written = source ? undefined : propertyEntry(value, "useFactory")?.value;
  // The factory is run for what it does with its arguments. Those who wait for it get a service, not its result.
  const useFactory = native(({ args }) => {
    program.call(written, args, site);
    return unknown("it is built by a package");
  });
  const factory = objectOf(
    {
      provide: token,
      useFactory,
      inject: source ? arrayOf([source]) : inject?.value,
    },
    site,
  );
  return { option, token, providers: [{ value: factory, site, assumption }, ...(useClass ? [useClass] : [])] };
}

function tokenEntry({ option, token }: OptionsFactory): Entry {
  return { value: token, site: option.site };
}

/** The components that make a package module's options, once its providers have been read. */
export function optionsFactoriesOf({ optionsKeys, providers, isRead, call }: PackageModule): Component[] {
  if (isRead) return [...providers.values()].filter(({ name, kind }) => name === call?.name && kind !== "class");
  return optionsKeys?.size ? [...optionsKeys.values()].flatMap((key) => providers.get(key) ?? []) : [];
}

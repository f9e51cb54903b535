import type { Assumption } from "../../base/caveat.js";
import type { Site } from "../../base/site.js";
import { listedEntries, propertyEntry, truthOf } from "../../interpreter/values/choices.js";
import {
  arrayOf,
  is,
  objectOf,
  unknown,
  type Entry,
  type ExternalValue,
  type Value,
} from "../../interpreter/values/value.js";
import type { NestModule } from "./modules.js";
import { caveat } from "./phrases.js";

/** A token that a package's module provides, by its model. */
export interface PackageToken {
  waitsForOptions: boolean;
  needs: Value[];
}

/**
 * A package's module is not read, but what the user hands to it is: by NestJS's convention,
 * `forRootAsync({ imports, inject, useFactory })` becomes a module with those imports and that factory.
 */
export function externalModule(module: NestModule, call: ExternalValue, site: Site, _scan?: unknown): void {
  const options = (call.args ?? []).flatMap((arg) => (is(arg.value, "array") ? listedEntries(arg) : [arg]));
  const all = (key: string): Entry[] => options.flatMap(({ value }) => listedEntries(propertyEntry(value, key)));
  const factories = options.flatMap((option) => optionsProviders(option, call));
  const exports = factories.flatMap(({ value }) => propertyEntry(value, "provide") ?? []);
  const providers = [...factories, ...all("extraProviders"), ...all("providers")];
  module.call = call;
  module.type = classOf(call);
  module.node.name = call.name || call.package;
  module.metadata = [
    objectOf({ imports: arrayOf(all("imports")), providers: arrayOf(providers), exports: arrayOf(exports) }, site),
  ];
  const isSet = (key: string): boolean =>
    options.some(({ value }) => truthOf(propertyEntry(value, key)?.value) !== false);
  module.isGlobal = isSet("isGlobal") || isSet("global") || /\.forRoot(?:Async)?\(\)$/.test(call.name);
}

function classOf(value: ExternalValue): ExternalValue {
  return value.parent?.parent && value.args ? value.parent.parent : value;
}

function optionsProviders({ value, site, assumption }: Entry, call: ExternalValue): Entry[] {
  const [useClass, useExisting, inject] = ["useClass", "useExisting", "inject"].map((key) => propertyEntry(value, key));
  const source = useClass ?? useExisting;
  if (!source && !inject) return [];
  const named =
    propertyEntry(value, "provide") ??
    (call.package === "@nestjs/microservices" ? propertyEntry(value, "name") : undefined);
  const provide = named?.value ?? { kind: "symbol", description: call.name, isRegistered: false };
  const factory = objectOf(
    { provide, useFactory: unknown("it is the options factory"), inject: source ? arrayOf([source]) : inject?.value },
    site,
  );
  return [{ value: factory, site, assumption }, ...(useClass ? [useClass] : [])];
}

/** Tokens that are built from their module's options, as read in each package's source. */
const BUILT_FROM_OPTIONS: Record<string, RegExp> = {
  "@nestjs/jwt": /^JwtService$/,
  "@nestjs/axios": /^HttpService$/,
  "@nestjs/cache-manager": /^(?:CACHE_MANAGER|Cache)$/,
  "@nestjs/typeorm": /^Inject(?:Repository|DataSource|EntityManager)\(\)$/,
  "@nestjs/mongoose": /^Inject(?:Model|Connection)\(\)$/,
};

/** Whether a package's token is known to wait for the package's options. If not, that is an assumption. */
export function assumptionAboutOptions(
  token: ExternalValue,
  module: NestModule,
  isOnlyOne: boolean,
): Assumption | undefined {
  if (isOnlyOne && BUILT_FROM_OPTIONS[token.package]?.test(token.name)) return undefined;
  return caveat("built-from-options", module.node.site, { token: token.name, module: module.node.name });
}

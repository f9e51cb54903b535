import type { Site } from "../../../base/site.js";
import {
  arrayOf,
  identityOf,
  is,
  listedEntries,
  native,
  objectOf,
  propertyEntry,
  unknown,
  type Entry,
  type NativeCall,
  type ObjectValue,
  type Program,
  type Value,
} from "../../../interpreter/index.js";
import { importsOfOptions } from "./async-options.js";

interface Settings {
  method: string;
  token: Value;
  extras?: Value;
  transform?: Value;
}

/** `new ConfigurableModuleBuilder()`, which makes a base class with `register` and `registerAsync`. */
export function configurableModuleBuilder(program: Program, { args, site }: NativeCall): Value {
  const settings: Settings = {
    method: "register",
    token:
      propertyEntry(args[0], "optionsInjectionToken")?.value ?? tokenFor(propertyEntry(args[0], "moduleName")?.value),
  };
  const setter = (change: (given: Value[]) => Partial<Settings>): Value =>
    native((call) => {
      Object.assign(settings, change(call.args));
      return builder;
    });
  const builder: ObjectValue = objectOf(
    {
      setClassMethodName: setter(([method]) => (typeof method === "string" ? { method } : {})),
      setFactoryMethodName: setter(() => ({})),
      setExtras: setter(([extras, transform]) => ({ extras, transform })),
      build: native(() =>
        objectOf(
          { ConfigurableModuleClass: baseClass(program, settings, site), MODULE_OPTIONS_TOKEN: settings.token },
          site,
        ),
      ),
    },
    site,
  );
  return builder;
}

function tokenFor(moduleName: Value): Value {
  if (!moduleName) return { kind: "symbol", description: "MODULE_OPTIONS_TOKEN", isRegistered: false };
  if (typeof moduleName !== "string") return unknown("it is made from a module's name that is not known");
  const words = moduleName.trim().split(/(?=[A-Z])/);
  return `${words.join("_").toUpperCase()}_MODULE_OPTIONS`;
}

function baseClass(program: Program, settings: Settings, builtAt: Site): Value {
  const method = (providersOf: (options: Value, token: Value, site: Site) => Entry[]): Value =>
    native(({ args: [options], self, site }) => {
      const providers = arrayOf(providersOf(options, settings.token, site), program.assumption);
      const imports = arrayOf(providersOf === asyncProviders ? importsOfOptions(options, site) : []);
      const definition = objectOf({ module: self, providers, imports }, site);
      if (settings.transform === undefined) return definition;
      return program.call(settings.transform, [definition, mergedExtras(settings.extras, options)], site);
    });
  return objectOf(
    { [settings.method]: method(valueProviders), [`${settings.method}Async`]: method(asyncProviders) },
    builtAt,
  );
}

function valueProviders(options: Value, token: Value, site: Site): Entry[] {
  return [{ value: objectOf({ provide: token, useValue: options }, site), site }];
}

function asyncProviders(options: Value, token: Value, site: Site): Entry[] {
  const [useClass, useExisting, inject] = ["useClass", "useExisting", "inject"].map((key) =>
    propertyEntry(options, key),
  );
  const source = useClass ?? useExisting;
  const list = source ? arrayOf([source]) : (inject?.value ?? (is(options, "object") ? options.rest : options));
  const factory = objectOf({ provide: token, useFactory: unknown("it is the options factory"), inject: list }, site);
  const passedOn = neededAmong(listedEntries(propertyEntry(options, "provideInjectionTokensFrom")), factory);
  return [{ value: factory, site }, ...(useClass ? [useClass] : []), ...passedOn];
}

/** NestJS takes only the providers that the factory injects, and those that their own `inject` lists name. */
function neededAmong(offered: Entry[], factory: Value): Entry[] {
  const tokenOf = ({ value }: Entry): Value => propertyEntry(value, "provide")?.value ?? value;
  const askers = new Set([factory]);
  // The set grows as it is read.
  for (const asker of askers) {
    for (const { value } of listedEntries(propertyEntry(asker, "inject"))) {
      const token = propertyEntry(value, "token")?.value ?? value;
      const mayMatch = (other: Value): boolean =>
        is(token, "unknown") || is(other, "unknown") || identityOf(other) === identityOf(token);
      for (const entry of offered) if (mayMatch(tokenOf(entry))) askers.add(entry.value);
    }
  }
  return offered.filter(({ value }) => askers.has(value));
}

function mergedExtras(defaults: Value, options: Value): Value {
  if (!is(options, "object")) return options ?? defaults;
  const properties = new Map([...(is(defaults, "object") ? defaults.properties : []), ...options.properties]);
  return { ...options, properties };
}

import type { Site } from "../../../base/site.js";
import {
  arrayOf,
  is,
  listedEntries,
  native,
  objectOf,
  propertyEntry,
  unknown,
  type Entry,
  type NativeCall,
  type Value,
} from "../../../interpreter/index.js";

/** `createConfigurableDynamicRootModule` of `@golevelup/nestjs-modules`, which makes a base class for modules. */
export function dynamicRootModule({ args: [token, shared], site: madeAt }: NativeCall): Value {
  const listOf = (key: string, ...holders: Value[]): Entry[] =>
    holders.flatMap((holder) =>
      holder === undefined || propertyEntry(holder, key) || isPlain(holder)
        ? listedEntries(propertyEntry(holder, key))
        : { value: UNREAD, site: madeAt },
    );
  const definition = (module: Value, options: Value, providers: Value[], site: Site): Value =>
    objectOf(
      {
        module,
        imports: arrayOf(listOf("imports", options, shared)),
        exports: arrayOf(listOf("exports", options, shared)),
        providers: arrayOf([...providers.map((value) => ({ value, site })), ...listOf("providers", shared)]),
        // Only `forRoot` passes the controllers on.
        controllers: arrayOf(options === undefined ? listOf("controllers", shared) : []),
      },
      site,
    );
  const methods = {
    forRoot: native(({ args: [module, useValue], site }) =>
      definition(module, undefined, [objectOf({ provide: token, useValue }, site)], site),
    ),
    forRootAsync: native(({ args: [module, options], site }) =>
      definition(module, options, optionsProviders(token, options, site), site),
    ),
  };
  return { ...objectOf(methods, madeAt), rest: unknown("it comes from the package `@golevelup/nestjs-modules`") };
}

const UNREAD = unknown("it is listed in options that could not be read");

function isPlain(options: Value): boolean {
  return is(options, "object") && options.rest === undefined;
}

function optionsProviders(provide: Value, options: Value, site: Site): Value[] {
  const [useFactory, inject, useClass] = ["useFactory", "inject", "useClass"].map((key) => propertyEntry(options, key));
  if (useFactory) return [objectOf({ provide, useFactory: useFactory.value, inject: inject?.value }, site)];
  if (!useClass) return [UNREAD];
  const factory = unknown("it is the options factory");
  return [objectOf({ provide, useFactory: factory, inject: arrayOf([useClass]) }, site), useClass.value];
}

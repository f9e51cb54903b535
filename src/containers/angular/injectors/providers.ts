import type { Assumption } from "../../../base/caveat.js";
import type { Site } from "../../../base/site.js";
import {
  intendedValue,
  is,
  propertyEntry,
  truthOf,
  type ClassValue,
  type Entry,
  type Program,
  type Value,
} from "../../../interpreter/index.js";
import { listedDependencies, type Dependency } from "./dependencies.js";
import { decoratorOf, definitionOf, INJECTABLES, meaningsOf } from "../metadata.js";
import type { Found } from "./injector.js";
import type { ServiceRequest } from "../packages/package-services.js";
import { signalStoreOf } from "./signal-store.js";

/** How a token's value is made. */
export type Recipe =
  | { kind: "class"; owner: ClassValue; deps?: Dependency[] }
  | { kind: "factory"; factory: Value; deps: Dependency[] }
  | { kind: "alias"; target: Dependency }
  | { kind: "value"; value: Value }
  | { kind: "multi"; members: Provider[] }
  | {
      /** A package makes it, as its model says. */
      kind: "package";
      needs: Value[];
      /** The tokens without which it cannot be created. */
      requires?: Value[];
      /** The providers that a package's provider may need, if the package has no model. */
      presumed?: Found[];
      /** How to fix a cycle through it, in the package's terms. */
      advice?: string;
      requests: ServiceRequest[];
      /** The arguments of the call that provides it. */
      options: Entry[];
    };

export interface Provider {
  token: Value;
  recipe: Recipe;
  site: Site;
  /** The provider's entry in a list of providers, if it has one, and the class in that entry's `useClass`. */
  listedAt?: Site;
  useClassAt?: Site;
  isMulti?: boolean;
  /** The provider's index among the multi providers of its token, once an injector holds the provider. */
  place?: number;
  assumption?: Assumption;
}

/** A token that provides itself, with the value of its `providedIn`. */
export interface OwnProvider {
  scope: Value;
  providers: Provider[];
}

export function classProvider(owner: ClassValue, assumption?: Assumption): Provider {
  return { token: owner, recipe: { kind: "class", owner }, site: owner.site, assumption };
}

/** The providers that one item of a `providers` list may be. Empty if the item is no provider that can be read. */
export function providersOf(program: Program, { value, site, assumption }: Entry): Provider[] {
  // Listing a class makes Angular construct it, whatever its own @Injectable says to use in its place.
  if (is(value, "class")) return [{ ...classProvider(value, assumption), listedAt: site }];
  const store = signalStoreOf(program, value);
  if (store) return [{ token: value, recipe: store.recipe, site, assumption }];
  const provide = propertyEntry(value, "provide");
  const isMulti = truthOf(propertyEntry(value, "multi")?.value) !== false;
  return (provide ? meaningsOf(program, provide) : [])
    .filter((token) => !is(token.value, "unknown"))
    .flatMap((token) =>
      recipesOf(program, value, token).map((made) => ({
        token: token.value,
        recipe: made.recipe,
        site,
        listedAt: is(value, "object") && !value.rest ? site : undefined,
        useClassAt: propertyEntry(value, "useClass")?.site,
        isMulti,
        assumption: assumption ?? token.assumption ?? made.assumption,
      })),
    );
}

/** Reads `useValue`, `useFactory`, `useExisting` or `useClass`, in the order in which Angular tries them. */
function recipesOf(program: Program, options: Value, token: Entry): { recipe: Recipe; assumption?: Assumption }[] {
  const keys = ["useValue", "useFactory", "useExisting", "useClass", "deps"];
  const [value, factory, existing, useClass, listed] = keys.map((key) => propertyEntry(options, key));
  const deps = listed && listedDependencies(listed);
  if (value) return [{ recipe: { kind: "value", value: intendedValue(value.value) } }];
  if (factory)
    return [
      {
        recipe: {
          kind: "factory",
          factory: program.installed.actual(intendedValue(factory.value), factory.site),
          deps: deps ?? [],
        },
      },
    ];
  if (existing) return [{ recipe: { kind: "alias", target: { ...existing, flags: {} } } }];
  return meaningsOf(program, useClass ?? token).map(({ value: owner, assumption }) => ({
    // Of a package's class, only the `deps` that the user lists are known.
    recipe: is(owner, "class") ? { kind: "class", owner, deps } : { kind: "factory", factory: owner, deps: deps ?? [] },
    assumption,
  }));
}

/** Reads `providedIn`, `@Service()` and a token's `factory`. */
export function ownProviderOf(program: Program, token: Value, askedAt: Site): OwnProvider | undefined {
  const declared = definitionOf(token);
  if (declared) return factoryOption(token, declared.options, declared.site);
  const store = signalStoreOf(program, token);
  if (store) return { scope: store.scope, providers: [{ token, recipe: store.recipe, site: store.site ?? askedAt }] };
  const decorator = decoratorOf(token, ...INJECTABLES);
  if (!decorator || !is(token, "class")) return undefined;
  const options = decorator.args[0]?.value;
  const { site } = token;
  if (decorator.name === "Service") {
    if (propertyEntry(options, "autoProvided")?.value === false) return undefined;
    return factoryOption(token, options, site) ?? { scope: "root", providers: [classProvider(token)] };
  }
  const providedIn = propertyEntry(options, "providedIn");
  if (!providedIn) return undefined;
  return {
    scope: meaningsOf(program, providedIn)[0]?.value,
    providers: recipesOf(program, options, { value: token, site }).map((made) => ({ token, site, ...made })),
  };
}

function factoryOption(token: Value, options: Value, site: Site): OwnProvider | undefined {
  const factory = propertyEntry(options, "factory");
  if (!factory) return undefined;
  return {
    scope: intendedValue(propertyEntry(options, "providedIn")?.value) ?? "root",
    providers: [{ token, site, recipe: { kind: "factory", factory: intendedValue(factory.value), deps: [] } }],
  };
}

import { memoize } from "../../../base/memoize.js";
import {
  entryUnder,
  identityOf,
  intendedValue,
  is,
  isUnreadable,
  optionsOf,
  propertyEntry,
  truthOf,
  type Entry,
  type Program,
  type Value,
} from "../../../interpreter/index.js";
import type { PackageModels } from "../../../packages/models.js";
import { canonicalToken, INERT } from "../../kit/index.js";
import type { Blueprint } from "./testing-api.js";

/** How a testing module differs from the modules that it is given. */
export class Overrides {
  readonly #providers: Map<string, Entry>;
  readonly #enhancers: Map<string, Entry>;
  readonly #mocked = new Map<string, boolean | undefined>();

  constructor(
    private readonly blueprint: Blueprint,
    private readonly program: Program,
    private readonly packages: PackageModels,
  ) {
    const byToken = (list: Entry[]): Map<string, Entry> =>
      new Map(list.map((each) => [this.#keyOf(tokenOf(each)), each]));
    this.#providers = byToken(blueprint.providers);
    this.#enhancers = byToken(blueprint.enhancers);
  }

  /** The first override that may replace anything, since it is made under a condition or its target is not known. */
  get unsure(): Entry | undefined {
    const { providers, enhancers, modules } = this.blueprint;
    return [...providers, ...enhancers, ...modules].find(
      (each) => each.assumption || isUnreadable(tokenOf(each)) || is(tokenOf(each), "either"),
    );
  }

  /** The provider that takes the place of every provider with this key. */
  providerFor(key: string): Entry | undefined {
    return this.#providers.get(key);
  }

  /** The classes that are built in place of a guard, an interceptor, a pipe or a filter. */
  enhancersFor(entry: Entry): Entry[] {
    const override = this.#enhancers.get(identityOf(entry.value));
    if (!override) return [entry];
    const useClass = propertyEntry(override.value, "useClass");
    return useClass ? [entryUnder(useClass, entry.assumption)] : [];
  }

  /** A dynamic module is replaced only if the very same object was named. */
  moduleFor(definition: Value): Value {
    const override = this.blueprint.modules.find((each) => identityOf(tokenOf(each)) === identityOf(definition))?.value;
    return is(override, "array") ? intendedValue(override.entries[1]?.value) : definition;
  }

  /** Whether the function given to `useMocker` supplies a token. Undefined if that cannot be told. */
  mocks(token: Value): boolean | undefined {
    const { mocker } = this.blueprint;
    if (!mocker) return false;
    return memoize(this.#mocked, this.#keyOf(token), () => {
      const { program } = this;
      const args = [canonicalToken(this.packages, token)];
      const mock = program.inFreshContext(() => program.call(mocker.value, args, mocker.site));
      return truthOf(mock) ?? (optionsOf(mock).every(isMock) || undefined);
    });
  }

  #keyOf(token: Value): string {
    return identityOf(canonicalToken(this.packages, token));
  }
}

/** The token or module that an override replaces. */
function tokenOf({ value }: Entry): Value {
  return intendedValue((is(value, "array") ? value.entries[0] : propertyEntry(value, "provide"))?.value);
}

/** The result of a package's function, such as `createMock()`, is taken to be a mock. */
function isMock(value: Value): boolean {
  return value === INERT || (is(value, "external") && value.package !== "") || !!truthOf(value);
}

import {
  alternativesOf,
  identityOf,
  intendedValue,
  is,
  isOpaque,
  unknown,
  type Entry,
  type ExternalValue,
  type Value,
} from "../../../interpreter/index.js";
import { providersOf, type PackageModels } from "../../../packages/models.js";
import type { ModuleFact, ProviderFact, TokenUse } from "../../../packages/schema.js";
import { canonicalToken, computedToken, entriesAtPath, mayGive, modelledToken } from "../../kit/index.js";

/** A token that a package's module provides. It is no component: whoever injects it waits for what it waits for. */
export interface PackageToken {
  /** The object of options that it is built from, or true for any that the module was given. */
  options: Value;
  needs: Value[];
  /** Those of its needs without which start-up surely fails. */
  required: Value[];
  /** It is what the factory of those options returns. */
  isOptions: boolean;
  isPrivate: boolean;
}

/** What one use of a package's module provides, by the package's model. */
export class PackageSupply {
  /** By the identity of the token. */
  readonly tokens = new Map<string, PackageToken>();
  /** Set if the user names a token that could not be evaluated. */
  hasUnknownToken = false;
  /** The providers whose tokens are computed from arguments that could not be evaluated. */
  readonly #uncomputed: { use: TokenUse; provided: PackageToken }[] = [];

  constructor(
    private readonly packages: PackageModels,
    private readonly call: ExternalValue,
    fact: ModuleFact,
  ) {
    for (const provider of providersOf(fact)) for (const item of this.#itemsOf(provider)) this.#add(provider, item);
  }

  /** The provider that may have this token, among those whose tokens are not known. */
  guess(token: Value): PackageToken | undefined {
    const model = this.packages.of(this.call.package);
    return model && this.#uncomputed.find(({ use }) => mayGive(model, use, token))?.provided;
  }

  /** Whether the model names this token anywhere. A later release may export one that it does not. */
  isModelled(token: Value): boolean {
    const model = this.packages.of(this.call.package);
    return !!model?.modules.some((fact) => providersOf(fact).some((each) => mayGive(model, each.token, token)));
  }

  /** A token whose path has a `*` is provided once for each item there. */
  #itemsOf({ token }: ProviderFact): Item[] {
    const [path = ""] = typeof token === "string" ? [] : "at" in token ? [token.at] : token.with;
    const prefix = path.slice(0, path.lastIndexOf("*") + 1);
    if (!prefix) return [{ prefix }];
    return entriesAtPath(this.call.args ?? [], prefix)
      .flatMap(alternativesOf)
      .map((entry) => ({ prefix, entry }));
  }

  #add(
    { token: use, waitsForOptions, isOptions = false, needs = [], requiresNeeds, isPrivate = false }: ProviderFact,
    item: Item,
  ): void {
    const service = this.packages.of(this.call.package)?.services.find(({ token }) => token === use);
    const provided: PackageToken = {
      options: (isOptions || waitsForOptions) && (item.entry?.value ?? true),
      needs: [...needs, ...(service?.needs ?? [])].flatMap((need) => this.#token(need, item) ?? []),
      required: requiresNeeds && !item.entry?.assumption ? needs.flatMap((need) => this.#token(need, item) ?? []) : [],
      isOptions,
      isPrivate,
    };
    const isGiven = typeof use !== "string" && "at" in use;
    const token = isGiven ? canonicalToken(this.packages, this.#argument(use.at, item)) : this.#token(use, item);
    if (token !== undefined) this.tokens.set(identityOf(token), provided);
    else if (!isGiven) this.#uncomputed.push({ use, provided });
    if (isGiven && (isOpaque(token) || is(token, "either"))) this.hasUnknownToken = true;
  }

  #token(use: TokenUse, item: Item): Value {
    const { package: name } = this.call;
    if (typeof use === "string") return canonicalToken(this.packages, modelledToken(name, use));
    const args = use.with.map((path) => this.#argument(path, item));
    return computedToken(this.packages, name, use.call, args);
  }

  #argument(path: string, { prefix, entry }: Item): Value {
    const found =
      entry && path.startsWith(prefix)
        ? entriesAtPath([entry], `0${path.slice(prefix.length)}`)
        : entriesAtPath(this.call.args ?? [], path);
    const [first, second] = found;
    if (!first || !second) return intendedValue(first?.value);
    return found.every(({ value }) => value === first.value) ? first.value : unknown("it depends on a condition");
  }
}

/** One item of a list among a module's arguments, and the path to that list's items. */
interface Item {
  prefix: string;
  entry?: Entry;
}

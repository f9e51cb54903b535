import {
  alternativesOf,
  identityOf,
  intendedValue,
  is,
  isOpaque,
  truthOf,
  unknown,
  type Entry,
  type ExternalValue,
  type Program,
  type Value,
} from "../../../interpreter/index.js";
import { providersOf, type PackageModels } from "../../../packages/models.js";
import type { ModuleFact, ProviderFact, ServiceFact, TokenUse } from "../../../packages/schema.js";
import { canonicalToken, computedToken, entriesAtPath, mayGive, modelledToken } from "./values.js";

/** A token that a package's module provides. It is no component: whoever injects it waits for what it waits for. */
export interface PackageToken extends Pick<ProviderFact, "isMulti" | "isCreatedAtStart"> {
  token: Value;
  /** The user's classes and functions that the module is handed for this token. */
  given: Entry[];
  /** The object of options that it is built from, or true for any that the module was given. */
  options: Value;
  needs: Value[];
  /** The module's needs without which start-up surely fails. */
  required: Value[];
  /** The value is the result of the options' factory. */
  isOptions: boolean;
  isPrivate: boolean;
}

/** One use of a package's module, as the package's model describes it. Every container reads a model through this. */
export class ModelledModule {
  /** In the model's order. A token that gathers a list may come more than once. */
  readonly provided: PackageToken[] = [];
  /** The providers that the user hands over. */
  readonly handedProviders: Entry[];
  /** The classes that the user hands over, and that the module creates at start-up. */
  readonly created: Entry[];
  /** By the identity of the token. */
  readonly tokens = new Map<string, PackageToken>();
  /** False too if the user names a token that could not be evaluated. */
  isComplete: boolean;
  /** The providers whose tokens are computed from arguments that could not be evaluated. */
  readonly #uncomputed: { use: TokenUse; provided: PackageToken }[] = [];

  constructor(
    private readonly packages: PackageModels,
    private readonly call: ExternalValue,
    private readonly fact: ModuleFact,
  ) {
    this.isComplete = !!fact.isComplete;
    this.handedProviders = this.#entriesAt(fact.providersAt);
    this.created = this.#entriesAt(fact.createsAt);
    for (const provider of providersOf(fact)) for (const item of this.#itemsOf(provider)) this.#add(provider, item);
  }

  /** An option that could not be evaluated may make the module global. */
  get isGlobal(): boolean {
    const { isGlobal = false, isGlobalByDefault } = this.fact;
    if (typeof isGlobal === "boolean") return isGlobal;
    const given = this.#entriesAt([isGlobal]).filter(({ value }) => value !== undefined);
    return given.length > 0 ? given.some(({ value }) => truthOf(value) !== false) : !!isGlobalByDefault;
  }

  #entriesAt(paths: (string | undefined)[] = []): Entry[] {
    return [...new Set(paths)].flatMap((path) => (path ? entriesAtPath(this.call.args ?? [], path) : []));
  }

  /** The provider that may have this token, among those whose tokens are not known. */
  guess(token: Value): PackageToken | undefined {
    const model = this.packages.of(this.call.package);
    return model && this.#uncomputed.find(({ use }) => mayGive(model, use, token))?.provided;
  }

  /** Whether the model is the last word on a token. While the module has releases to come, one may add any other. */
  settles(token: Value): boolean {
    if (this.fact.versions?.to !== undefined) return true;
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

  #add(fact: ProviderFact, item: Item): void {
    const { token: use, waitsForOptions, isOptions = false, needs = [], requiresNeeds, isPrivate = false } = fact;
    const service = this.packages.of(this.call.package)?.services.find(({ token }) => token === use);
    const isGiven = typeof use !== "string" && "at" in use;
    const token = isGiven ? canonicalToken(this.packages, this.#argument(use.at, item)) : this.#token(use, item);
    const provided: PackageToken = {
      ...fact,
      token,
      given: this.#entriesAt([fact.useClass, fact.useFactory]),
      options: (isOptions || waitsForOptions) && (item.entry?.value ?? true),
      needs: [...needs, ...(service?.needs ?? [])].flatMap((need) => this.#token(need, item) ?? []),
      required: requiresNeeds && !item.entry?.assumption ? needs.flatMap((need) => this.#token(need, item) ?? []) : [],
      isOptions,
      isPrivate,
    };
    if (isGiven && (isOpaque(token) || is(token, "either"))) this.isComplete = false;
    if (token !== undefined) {
      this.provided.push(provided);
      this.tokens.set(identityOf(token), provided);
    } else if (!isGiven) this.#uncomputed.push({ use, provided });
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

/** A container, with the keys of a model that have no meaning in it. */
export interface ModelUser {
  title: string;
  refusedKeys: readonly (keyof ModuleFact | keyof ProviderFact | keyof ServiceFact)[];
}

/** Reads a module by its package's model, if it has one. A key of the config's that cannot apply gets a notice. */
export function modelledModule(
  { sources }: Program,
  packages: PackageModels,
  { value: call, site }: Entry & { value: ExternalValue },
  { title, refusedKeys }: ModelUser,
): ModelledModule | undefined {
  const facts = packages.configured
    .filter(({ name }) => name === call.package)
    .flatMap(({ modules = [], services = [] }) => [...modules, ...modules.flatMap(providersOf), ...services]);
  for (const key of refusedKeys.filter((each) => facts.some((fact) => each in fact)))
    sources.project.workspace.notice(
      site,
      `\`${key}\` in the config's model of \`${call.package}\` has no meaning in ${title}, and is not applied`,
    );
  const fact = packages.module(call.package, call.name);
  return fact && new ModelledModule(packages, call, fact);
}

/** One item of a list among a module's arguments, and the path to that list's items. */
interface Item {
  prefix: string;
  entry?: Entry;
}

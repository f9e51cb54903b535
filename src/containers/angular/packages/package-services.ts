import type { Assumption } from "../../../base/caveat.js";
import { CONVENTIONS } from "../../../base/conventions.js";
import { memoize } from "../../../base/memoize.js";
import type { Site } from "../../../base/site.js";
import {
  identityOf,
  is,
  nameOf,
  type ClassValue,
  type Entry,
  type ExternalValue,
  type Value,
} from "../../../interpreter/index.js";
import type { PackageModels } from "../../../packages/models.js";
import type { RequestFact, ServiceFact } from "../../../packages/schema.js";
import { modelledToken, packageDeclaring } from "../../kit/index.js";
import { FORMS } from "../framework.js";
import type { Found, Injector } from "../injectors/injector.js";
import type { OwnProvider, Provider, Recipe } from "../injectors/providers.js";
import { apiName, COMMON, tokenName } from "../metadata.js";
import { caveat } from "../phrases.js";

/** A call that a package's service makes of what it injects. */
export type ServiceRequest = Omit<RequestFact, "token"> & { token: Value };

export type PackageRecipe = Recipe & { kind: "package" };

type Find = (injector: Injector, token: Value, site: Site) => Found[];

/** Finds the user's providers that the services of packages need. Most services need none, and stay leaves. */
export class PackageServices {
  readonly #needs = new Map<Injector, Map<Provider, Found[]>>();
  readonly #presumed = new Map<Injector, Map<string, Found[]>>();

  constructor(
    readonly models: PackageModels,
    private readonly find: Find,
  ) {}

  /** The fact about a token in the model of `from`, which is by default the token's own package. */
  factOf(token: Value, from = is(token, "external") ? token.package : ""): ServiceFact | undefined {
    const identity = identityOf(token);
    return this.models.of(from)?.services.find((each) => identityOf(modelledToken(from, each.token)) === identity);
  }

  /** The package's own provider of a token. `call` is the module or function that brings it, with its `options`. */
  provider(
    from: string,
    token: Value,
    call: Omit<Entry, "value">,
    options: Entry[] = [],
    needs: Value[] = [],
  ): Provider {
    const fact = this.factOf(token, from) ?? this.factOf(token);
    const home = this.factOf(token, from) || !is(token, "external") ? from : token.package;
    const recipe: Recipe = {
      kind: "package",
      needs: [...needs, ...(fact?.needs ?? []).map((need) => modelledToken(home, need))],
      requires: fact?.requires?.map((need) => modelledToken(home, need)),
      requests: (fact?.requests ?? []).map((request) => ({ ...request, token: modelledToken(home, request.token) })),
      options,
      advice: this.models.adviceOn("cycle", home, nameOf(token)),
    };
    return { token, recipe, site: call.site, assumption: call.assumption };
  }

  /** Whether an installed directive throws without a token that it asks for as optional, which only its model tells. */
  insistsOn(owner: ClassValue | undefined, token: Value): boolean {
    const directives = this.models.of(packageDeclaring(owner) ?? "")?.directives ?? [];
    return directives.some(({ names, requires }) => names[0] === owner?.name && requires?.includes(tokenName(token)));
  }

  /** Whether a model knows a token as a directive, a component or a pipe. */
  isDirective(token: Value): boolean {
    return (
      is(token, "external") && !!this.models.of(token.package)?.directives.some(({ names }) => names[0] === token.name)
    );
  }

  /** The provider of a service that its package provides in root. */
  ownProviderOf(token: ExternalValue, site: Site): OwnProvider | undefined {
    if (!this.factOf(token)?.isProvidedInRoot) return undefined;
    return { scope: "root", providers: [this.provider(token.package, token, { site })] };
  }

  /** Whether creating or using what a provider gives can run the user's code. */
  leadsToUser(found: Found): boolean {
    const { recipe } = found.provider;
    if (recipe.kind === "multi") return recipe.members.some((provider) => this.leadsToUser({ ...found, provider }));
    if (recipe.kind !== "package") return recipe.kind !== "value";
    return this.needsOf(found).length > 0 || recipe.requests.some(({ token }) => isHttpClient(token));
  }

  /**
   * The user's providers that a package's provider waits for. A service in between is left out of the path, since the
   * user never named it, unless it calls the user's code.
   */
  needsOf({ injector, provider }: Found): Found[] {
    const { recipe, site } = provider;
    if (recipe.kind !== "package") return [];
    const known = memoize(this.#needs, injector, () => new Map<Provider, Found[]>());
    return memoize(known, provider, () => {
      // A model in the config may list services that need each other.
      known.set(provider, []);
      const found = recipe.needs
        .flatMap((need) => this.find(injector, need, site))
        .filter((each) => each.injector === injector || !isFormDirective(provider));
      return [...found, ...(recipe.presumed ?? [])].flatMap((each) => {
        const inner = each.provider.recipe;
        if (inner.kind !== "package" || inner.requests.length > 0) return this.leadsToUser(each) ? [each] : [];
        return this.needsOf(each).map((need) => ({ ...need, assumption: each.assumption ?? need.assumption }));
      });
    });
  }

  /** Without a model, any service of a package may be built from any provider that the user supplies to that package. */
  presumedProvider(start: Injector, token: ExternalValue): Found[] {
    if (token.package === "" || !CONVENTIONS.serviceName.pattern.test(token.name) || this.models.of(token.package))
      return [];
    const injector = start.chain.find((each) => each.isEnvironment && each.supplied.has(token.package));
    if (!injector) return [];
    const known = memoize(this.#presumed, injector, () => new Map<string, Found[]>());
    return memoize(known, token.name, () => {
      const presumed = (injector.supplied.get(token.package) ?? [])
        .flatMap((supplied) => this.#suppliedBy(injector, supplied))
        .map((each) => ({ ...each, assumption: mayNeed(token, each.provider) }));
      const site = presumed[0]?.provider.site;
      const recipe: Recipe = { kind: "package", needs: [], requests: [], options: [], presumed };
      return site ? [{ injector, provider: { token, site, recipe } }] : [];
    });
  }

  /** A provider counts unless a later one has replaced it. */
  #suppliedBy(injector: Injector, provider: Provider): Found[] {
    const current = is(provider.token, "external") ? injector.listed(provider.token) : [provider];
    return current.map((each) => ({ injector, provider: each }));
  }
}

/** A form directive asks for its validators and value accessors with `self`. */
function isFormDirective({ token }: Provider): boolean {
  return is(token, "external") && token.package === FORMS;
}

function mayNeed({ name, package: from }: ExternalValue, { site }: Provider): Assumption {
  return caveat("unmodelled-package", site, { name, package: from });
}

function isHttpClient(token: Value): boolean {
  return apiName(token) === `${COMMON}#HttpClient`;
}

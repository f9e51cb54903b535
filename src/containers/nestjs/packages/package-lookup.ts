import { memoize } from "../../../base/memoize.js";
import { is, nameOf, type Value } from "../../../interpreter/index.js";
import type { Component } from "../../../wiring/model.js";
import { addInjection, leafReason, type PackageToken } from "../../kit/index.js";
import type { NestModule } from "../modules/modules.js";
import { caveat } from "../phrases.js";
import type { Found, ProviderLookup } from "../providers/lookup.js";
import { optionsFactoriesOf, type PackageModule } from "./external-modules.js";

/** Follows a package's token to the user's provider that it waits for. */
export class PackageLookup {
  /** By module: the modules of packages that it sees. */
  readonly #visible = new Map<NestModule, PackageModule[]>();

  constructor(
    private readonly lookup: ProviderLookup,
    private readonly packagesInUse: ReadonlySet<string>,
  ) {}

  /** A package's service waits for the user's options factory, so a cycle can run through it. */
  awaitedBy(module: PackageModule, provided: PackageToken, passed: PackageToken[]): Found {
    const options = optionsFactoryFor(module, provided);
    const found = options ? { component: options } : this.#firstNeed(module, provided, passed);
    return {
      ...providedBy(module),
      component: found?.component,
      assumption: found?.assumption ?? (found && module.node.assumption),
    };
  }

  #firstNeed(module: PackageModule, provided: PackageToken, passed: PackageToken[]): Found | undefined {
    if (passed.includes(provided)) return undefined;
    return provided.needs
      .map((need) => this.lookup.find(module, need, [...passed, provided]))
      .find((each) => each?.component);
  }

  /** A token that waits for its own options and for another module's leads to its own, and these lead to the other's. */
  chainOptions(module: PackageModule): void {
    for (const provided of module.supply?.tokens.values() ?? []) {
      const from = optionsFactoryFor(module, provided);
      const { component: to, assumption } = (from && this.#firstNeed(module, provided, [])) ?? {};
      if (from && to && to !== from && !from.injections.some((each) => each.to === to))
        addInjection(from, { to, token: to.name, via: "factory", stage: "construct", site: from.site, assumption });
    }
  }

  /** Where no model settles it, a package's token may still come from one of its modules, and wait for the user's providers there. */
  guess(asker: PackageModule, token: Value, passed: PackageToken[]): Found | undefined {
    if (this.packagesInUse.size === 0) return undefined;
    const modules: PackageModule[] = memoize(this.#visible, asker, () =>
      [asker, ...this.lookup.visibleFrom(asker)].filter(({ call }) => call),
    );
    const guessed = (module: NestModule, component?: Component): Found => ({
      ...providedBy(module),
      component,
      assumption:
        component && caveat("built-from-options", module.node.site, { token: nameOf(token), module: module.node.name }),
    });
    for (const module of modules) {
      const provided = module.supply?.guess(token);
      if (provided) return guessed(module, this.awaitedBy(module, provided, passed).component);
    }
    if (!is(token, "external") || !this.packagesInUse.has(token.package)) return undefined;
    const open = modules.filter(
      ({ call, supply, isComplete }) =>
        call?.package === token.package && !(isComplete && !token.parent && supply?.settles(token)),
    );
    for (const module of open) {
      const component = this.#suppliedTo(module, token.package);
      if (component) return guessed(module, component);
    }
    return open[0] && providedBy(open[0], true);
  }

  /** The user's provider that a package's services are likely to wait for: its options, or else one for a token of the package. */
  #suppliedTo(module: PackageModule, packageName: string): Component | undefined {
    const [options] = optionsFactoriesOf(module);
    if (options || module.supply) return options;
    const isForPackage = (key: string, { kind }: Component): boolean =>
      kind !== "value" && key.startsWith(`${packageName}#`);
    for (const holder of [module, ...this.lookup.visibleFrom(module)]) {
      for (const [key, component] of holder.providers)
        if (isForPackage(key, component) && (holder === module || holder.exports.has(key))) return component;
    }
    return undefined;
  }
}

export function providedBy({ node, call }: NestModule, isGuess = false): Found {
  const words = { name: node.name, package: call?.package ?? "" };
  return { leaf: leafReason(isGuess ? "from-open-module" : "from-module", node.site, words) };
}

function optionsFactoryFor(module: PackageModule, { options }: PackageToken): Component | undefined {
  if (options === true) return optionsFactoriesOf(module)[0];
  return module.providers.get(module.optionsKeys?.get(options) ?? "");
}

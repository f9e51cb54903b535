import type { Assumption } from "../../base/caveat.js";
import { memoize } from "../../base/memoize.js";
import { nestedEntries } from "../../interpreter/values/choices.js";
import { foreignBaseOf } from "../../interpreter/values/classes.js";
import { identityOf, nameOf } from "../../interpreter/values/identity.js";
import { is, type ExternalValue, type Value } from "../../interpreter/values/value.js";
import { addInjection } from "../components.js";
import type { Component } from "../model.js";
import { optionsFactoriesOf, type PackageModule } from "./external-modules.js";
import type { NestModule } from "./modules.js";
import type { PackageToken } from "./package-supply.js";
import { caveat } from "./phrases.js";

interface Found {
  /** For a package's token, the user's provider that it waits for, if there is one. */
  component?: Component;
  assumption?: Assumption;
}

/** Finds the provider of a token as NestJS does: in the module, then its imports and what they re-export, then the global modules. */
export class Lookup {
  readonly #globals: NestModule[];
  readonly #visible = new Map<NestModule, NestModule[]>();
  readonly #reExports = new Map<NestModule, NestModule[]>();
  readonly #packagesInUse: Set<string>;
  readonly #anywhere = new Map<string, Component>();
  readonly #exporters = new Map<string, NestModule[]>();
  readonly #handedOver: Set<string>;
  readonly #hasExternalModules: boolean;

  constructor(modules: PackageModule[]) {
    this.#globals = modules.filter(({ isGlobal }) => isGlobal);
    for (const module of modules) {
      module.providers.forEach((component, key) => this.#anywhere.set(key, component));
      for (const key of module.exports)
        if (module.providers.has(key) || module.supply?.tokens.has(key))
          memoize(this.#exporters, key, () => []).push(module);
    }
    const calls = modules.flatMap(({ call }) => call ?? []);
    // A package's module may well provide the values that it is handed as tokens.
    this.#handedOver = new Set(
      nestedEntries(calls.flatMap(({ args = [] }) => args)).map(({ value }) => identityOf(value)),
    );
    this.#packagesInUse = new Set(calls.map((call) => call.package));
    this.#hasExternalModules = calls.length > 0;
    for (const module of modules) this.#chainOptions(module);
  }

  /** `passed` holds the package tokens on the way here, in case a model has a cycle of its own. */
  find(module: PackageModule, token: Value, passed: PackageToken[] = []): Found | undefined {
    const key = identityOf(token);
    const own = module.providers.get(key);
    if (own) return { component: own, assumption: module.mayBeReplaced?.get(key) };
    const exporter: PackageModule | undefined = module.supply?.tokens.has(key) ? module : this.#exporterOf(key, module);
    const component = exporter?.providers.get(key);
    if (exporter && component)
      return {
        component,
        assumption: exporter.mayBeReplaced?.get(key) ?? assumptionAboutImports(module, exporter, component),
      };
    const provided = exporter?.supply?.tokens.get(key);
    return exporter && provided ? this.#awaitedBy(exporter, provided, passed) : this.#guess(module, token, passed);
  }

  /** As `ModuleRef.get` does without `strict`. */
  findAnywhere(token: Value): Component | undefined {
    return this.#anywhere.get(identityOf(token));
  }

  /** Whether a token that none of the user's modules provides can come from a package. */
  mayComeFromPackage(token: Value): boolean {
    if (is(token, "external") || this.#handedOver.has(identityOf(token))) return true;
    // An ORM's module, for one, provides the user's subclasses of its repository.
    if (is(token, "class")) return this.#hasExternalModules && is(foreignBaseOf(token), "external");
    return typeof token === "string" && this.#hasExternalModules && !this.#anywhere.has(identityOf(token));
  }

  #exporterOf(key: string, module: NestModule): NestModule | undefined {
    const exporters = this.#exporters.get(key);
    if (!exporters) return undefined;
    // Most tokens have one exporter, which is imported directly, and then the order does not matter.
    const only = exporters.length === 1 ? exporters[0] : undefined;
    if (only && (only.isGlobal || module.imports.includes(only))) return only;
    return this.visibleFrom(module).find((each) => exporters.includes(each));
  }

  /** The modules whose exports a module sees, in the order in which NestJS tries them. */
  visibleFrom(module: NestModule): NestModule[] {
    return memoize(this.#visible, module, () => {
      const visible = new Set<NestModule>();
      const pending = [...module.imports, ...this.#globals].reverse();
      for (let next = pending.pop(); next; next = pending.pop()) {
        if (visible.has(next)) continue;
        visible.add(next);
        pending.push(...this.#reExportsOf(next));
      }
      return [...visible];
    });
  }

  /** The modules that a module imports and exports, last first. */
  #reExportsOf(module: NestModule): NestModule[] {
    const { imports, exports } = module;
    return memoize(this.#reExports, module, () =>
      imports.filter(({ type }) => exports.has(identityOf(type))).reverse(),
    );
  }

  /** A package's service waits for the user's options factory, so a cycle can run through it. */
  #awaitedBy(module: PackageModule, provided: PackageToken, passed: PackageToken[]): Found {
    const options = optionsFactoryFor(module, provided);
    const found = options ? { component: options } : this.#firstNeed(module, provided, passed);
    return { component: found?.component, assumption: found?.assumption ?? (found && module.node.assumption) };
  }

  #firstNeed(module: PackageModule, provided: PackageToken, passed: PackageToken[]): Found | undefined {
    if (passed.includes(provided)) return undefined;
    return provided.needs.map((need) => this.find(module, need, [...passed, provided])).find((each) => each?.component);
  }

  /** A token that waits for its own options and for another module's leads to its own, and these lead to the other's. */
  #chainOptions(module: PackageModule): void {
    for (const provided of module.supply?.tokens.values() ?? []) {
      const from = optionsFactoryFor(module, provided);
      const { component: to, assumption } = (from && this.#firstNeed(module, provided, [])) ?? {};
      if (from && to && to !== from && !from.injections.some((each) => each.to === to))
        addInjection(from, { to, token: to.name, via: "factory", stage: "construct", site: from.site, assumption });
    }
  }

  /** Where no model settles it, a package's token may still come from one of its modules, and wait for the user's providers there. */
  #guess(asker: PackageModule, token: Value, passed: PackageToken[]): Found | undefined {
    if (!this.#hasExternalModules) return undefined;
    const modules: PackageModule[] = [asker, ...this.visibleFrom(asker)];
    const guessed = (module: NestModule, component?: Component): Found => ({
      component,
      assumption:
        component && caveat("built-from-options", module.node.site, { token: nameOf(token), module: module.node.name }),
    });
    for (const module of modules) {
      const provided = module.supply?.guess(token);
      if (provided) return guessed(module, this.#awaitedBy(module, provided, passed).component);
    }
    if (!is(token, "external") || !this.#packagesInUse.has(token.package)) return undefined;
    const open = modules.filter(
      ({ call, supply, isComplete }) =>
        call?.package === token.package && !(isComplete && !token.parent && supply?.isModelled(token)),
    );
    for (const module of open) {
      const component = suppliedTo(module, token);
      if (component) return guessed(module, component);
    }
    return open.length > 0 ? {} : undefined;
  }
}

function optionsFactoryFor(module: PackageModule, { options }: PackageToken): Component | undefined {
  if (options === true) return optionsFactoriesOf(module)[0];
  return module.providers.get(module.optionsKeys?.get(options) ?? "");
}

/** The user's provider that a package's services are likely to wait for: its options, or else one for a token of its own. */
function suppliedTo(module: PackageModule, token: ExternalValue): Component | undefined {
  const forOwnToken = [...module.providers].find(
    ([key, { kind }]) => kind !== "value" && key.startsWith(`${token.package}#`),
  );
  return optionsFactoriesOf(module)[0] ?? forOwnToken?.[1];
}

/** An import that could not be read may export the token first. Only one given by `provide`, which is there to be swapped, is doubted. */
function assumptionAboutImports(
  { imports, unreadImport }: NestModule,
  exporter: NestModule,
  { kind, token }: Component,
): Assumption | undefined {
  const isSwappable = kind !== "class" || token !== undefined;
  if (!unreadImport || !isSwappable || imports.slice(0, unreadImport.after).includes(exporter)) return undefined;
  return caveat("unread-import", unreadImport.site);
}

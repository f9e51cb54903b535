import type { Assumption } from "../../../base/caveat.js";
import { memoize } from "../../../base/memoize.js";
import {
  foreignBaseOf,
  identityOf,
  is,
  nestedEntries,
  type ExternalValue,
  type Value,
} from "../../../interpreter/index.js";
import type { Component } from "../../../wiring/model.js";
import type { PackageModule } from "../packages/external-modules.js";
import type { NestModule } from "../modules/modules.js";
import { PackageLookup } from "../packages/package-lookup.js";
import type { PackageToken } from "../packages/package-supply.js";
import { caveat } from "../phrases.js";
import { reExportsOf, visibleModules } from "../modules/visibility.js";

export interface Found {
  /** For a package's token, the user's provider that it waits for, if there is one. */
  component?: Component;
  assumption?: Assumption;
}

/** Finds the provider of a token as NestJS does: in the module, then its imports and what they re-export, then the global modules. */
export class Lookup {
  readonly #globals: NestModule[];
  readonly #visible = new Map<NestModule, NestModule[]>();
  readonly #reExports = new Map<NestModule, NestModule[]>();
  readonly #packages: PackageLookup;
  readonly #anywhere = new Map<string, Component>();
  readonly #exporters = new Map<string, NestModule[]>();
  /** The expressions that made the modules of packages. */
  readonly #calls: ExternalValue[];
  #handedOver?: Set<string>;

  constructor(modules: PackageModule[]) {
    this.#globals = modules.filter(({ isGlobal }) => isGlobal);
    for (const module of modules) {
      module.providers.forEach((component, key) => this.#anywhere.set(key, component));
      for (const key of module.exports)
        if (module.providers.has(key) || module.supply?.tokens.has(key))
          memoize(this.#exporters, key, () => []).push(module);
    }
    this.#calls = modules.flatMap(({ call }) => call ?? []);
    this.#packages = new PackageLookup(this, new Set(this.#calls.map((call) => call.package)));
    for (const module of modules) this.#packages.chainOptions(module);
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
    return exporter && provided
      ? this.#packages.awaitedBy(exporter, provided, passed)
      : this.#packages.guess(module, token, passed);
  }

  /** As `ModuleRef.get` does without `strict`. */
  findAnywhere(token: Value): Component | undefined {
    return this.#anywhere.get(identityOf(token));
  }

  /** Whether a token that none of the user's modules provides can come from a package. */
  mayComeFromPackage(token: Value): boolean {
    if (is(token, "external")) return true;
    if (this.#calls.length === 0) return false;
    // An ORM's module, for one, provides the user's subclasses of its repository.
    if (is(token, "class") && is(foreignBaseOf(token), "external")) return true;
    return (typeof token === "string" && !this.#anywhere.has(identityOf(token))) || this.#isHandedOver(token);
  }

  /** A package's module may well provide the values that it is handed as tokens. */
  #isHandedOver(token: Value): boolean {
    this.#handedOver ??= new Set(
      nestedEntries(this.#calls.flatMap(({ args = [] }) => args)).map(({ value }) => identityOf(value)),
    );
    return this.#handedOver.has(identityOf(token));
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
    const passedOnBy = (each: NestModule): NestModule[] => memoize(this.#reExports, each, () => reExportsOf(each));
    return memoize(this.#visible, module, () => visibleModules(module, this.#globals, passedOnBy));
  }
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

import type { Assumption, Caveat } from "../../../base/caveat.js";
import { memoize } from "../../../base/memoize.js";
import { identityOf, is, nameOf, type Value } from "../../../interpreter/index.js";
import type { Component } from "../../../wiring/model.js";
import type { PackageToken } from "../../kit/index.js";
import type { NestModule } from "../modules/modules.js";
import { reExportsOf, visibleModules } from "../modules/visibility.js";
import type { PackageModule } from "../packages/external-modules.js";
import { PackageLookup, providedBy } from "../packages/package-lookup.js";
import { caveat } from "../phrases.js";

export interface Found {
  /** For a package's token, the user's provider that it waits for, if there is one. */
  component?: Component;
  assumption?: Assumption;
  /** Who provides the token, where there is no `component`. */
  leaf?: Caveat;
}

/** The tokens that NestJS gives every module. Some versions take the names as strings too. */
const BUILT_IN = new Set([
  "ApplicationConfig",
  "ExternalContextCreator",
  "HttpAdapterHost",
  "INQUIRER",
  "LazyModuleLoader",
  "ModuleRef",
  "ModulesContainer",
  "Reflector",
  "REQUEST",
  "SerializedGraph",
]);

export function isBuiltIn(token: Value): boolean {
  return !is(token, "class") && BUILT_IN.has(nameOf(token));
}

/** Finds the provider of a token as NestJS does: in the module, then its imports and what they re-export, then the global modules. */
export class ProviderLookup {
  readonly #globals: NestModule[];
  readonly #visible = new Map<NestModule, NestModule[]>();
  readonly #reExports = new Map<NestModule, NestModule[]>();
  readonly #packages: PackageLookup;
  readonly #anywhere = new Map<string, Component>();
  readonly #exportedClasses = new Map<Value, NestModule>();
  readonly #exporters = new Map<string, NestModule[]>();

  constructor(modules: PackageModule[]) {
    this.#globals = modules.filter(({ isGlobal }) => isGlobal);
    for (const module of modules) {
      module.providers.forEach((component, key) => this.#anywhere.set(key, component));
      if (is(module.type, "class") && module.exports.has(module.type.identity))
        this.#exportedClasses.set(module.type, module);
      for (const key of module.exports)
        if (module.providers.has(key) || module.supply?.tokens.has(key))
          memoize(this.#exporters, key, () => []).push(module);
    }
    this.#packages = new PackageLookup(this, new Set(modules.flatMap(({ call }) => call?.package ?? [])));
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
    if (exporter && provided) return this.#packages.awaitedBy(exporter, provided, passed);
    // A module provides its own class too.
    const holder = module.type === token ? module : this.#exportedClasses.get(token);
    return holder ? providedBy(holder) : this.#packages.guess(module, token, passed);
  }

  /** As `ModuleRef.get` does without `strict`. */
  findAnywhere(token: Value): Component | undefined {
    return this.#anywhere.get(identityOf(token));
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

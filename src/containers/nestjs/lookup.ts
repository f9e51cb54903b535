import type { Assumption } from "../../base/caveat.js";
import { memoize } from "../../base/memoize.js";
import { nestedEntries } from "../../interpreter/values/choices.js";
import { foreignBaseOf } from "../../interpreter/values/classes.js";
import { identityOf } from "../../interpreter/values/identity.js";
import { is, type ExternalValue, type Value } from "../../interpreter/values/value.js";
import type { Component } from "../model.js";
import { assumptionAboutOptions } from "./external-modules.js";
import type { NestModule } from "./modules.js";
import { caveat } from "./phrases.js";

interface Found {
  component: Component;
  assumption?: Assumption;
}

/** Finds the provider of a token as NestJS does: in the module, then its imports and what they re-export, then the global modules. */
export class Lookup {
  readonly #globals: NestModule[];
  readonly #visible = new Map<NestModule, NestModule[]>();
  readonly #reExports = new Map<NestModule, NestModule[]>();
  readonly #packagesWithFactory: Set<string | undefined>;
  readonly #anywhere = new Map<string, Component>();
  readonly #exporters = new Map<string, NestModule[]>();
  readonly #handedOver: Set<string>;
  readonly #hasExternalModules: boolean;

  constructor(modules: NestModule[]) {
    this.#globals = modules.filter(({ isGlobal }) => isGlobal);
    for (const module of modules) {
      module.providers.forEach((component, key) => {
        this.#anywhere.set(key, component);
        if (module.exports.has(key)) memoize(this.#exporters, key, () => []).push(module);
      });
    }
    const calls = modules.flatMap(({ call }) => call ?? []);
    // A package's module may well provide the values that it is handed as tokens.
    this.#handedOver = new Set(
      nestedEntries(calls.flatMap(({ args = [] }) => args)).map(({ value }) => identityOf(value)),
    );
    this.#packagesWithFactory = new Set(modules.filter(optionsFactoryOf).map(({ call }) => call?.package));
    this.#hasExternalModules = calls.length > 0;
  }

  find(module: NestModule, token: Value): Found | undefined {
    const key = identityOf(token);
    const own = module.providers.get(key);
    if (own) return { component: own, assumption: module.mayBeReplaced?.get(key) };
    const exporter = this.#exporterOf(key, module);
    const component = exporter?.providers.get(key);
    if (exporter && component)
      return {
        component,
        assumption: exporter.mayBeReplaced?.get(key) ?? assumptionAboutImports(module, exporter, component),
      };
    return is(token, "external") && module.call?.package !== token.package
      ? this.#optionsBehind(module, token)
      : undefined;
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
    return this.#visibleFrom(module).find((each) => exporters.includes(each));
  }

  #visibleFrom(module: NestModule): NestModule[] {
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
  #optionsBehind(module: NestModule, token: ExternalValue): Found | undefined {
    if (!this.#packagesWithFactory.has(token.package)) return undefined;
    const candidates = this.#visibleFrom(module).filter(({ call }) => call?.package === token.package);
    const configured = candidates.filter(({ call }) => !/\.forFeature\(\)$/.test(call?.name ?? ""));
    const [first] = configured;
    const component = first && optionsFactoryOf(first);
    return (
      first && component && { component, assumption: assumptionAboutOptions(token, first, configured.length === 1) }
    );
  }
}

function optionsFactoryOf({ call, providers }: NestModule): Component | undefined {
  return call && [...providers.values()].find(({ kind }) => kind === "factory");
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

import { groupBy } from "../../../base/collections.js";
import { nameOf, type Entry, type Value } from "../../../interpreter/index.js";
import type { NestModule } from "../modules/modules.js";

/** A token in a module's `providers`. */
export interface ModuleListing {
  module: NestModule;
  key: string;
  entry: Entry;
}

/** All the tokens that some modules provide, in their order. One slip can leave hundreds of injections to explain. */
export class Listings {
  readonly all: ModuleListing[];
  readonly #byKey: Map<string, ModuleListing[]>;
  readonly #byName: Map<string, ModuleListing[]>;
  readonly #byClass: Map<Value, ModuleListing[]>;

  constructor(modules: NestModule[]) {
    this.all = modules.flatMap((module) => Array.from(module.tokens, ([key, entry]) => ({ module, key, entry })));
    this.#byKey = groupBy(this.all, ({ key }) => key);
    this.#byName = groupBy(this.all, ({ entry }) => nameOf(entry.value));
    this.#byClass = groupBy(this.all, ({ module, key }): Value => module.providers.get(key)?.class);
  }

  withKey(key: string): ModuleListing[] {
    return this.#byKey.get(key) ?? [];
  }

  /** The listings whose provider is an instance of a class, under whichever token. */
  withClass(owner: Value): ModuleListing[] {
    return (owner && this.#byClass.get(owner)) || [];
  }

  named(name: string): ModuleListing[] {
    return this.#byName.get(name) ?? [];
  }
}

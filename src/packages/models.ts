import { memoize } from "../base/memoize.js";
import { ANGULAR_MODELS } from "./angular/index.js";
import { DATA_MODELS } from "./data/list.js";
import { NESTJS_MODELS } from "./nestjs/list.js";
import type { ModuleFact, PackageModel, ProviderFact, Versions } from "./schema.js";

export const BUILT_IN_MODELS: readonly PackageModel[] = [...NESTJS_MODELS, ...ANGULAR_MODELS, ...DATA_MODELS];

/** A model with only the facts that hold for the version in use. */
export type ActiveModel = Required<Omit<PackageModel, "versions">>;

/** A major version, or a whole one such as `0.14.2`. */
type Version = number | string;

/** The models that apply in one folder. */
export class PackageModels {
  readonly #active = new Map<string, ActiveModel | undefined>();
  readonly #all: readonly PackageModel[];

  /** `configured` are the team's own models, whose facts come before the built-in ones. */
  constructor(
    private readonly versionOf: (packageName: string) => Version | undefined,
    readonly configured: readonly PackageModel[] = [],
  ) {
    this.#all = [...configured, ...BUILT_IN_MODELS];
  }

  /** Undefined if the package has no model, or none for the version in use. */
  of(packageName: string): ActiveModel | undefined {
    return memoize(this.#active, packageName, () => {
      const named = this.#all.filter(({ name }) => name === packageName);
      if (named.length === 0) return undefined;
      const version = this.versionOf(packageName);
      const models = named.filter(({ versions }) => includes(versions, version ?? versions?.to));
      return models.length > 0 ? activate(packageName, models, version) : undefined;
    });
  }

  /** `name` is that of a class, or of a call with or without its parentheses. */
  module(packageName: string, name: string): ModuleFact | undefined {
    const bare = name.replace(/\(\)$/, "");
    return this.of(packageName)?.modules.find(({ names }) => names.includes(bare));
  }

  /** What the package advises for a fatal cycle through one of its tokens. */
  adviceOnCycle(packageName: string, token: string): string | undefined {
    return this.of(packageName)?.advice.find(({ on, names }) => on === "cycle" && (names?.includes(token) ?? true))
      ?.text;
  }

  all(): ActiveModel[] {
    return [...new Set(this.#all.map(({ name }) => name))].flatMap((name) => this.of(name) ?? []);
  }
}

/** A module's providers, with the short form written out. */
export function providersOf({ provides = [] }: ModuleFact): ProviderFact[] {
  return provides.map((each) => (typeof each === "string" ? { token: each } : each));
}

/** With no version known, the newest is meant. */
function includes({ from = 0, to = Infinity }: Versions = {}, version: Version = Infinity): boolean {
  const [major = 0, minor = 0] = String(version).split(".").map(Number);
  const past = (bound: Version): number =>
    typeof bound === "number" ? Math.sign(major - bound) || 0 : major || minor - Number(bound.slice(2));
  return past(from) >= 0 && past(to) <= 0;
}

function activate(name: string, models: PackageModel[], version: Version | undefined): ActiveModel {
  const facts = <Fact extends { versions?: Versions }>(pick: (model: PackageModel) => Fact[] | undefined): Fact[] =>
    models.flatMap((model) =>
      (pick(model) ?? []).filter(({ versions }) => includes(versions, version ?? model.versions?.to)),
    );
  return {
    name,
    tokens: facts((model) => model.tokens),
    modules: facts((model) => model.modules),
    services: facts((model) => model.services),
    arguments: facts((model) => model.arguments),
    emittedTypes: facts((model) => model.emittedTypes),
    lateFields: facts((model) => model.lateFields),
    advice: facts((model) => model.advice),
  };
}

import { memoize } from "../base/memoize.js";
import { ANGULAR_MODELS, ANGULAR_STAND_INS } from "./angular/index.js";
import { DATA_MODELS } from "./data/list.js";
import { NESTJS_MODELS, NESTJS_STAND_INS } from "./nestjs/list.js";
import type { ModuleFact, PackageModel, ProviderFact, Versions } from "./schema.js";

/** The models that serve only while their package is not installed, since its code tells more. */
const STAND_IN_MODELS = [...NESTJS_STAND_INS, ...ANGULAR_STAND_INS];
const STAND_INS = new Set(STAND_IN_MODELS.map(({ name }) => name));

export const BUILT_IN_MODELS: readonly PackageModel[] = [
  ...[...NESTJS_MODELS, ...ANGULAR_MODELS, ...DATA_MODELS],
  ...STAND_IN_MODELS,
];

/** A model with only the facts that hold for the version in use. */
export type ActiveModel = Required<Omit<PackageModel, "versions">>;

export type Advice = ActiveModel["advice"][number];

export function adviceAmong(advice: Advice[], fault: Advice["on"], token: string): string | undefined {
  return advice.find(({ on, names }) => on === fault && (names?.includes(token) ?? true))?.text;
}

/** Tells a class from a constant, such as a list of providers, among the exports of a package whose model has `*`. */
const CLASS_NAME = /^[A-Z](?=.*[a-z])[A-Za-z\d]*$/;

/** A major version, or a whole one such as `0.14.2`. */
type Version = number | string;

/** The models that apply in one folder. */
export class PackageModels {
  readonly #active = new Map<string, ActiveModel | undefined>();
  readonly #all: readonly PackageModel[];
  readonly #namedByConfig: string;

  /** `configured` are the team's own models, whose facts come before the built-in ones. `isRead` tells installed code. */
  constructor(
    private readonly versionOf: (packageName: string) => Version | undefined,
    readonly configured: readonly PackageModel[] = [],
    private readonly isRead: (packageName: string) => boolean = () => false,
  ) {
    this.#all = [...configured, ...BUILT_IN_MODELS];
    this.#namedByConfig = JSON.stringify(configured);
  }

  /** Undefined if the package has no model, or none for the version in use. */
  of(packageName: string): ActiveModel | undefined {
    const model = this.#activated(packageName);
    if (!model || this.prevails(packageName) || !this.isRead(packageName)) return model;
    return { ...model, tokens: [], modules: [], services: [] };
  }

  /** Whether the model's account of the wiring holds even where the package is installed. A team's own always does. */
  prevails(packageName: string): boolean {
    if (!this.#activated(packageName)) return this.#namedByConfig.includes(`"${packageName}#`);
    return this.configured.some(({ name }) => name === packageName) || !STAND_INS.has(packageName);
  }

  #activated(packageName: string): ActiveModel | undefined {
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
    const modules = this.of(packageName)?.modules ?? [];
    const named = (wanted: string): ModuleFact | undefined => modules.find(({ names }) => names.includes(wanted));
    return named(bare) ?? (CLASS_NAME.test(name) ? named("*") : undefined);
  }

  /** The package's advice for a fatal cycle through one of its tokens, or for the lack of that token. */
  adviceOn(fault: Advice["on"], packageName: string, token: string): string | undefined {
    return adviceAmong(this.of(packageName)?.advice ?? [], fault, token);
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
  const partsOf = (text: Version): number[] => String(text).split(".").map(Number);
  // A bound without a minor version stands for all of them.
  const [major = 0, minor = typeof version === "number" ? Infinity : 0] = partsOf(version);
  const past = (bound: Version): number => {
    const [boundMajor = 0, boundMinor] = partsOf(bound);
    return Math.sign(major - boundMajor) || (boundMinor === undefined ? 0 : minor - boundMinor);
  };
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
    directives: facts((model) => model.directives),
    arguments: facts((model) => model.arguments),
    emittedTypes: facts((model) => model.emittedTypes),
    lateFields: facts((model) => model.lateFields),
    advice: facts((model) => model.advice),
  };
}

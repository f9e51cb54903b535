import { memoize } from "../../base/memoize.js";
import type { Site } from "../../base/site.js";
import {
  identityOf,
  intendedValue,
  is,
  isCompound,
  nameOf,
  unknown,
  type Entry,
  type ExternalValue,
  type Program,
  type Value,
} from "../../interpreter/index.js";
import type { PackageModels } from "../../packages/models.js";
import type { Component, UndefinedToken, Unresolved } from "../../wiring/model.js";
import type { ReaderContext } from "../container.js";
import { aboutRead, canonicalToken, modulesProviding, notFollowed } from "../kit/index.js";
import { forwardRefOf, type NestApi, type Start } from "./api.js";
import type { ModuleRefCall } from "./creation/module-ref.js";
import { versionOf } from "./options.js";
import type { Unanswered } from "./providers/injections.js";
import type { Testing } from "./testing/test-misses.js";

export type UndefinedDetails = Pick<UndefinedToken, "owner" | "consequence"> & Partial<UndefinedToken>;

/** The facts that are gathered while one application is read. */
export class Scan {
  readonly undefinedTokens: UndefinedToken[] = [];
  readonly unresolved: Unresolved[] = [];
  readonly unanswered: Unanswered[] = [];
  readonly lookUps: ModuleRefCall[] = [];
  /** For a provider that is there only under a condition: the earlier providers of its token, which stand otherwise. */
  readonly fallbacks = new Map<Component | undefined, Component[]>();
  readonly #forwarded = new Map<Value, Value>();
  readonly #modulesByToken = new Map<string, string[]>();
  #types?: Set<string>;

  readonly program: Program;
  /** NestJS's major version. */
  readonly version: number;

  constructor(
    readonly context: ReaderContext,
    readonly packages: PackageModels,
    readonly api: NestApi,
    /** Undefined for modules that no application starts. */
    readonly start?: Pick<Start, "asked" | "hashesModules"> & {
      runsHooks: boolean;
      buildsMiddleware: boolean;
      testing?: Testing;
    },
  ) {
    this.program = context.program;
    this.version = versionOf(context);
  }

  /** Whether NestJS is at least at a release such as `11.1.20`. Undefined if only a range is known, and that spans it. */
  isAtLeast(release: string): boolean | undefined {
    const major = parseInt(release);
    const { project, directory } = this.context;
    if (this.version !== major) return this.version > major;
    const isDeclared = project.packages.majorVersion("@nestjs/core", directory) === major;
    return isDeclared ? project.packages.isAtLeast("@nestjs/core", directory, release) : undefined;
  }

  /** Whether two registrations of a dynamic module with equal options are one module, as they are up to version 10. */
  get mergesEqualModules(): boolean {
    return this.version <= 10 || !!this.start?.hashesModules;
  }

  /** A key that is equal for two tokens when NestJS takes them for one. */
  keyOf(token: Value): string {
    return identityOf(this.actualToken(token));
  }

  /** The value that NestJS gets for a token as it is written, as far as installed code or a model tells. */
  actualToken(token: Value, site?: Site): Value {
    if (!is(token, "external")) return token;
    const actual = this.program.installed.actual(token, site);
    const isToken =
      typeof actual === "string" ||
      ["class", "symbol", "external"].some((kind) => isCompound(actual) && actual.kind === kind);
    return canonicalToken(this.packages, isToken ? actual : token);
  }

  /** The modules of packages that provide a token, by their models. */
  modulesProviding(token: Value): string[] {
    const actual = this.actualToken(token);
    return memoize(this.#modulesByToken, identityOf(actual), () => modulesProviding(this.packages, actual));
  }

  /** Whether installed code or a model tells what a package's constant, or the result of its function, really is. */
  isModelledToken(token: ExternalValue): boolean {
    const actual = this.actualToken(token);
    if (actual === token) return !token.parent && this.modulesProviding(token).length > 0;
    // Text that is made with the help of a package that is not read may equal any string.
    return !is(actual, "external") || !actual.args;
  }

  /** Whether some class has a package's export as its base or as an emitted type, which shows it to be a class. */
  isUsedAsType(value: ExternalValue): boolean {
    this.#types ??= new Set(
      this.program.classes
        .flatMap(({ base, emittedTypes }) => [base, ...[...emittedTypes.values()].flat().map((type) => type.value)])
        .flatMap((type) => (is(type, "external") ? identityOf(type) : [])),
    );
    return this.#types.has(identityOf(value));
  }

  /** The value that was meant. If NestJS gets `undefined` in its place, that is noted. */
  defined({ value, assumption }: Entry, details: UndefinedDetails): Value {
    if (is(value, "unloaded")) {
      const guess = assumption ?? details.assumption;
      this.undefinedTokens.push({ ...aboutRead(value.read), isFatal: true, ...details, assumption: guess });
    }
    return intendedValue(value);
  }

  /** The value of a `forwardRef` once all files have loaded. NestJS scans each `forwardRef` once. */
  forwarded({ value, site, assumption }: Entry): Entry | undefined {
    const thunk = forwardRefOf(value);
    if (!thunk) return undefined;
    return {
      value: memoize(this.#forwarded, value, () => this.program.call(intendedValue(thunk.value), [], site)),
      site,
      assumption,
    };
  }

  notFollowed(site: Site, what: string, value: Value): void {
    const found = is(value, "class") ? unknown(`\`${nameOf(value)}\` is not of the kind expected here`) : value;
    this.unresolved.push(notFollowed(site, what, found));
  }
}

import { memoize } from "../../../base/memoize.js";
import { alternativesOf, intendedValue, propertyEntry } from "../../../interpreter/values/choices.js";
import { foreignBaseOf, lineageOf } from "../../../interpreter/values/classes.js";
import { is, type ClassValue, type Entry, type ExternalValue, type Value } from "../../../interpreter/values/value.js";
import { isOnClass } from "../../annotations.js";
import { isModuleClass } from "../api.js";
import { isUnreadable, listOf, type NestModule } from "../modules.js";
import type { Scan } from "../scan.js";
import { reExportsOf, visibleModules } from "../visibility.js";
import { isPackageClass, PackageCode } from "./package-code.js";

type List = "imports" | "providers" | "exports";

/** What the lists of an application's modules may hold beyond what was read. A provider is missing only if none of that can supply it. */
export class UnreadWiring {
  readonly #globals: NestModule[];
  readonly #gaps = new Map<NestModule, Set<List>>();
  readonly #packageEntries = new Map<NestModule, PackageCode[]>();
  /** Any of these may be, or import, a global module. */
  readonly #packageModules: PackageCode[];
  readonly #hasUnreadModule: boolean;

  constructor(
    private readonly scan: Scan,
    private readonly modules: NestModule[],
  ) {
    this.#globals = modules.filter((module) => module.isGlobal || module.metadata.some(isPartlyRead));
    this.#hasUnreadModule = modules.some((module) => this.hasGap(module, "imports"));
    this.#packageModules = modules.flatMap((module) => this.#packageCodeOf(module));
  }

  /** Whether a list of the module may hold anything at all. */
  hasGap(module: NestModule, list: List): boolean {
    return memoize(this.#gaps, module, () => gapsOf(this.scan, module)).has(list);
  }

  /** Whether something that was not read may give the token to the providers of a module. */
  maySupply(module: NestModule, token: Value): boolean {
    if (this.#hasUnreadModule || this.mayProvide(module, token)) return true;
    if (this.#packageModules.some((code) => code.mayProvide(token))) return true;
    const key = this.scan.keyOf(token);
    const exportsAnything = (each: NestModule): boolean => this.hasGap(each, "exports");
    const passedOnBy = (each: NestModule): NestModule[] =>
      exportsAnything(each) || isOpenPackage(each) ? each.imports : reExportsOf(each);
    return visibleModules(module, this.#globals, passedOnBy).some(
      (each) =>
        (each.exports.has(key) || exportsAnything(each) || this.#exportsPackageValue(each, token)) &&
        (each.providers.has(key) || this.mayProvide(each, token)),
    );
  }

  /** Whether any module at all may provide the token, though it was not seen there. */
  mayHold(token: Value): boolean {
    return this.#hasUnreadModule || this.modules.some((module) => this.mayProvide(module, token));
  }

  /** Whether the module's own `providers` may hold the token, though it was not seen there. */
  mayProvide(module: NestModule, token: Value): boolean {
    const entries = memoize(this.#packageEntries, module, () => [
      ...this.#packageCodeIn(module, "providers"),
      ...this.#packageCodeOf(module),
    ]);
    return this.hasGap(module, "providers") || entries.some((code) => code.mayProvide(token));
  }

  #exportsPackageValue(module: NestModule, token: Value): boolean {
    return this.#packageCodeIn(module, "exports").some((code) => code.mayProvide(token));
  }

  /** A package's class stands for itself. Its other values may be providers, or tokens, of any kind. */
  #packageCodeIn(module: NestModule, list: List): PackageCode[] {
    return tokensIn(this.scan, module, list)
      .filter((value) => is(value, "external"))
      .filter((value) => !isPackageClass(value) && !/^APP_/.test(value.name) && !this.scan.isModelledToken(value))
      .map((value) => this.#code(value.package, argumentsOf(value)));
  }

  /** A package that makes the module, or that its class has a decorator or a base class from. */
  #packageCodeOf(module: NestModule): PackageCode[] {
    const { call, type } = module;
    if (call && isOpenPackage(module)) return [this.#code(call.package, argumentsOf(call))];
    if (!is(type, "class")) return [];
    const base = foreignBaseOf(type);
    return [
      ...foreignDecoratorsOf(type).map(({ package: from = "", args }) => this.#code(from, args)),
      ...(is(base, "external") ? [this.#code(base.package, argumentsOf(base))] : []),
    ];
  }

  /** A static method that a module class inherits from a package is handed that class, as its `this`. */
  #code(from: string, args: Entry[]): PackageCode {
    const heirs = (): Entry[] =>
      this.scan.program.classes
        .filter((owner) => extendsPackage(owner, from) && isModuleClass(owner))
        .map((value) => ({ value, site: value.site }));
    return new PackageCode(this.scan, this.modules, from, () => [...args, ...heirs()]);
  }
}

function isOpenPackage({ call, isComplete }: NestModule): boolean {
  return !!call && !isComplete;
}

function argumentsOf({ parent, args = [] }: ExternalValue): Entry[] {
  return [...(parent ? argumentsOf(parent) : []), ...args];
}

function extendsPackage(owner: ClassValue, from: string): boolean {
  const base = foreignBaseOf(owner);
  return is(base, "external") && base.package === from;
}

function foreignDecoratorsOf(owner: ClassValue): ClassValue["annotations"] {
  return lineageOf(owner)
    .flatMap(({ annotations }) => annotations.filter(isOnClass))
    .filter(({ package: from, name }) => from !== undefined && (from !== "@nestjs/common" || name === "SetMetadata"));
}

/** Whether a decorator that could not be followed may have changed what the class declares. */
export function hasOpaqueDecorator(owner: ClassValue): boolean {
  return lineageOf(owner).some(({ opaqueDecorators }) =>
    opaqueDecorators.some(({ member, parameter }) => (member ?? parameter) === undefined),
  );
}

function isPartlyRead(object: Value): boolean {
  return !is(object, "object") || object.rest !== undefined || object.getters !== undefined;
}

function gapsOf(scan: Scan, module: NestModule): Set<List> {
  const { type, metadata, call, unreadImport } = module;
  const isClassUnread = is(type, "class") && (hasOpaqueDecorator(type) || is(foreignBaseOf(type), "unknown"));
  const isUnread = isClassUnread || metadata.some(isPartlyRead) || scan.api.hasEditedUnknownModule;
  if (isUnread || (call && isUnreadable(call))) return new Set(["imports", "providers", "exports"]);
  const lists = (["providers", "exports"] as const).filter((list) => !tokensIn(scan, module, list).every(isReadToken));
  return new Set<List>(unreadImport ? ["imports", ...lists] : lists);
}

/** The token or module that each entry of a list names. */
function tokensIn(scan: Scan, module: NestModule, list: List): Value[] {
  return listOf(module, list).flatMap((entry) => {
    const value = intendedValue((scan.forwarded(entry) ?? entry).value);
    const named = propertyEntry(value, "provide") ?? propertyEntry(value, "module") ?? { ...entry, value };
    return alternativesOf(named).map((option) => intendedValue(option.value));
  });
}

/** Whether it is known which other tokens this one equals. */
export function isReadToken(token: Value): boolean {
  if (is(token, "symbol")) return token.description !== "Symbol()";
  return is(token, "class") || (is(token, "external") && !isUnreadable(token)) || typeof token !== "object";
}

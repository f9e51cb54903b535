import { memoize } from "../../../base/memoize.js";
import type { Site } from "../../../base/site.js";
import {
  alternativesOf,
  foreignBaseOf,
  intendedValue,
  is,
  isUnreadable,
  lineageOf,
  propertyEntry,
  type ClassValue,
  type Entry,
  type ExternalValue,
  type Value,
} from "../../../interpreter/index.js";
import { isOnClass } from "../../kit/index.js";
import { COMPUTED_SYMBOL, isModuleClass } from "../api.js";
import { listOf, type NestModule } from "../modules/modules.js";
import type { Scan } from "../scan.js";
import { reExportsOf, visibleModules } from "../modules/visibility.js";
import type { ModuleMap } from "./diagnosis.js";
import { isPackageClass, PackageCode } from "./package-code.js";

type List = "imports" | "providers" | "exports";
type Gaps = Record<List, Site | undefined>;

/**
 * What the lists of an application's modules may hold beyond what was read. A provider is missing only if none of that
 * can supply it. Each answer is the place of something that can, or undefined.
 */
export class UnreadWiring {
  readonly #globals: NestModule[];
  readonly #gaps = new Map<NestModule, Gaps>();
  readonly #packageProviders = new Map<NestModule, PackageCode[]>();
  /** Any of these may be, or import, a global module. */
  #packageModules?: PackageCode[];
  /** So may an import that could not be read. */
  #importGaps?: Site[];

  private readonly scan: Scan;

  constructor(private readonly map: ModuleMap) {
    const { scan, modules } = map;
    this.scan = scan;
    this.#globals = modules.filter((module) => module.isGlobal || module.metadata.some(isPartlyRead));
  }

  get #unreadImports(): Site[] {
    return (this.#importGaps ??= this.map.modules.flatMap((module) => this.gapIn(module, "imports") ?? []));
  }

  /** What may put anything at all into a list of the module. */
  gapIn(module: NestModule, list: List): Site | undefined {
    return memoize(this.#gaps, module, () => gapsOf(this.scan, module))[list];
  }

  /** What may give the token to the providers of a module. */
  supplierFor(module: NestModule, token: Value): Site | undefined {
    const passedOnBy = (each: NestModule): NestModule[] =>
      this.gapIn(each, "exports") || isOpenPackage(each) ? each.imports : reExportsOf(each);
    this.#packageModules ??= this.map.modules.flatMap((each) => this.#packageCodeOf(each));
    return (
      this.providerIn(module, token) ??
      this.gapIn(module, "imports") ??
      supplierAmong(this.#packageModules, token) ??
      firstOf(
        visibleModules(module, this.#globals, passedOnBy),
        (each) => this.gapIn(each, "imports") ?? this.#exportOf(each, token),
      ) ??
      this.#unreadGlobalFor(token)
    );
  }

  /**
   * An import out of the asker's sight matters only if it is a global module. To provide one of the user's classes,
   * that module must be the project's own, and then it is in the catalogue, unless its file is absent.
   */
  #unreadGlobalFor(token: Value): Site | undefined {
    const [first] = this.#unreadImports;
    if (!first || !is(token, "class")) return first;
    const { sources } = this.scan.program;
    const lacksFile = ({ file }: Site): boolean =>
      [...sources.file(file).imported.values()].some(({ target }) => target?.kind === "unknown");
    return this.#unreadImports.find(lacksFile) ?? (this.map.catalogue.mayExportGlobally(token) ? first : undefined);
  }

  /** What may provide the token in any module at all. */
  providerAnywhere(token: Value): Site | undefined {
    return this.#unreadImports[0] ?? firstOf(this.map.modules, (module) => this.providerIn(module, token));
  }

  /** What may put the token among the module's own `providers`. */
  providerIn(module: NestModule, token: Value): Site | undefined {
    const uses = memoize(this.#packageProviders, module, () => [
      ...this.#packageCodeIn(module, "providers"),
      ...this.#packageCodeOf(module),
    ]);
    return this.gapIn(module, "providers") ?? supplierAmong(uses, token);
  }

  /** The module must both provide and export the token, and at least one of the two was not seen. */
  #exportOf(module: NestModule, token: Value): Site | undefined {
    const key = this.scan.keyOf(token);
    const provider = module.providers.get(key)?.site ?? this.providerIn(module, token);
    if (!provider || module.exports.has(key)) return provider;
    return this.gapIn(module, "exports") ?? supplierAmong(this.#packageCodeIn(module, "exports"), token);
  }

  /** A package's class stands for itself. Its other values may be providers, or tokens, of any kind. */
  #packageCodeIn(module: NestModule, list: List): PackageCode[] {
    return tokensIn(this.scan, module, list).flatMap(({ value, site }) => {
      if (!is(value, "external") || isPackageClass(value) || /^APP_/.test(value.name)) return [];
      return this.scan.isModelledToken(value) ? [] : this.#code(value.package, argumentsOf(value), site);
    });
  }

  /** A package that makes the module, or that its class has a decorator or a base class from. */
  #packageCodeOf(module: NestModule): PackageCode[] {
    const { call, type, node } = module;
    if (call && isOpenPackage(module)) return [this.#code(call.package, argumentsOf(call), node.site)];
    if (!is(type, "class")) return [];
    const base = foreignBaseOf(type);
    return [
      ...foreignDecoratorsOf(type).map(({ package: from = "", args, site }) => this.#code(from, args, site)),
      ...(is(base, "external") ? [this.#code(base.package, argumentsOf(base), node.site)] : []),
    ];
  }

  /** A static method that a module class inherits from a package is handed that class, as its `this`. */
  #code(from: string, args: Entry[], site: Site): PackageCode {
    const heirs = (): Entry[] =>
      this.scan.program.classes
        .filter((owner) => extendsPackage(owner, from) && isModuleClass(owner))
        .map((value) => ({ value, site: value.site }));
    return new PackageCode(this.scan, this.map.modules, { from, site, args: () => [...args, ...heirs()] });
  }
}

function firstOf<Item>(items: Item[], siteOf: (item: Item) => Site | undefined): Site | undefined {
  for (const item of items) {
    const site = siteOf(item);
    if (site) return site;
  }
  return undefined;
}

function supplierAmong(uses: PackageCode[], token: Value): Site | undefined {
  return uses.find((code) => code.mayProvide(token))?.use.site;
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

/** Whether code has changed a list of a package's dynamic module. */
function isEdited({ api }: Scan, call: ExternalValue): boolean {
  return api.editedModules.has(call) || ["imports", "providers", "exports"].some((list) => call.written?.has(list));
}

function gapsOf(scan: Scan, module: NestModule): Gaps {
  const { type, metadata, call, unreadImport, node } = module;
  const isClassUnread = is(type, "class") && (hasOpaqueDecorator(type) || is(foreignBaseOf(type), "unknown"));
  const isUnread =
    isClassUnread || metadata.some(isPartlyRead) || (call && (isUnreadable(call) || isEdited(scan, call)));
  const whole = isUnread ? node.site : scan.api.editOfUnknownModule;
  const gapIn = (list: List): Site | undefined =>
    tokensIn(scan, module, list).find(({ value }) => !isReadToken(value))?.site;
  return {
    imports: unreadImport?.site ?? whole,
    providers: whole ?? gapIn("providers"),
    exports: whole ?? gapIn("exports"),
  };
}

/** The token or module that each entry of a list names. */
function tokensIn(scan: Scan, module: NestModule, list: List): Entry[] {
  return listOf(module, list).flatMap((entry) => {
    const value = intendedValue((scan.forwarded(entry) ?? entry).value);
    const named = propertyEntry(value, "provide") ?? propertyEntry(value, "module") ?? { ...entry, value };
    return alternativesOf(named).map((option) => ({ ...option, value: intendedValue(option.value) }));
  });
}

/** Whether it is known which other tokens this one equals. */
export function isReadToken(token: Value): boolean {
  if (is(token, "symbol")) return token.description !== COMPUTED_SYMBOL;
  return is(token, "class") || (is(token, "external") && !isUnreadable(token)) || typeof token !== "object";
}

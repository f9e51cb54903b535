import { isInstalled } from "../../../base/installed-paths.js";
import { memoize } from "../../../base/memoize.js";
import type { Site } from "../../../base/site.js";
import {
  alternativesOf,
  foreignBaseOf,
  intendedValue,
  is,
  isUnreadable,
  lineageOf,
  nameOf,
  propertyEntry,
  type ClassValue,
  type Entry,
  type ExternalValue,
  type Value,
} from "../../../interpreter/index.js";
import { likely, type Doubt, type Reach } from "../../../wiring/doubt.js";
import {
  argumentsOf,
  doubtAt,
  isNameable,
  isOnClass,
  packageDeclaring,
  packageDoubt,
  unfollowedPackageCode,
  type PackageHabits,
} from "../../kit/index.js";
import { hasNestDecorator, isModuleClass, isNestAnnotation } from "../api.js";
import { listOf, type NestModule } from "../modules/modules.js";
import { reExportsOf, visibleModules } from "../modules/visibility.js";
import { caveat } from "../phrases.js";
import type { Scan } from "../scan.js";
import type { ModuleMap } from "./module-map.js";
import { isPackageClass, isReadToken, opaqueDecoratorOf } from "./token-doubts.js";

type List = "imports" | "providers" | "exports";

/** The doubts in an application's modules, by who can see them: unread entries, and packages without a full model. */
export class ModuleDoubts {
  readonly #globals: NestModule[];
  readonly #unread = new Map<NestModule, Record<List, Doubt[]>>();
  readonly #inProviders = new Map<NestModule, Doubt[]>();
  readonly #ofPackages = new Map<NestModule, Doubt[]>();
  readonly #visible = new Map<NestModule, NestModule[]>();
  #outOfSight?: Doubt[];
  private readonly scan: Scan;

  constructor(private readonly map: ModuleMap) {
    this.scan = map.scan;
    this.#globals = map.modules.filter((module) => module.isGlobal || module.metadata.some(isPartlyRead));
  }

  /** The entry of a module's list that could not be read, if there is one. */
  unreadIn(module: NestModule, list: List): Doubt[] {
    return memoize(this.#unread, module, () => unreadListsOf(this.scan, module, this.#narrowed))[list];
  }

  /** The doubts that may put a token among the module's own `providers`. */
  inProviders(module: NestModule): Doubt[] {
    return memoize(this.#inProviders, module, () => [
      ...this.unreadIn(module, "providers"),
      ...this.#packagesIn(module, "providers"),
      ...this.#packagesOf(module),
    ]);
  }

  /** The doubts in a module itself, and in the modules whose exports it sees or may see. */
  inSight(module: NestModule, token: Value): Doubt[] {
    const passedOnBy = (each: NestModule): NestModule[] =>
      this.unreadIn(each, "exports").length > 0 || isOpenPackage(each) ? each.imports : reExportsOf(each);
    const visible = memoize(this.#visible, module, () => visibleModules(module, this.#globals, passedOnBy));
    // A module that exports nothing passes on none of its imports.
    const importsPassedOn = (each: NestModule): Doubt[] =>
      each.exports.size > 0 || this.unreadIn(each, "exports").length > 0 ? this.unreadIn(each, "imports") : [];
    return [
      ...this.inProviders(module),
      ...this.unreadIn(module, "imports"),
      ...visible.flatMap((each) => [...importsPassedOn(each), ...this.#exportedBy(each, token)]),
    ];
  }

  /** The package's module or provider, in a module's sight, with which a token is taken to come. */
  packageBringing(module: NestModule, token: Value): Doubt | undefined {
    const isLikely = ({ kind, reach }: Doubt): boolean => kind === "package-code" && reach?.(token) === "likely";
    const from = packageDeclaring(token);
    if (from !== undefined && is(token, "class"))
      return this.inSight(module, token).find(({ data }) => data.package === from);
    // The class is found through what the package is handed here, as a repository is through its entity.
    if (is(token, "class"))
      return isPackageHeir(token) ? module.imports.flatMap((each) => this.#packagesOf(each)).find(isLikely) : undefined;
    if (!is(token, "external")) return undefined;
    const hasKnownSource = (): boolean => this.scan.modulesProviding(token).length > 0;
    return this.inSight(module, token).find(
      (doubt) => doubt.data.package === token.package || (isLikely(doubt) && !hasKnownSource()),
    );
  }

  /** The doubts that every module has, since each may be a global module, or import a global module. */
  get outOfSight(): Doubt[] {
    return (this.#outOfSight ??= this.map.modules.flatMap((module) => [
      ...this.#packagesOf(module),
      ...this.unreadIn(module, "imports").map((doubt) => (doubt.reach ? doubt : this.#mayBeGlobal(doubt.site!))),
    ]));
  }

  /** The doubts that may provide a token in any module at all. */
  get anywhere(): Doubt[] {
    return this.map.modules.flatMap((module) => [...this.unreadIn(module, "imports"), ...this.inProviders(module)]);
  }

  /** A global module that provides a class of the user's is the project's own, and so in the catalogue or absent. */
  #mayBeGlobal(site: Site): Doubt {
    const { imported } = this.scan.program.sources.file(site.file);
    const lacksFile = [...imported.values()].some(({ target }) => target?.kind === "unknown");
    const reach: Reach = (token) => {
      if (is(token, "class") && this.map.catalogue.mayExportGlobally(token)) return "likely";
      return lacksFile || !is(token, "class") ? "possible" : "none";
    };
    return { ...caveat("unread-global", site), reach };
  }

  /** The module must both provide and export the token, and at least one of the two was not seen. */
  #exportedBy(module: NestModule, token: Value): Doubt[] {
    const key = this.scan.keyOf(token);
    const reached = (doubts: Doubt[]): Doubt[] => doubts.filter(({ reach }) => reach?.(token) !== "none");
    const providing = reached(this.inProviders(module));
    if (module.exports.has(key) || isOpenPackage(module)) return providing;
    if (providing.length === 0 && !module.providers.has(key)) return [];
    const exporting = reached([...this.unreadIn(module, "exports"), ...this.#packagesIn(module, "exports")]);
    if (module.providers.has(key)) return exporting.map(likely);
    return exporting.length > 0 ? [...providing, ...exporting] : [];
  }

  /** A package's class stands for itself. Its other values may be providers, or tokens, of any kind. */
  #packagesIn(module: NestModule, list: List): Doubt[] {
    const { scan } = this;
    return tokensIn(scan, module, list).flatMap(({ value, site }) => {
      if (!is(value, "external") || isUnreadable(value) || /^APP_/.test(value.name)) return [];
      return isPackageClass(scan, value) || scan.isModelledToken(value) ? [] : this.#doubtAbout(value, site);
    });
  }

  /** A package that makes the module, or from which its class has a decorator or a base class. */
  #packagesOf(module: NestModule): Doubt[] {
    return memoize(this.#ofPackages, module, () => {
      const { call, type, node } = module;
      if (call) return isOpenPackage(module) && !isUnreadable(call) ? [this.#doubtAbout(call, node.site)] : [];
      if (!is(type, "class")) return [];
      const base = foreignBaseOf(this.scan.program.installed.linked(type));
      return [
        ...foreignDecoratorsOf(type).map((mark) =>
          this.#doubtAbout({ package: "", ...mark, kind: "external" }, mark.site),
        ),
        ...(is(base, "external") ? [this.#doubtAbout(base, node.site)] : []),
      ];
    });
  }

  #doubtAbout(made: ExternalValue, site: Site): Doubt {
    const { program } = this.scan;
    // A static method that a module class inherits from a package is handed that class, as its `this`.
    const heirs = (): Entry[] =>
      program.classes
        .filter((owner) => extendsPackage(owner, made.package) && isModuleClass(owner))
        .map((value) => ({ value, site: value.site }));
    return packageDoubt(
      { package: made.package, name: made.name, site, args: () => [...argumentsOf(made), ...heirs()] },
      this.#habits,
    );
  }

  /** An installed package's code that was not followed reaches no further than that package would if it were not read. */
  readonly #narrowed = (doubt: Doubt): Doubt =>
    doubt.site && isInstalled(doubt.site.file) ? unfollowedPackageCode(doubt.site, this.#habits) : doubt;

  get #habits(): PackageHabits {
    const { scan } = this;
    const { program, packages: models } = scan;
    const isObject = (token: ExternalValue): boolean => {
      const actual = scan.actualToken(token);
      return is(actual, "external")
        ? isPackageClass(scan, actual) || (actual !== token && !actual.args)
        : is(actual, "class");
    };
    return {
      models,
      program,
      isObject,
      broughtBy,
      mayPassOn: (from) => !models.prevails(from),
      mayKnow: this.#mayKnow,
    };
  }

  readonly #mayKnow = (token: Value): boolean => {
    // A name that the user's own modules provide is the user's, and not a package's.
    if (!is(token, "class")) return isNameable(token) && this.map.listings.withKey(this.scan.keyOf(token)).length === 0;
    return isPackageHeir(token);
  };
}

/** A package can find a class by its base class, as an ORM finds a repository. */
function isPackageHeir(owner: ClassValue): boolean {
  return is(foreignBaseOf(owner), "external") && !hasNestDecorator(owner, "Injectable");
}

function isOpenPackage({ call, isComplete }: NestModule): boolean {
  return !!call && !isComplete;
}

function extendsPackage(owner: ClassValue, from: string): boolean {
  const base = foreignBaseOf(owner);
  return is(base, "external") && base.package === from;
}

/** A module brings its exports. A plain class, such as a schema, brings the classes of its decorated fields. */
function broughtBy(owner: ClassValue): Entry[] {
  const marks = lineageOf(owner).flatMap(({ annotations }) => annotations);
  const modules = marks.filter((each) => isNestAnnotation(each, "Module"));
  if (modules.length > 0 || hasNestDecorator(owner, ["Injectable", "Controller"]))
    return modules.flatMap(({ args }) => propertyEntry(args[0]?.value, "exports") ?? []);
  return lineageOf(owner).flatMap(({ emittedTypes }) =>
    [...emittedTypes.values()].flat().filter(({ value }) => is(value, "class")),
  );
}

function foreignDecoratorsOf(owner: ClassValue): ClassValue["annotations"] {
  return lineageOf(owner)
    .flatMap(({ annotations }) => annotations.filter(isOnClass))
    .filter(({ package: from, name }) => from !== undefined && (from !== "@nestjs/common" || name === "SetMetadata"));
}

function isPartlyRead(object: Value): boolean {
  return !is(object, "object") || object.rest !== undefined || object.getters !== undefined;
}

/** Whether code has changed a list of a package's dynamic module. */
function isEdited({ api }: Scan, call: ExternalValue): boolean {
  return api.editedModules.has(call) || ["imports", "providers", "exports"].some((list) => call.written?.has(list));
}

function unreadListsOf(scan: Scan, module: NestModule, narrowed: (doubt: Doubt) => Doubt): Record<List, Doubt[]> {
  const { type, metadata, call, unreadImport, node } = module;
  const decorator = is(type, "class") ? opaqueDecoratorOf(type) : undefined;
  const isUnread =
    (is(type, "class") && is(foreignBaseOf(scan.program.installed.linked(type)), "unknown")) ||
    metadata.some(isPartlyRead) ||
    (call && (isUnreadable(call) || isEdited(scan, call)));
  const whole = isUnread ? node.site : scan.api.editOfUnknownModule;
  const ofWhole = decorator
    ? [doubtAt("unread-decorator", decorator.site, { name: nameOf(type) })]
    : whole && [caveat("unread-module", whole, { name: node.name })];
  const doubtsAt = (site: Site | undefined): Doubt[] =>
    (site ? [doubtAt("unread-entry", site)] : (ofWhole ?? [])).map(narrowed);
  const unreadIn = (list: List): Site | undefined =>
    ofWhole ? undefined : tokensIn(scan, module, list).find(({ value }) => !isReadToken(value))?.site;
  return {
    imports: doubtsAt(unreadImport?.site),
    providers: doubtsAt(unreadIn("providers")),
    exports: doubtsAt(unreadIn("exports")),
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

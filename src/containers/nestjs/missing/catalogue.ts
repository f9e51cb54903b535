import { groupBy } from "../../../base/collections.js";
import { siteKey } from "../../../base/site.js";
import {
  foreignBaseOf,
  functionOf,
  is,
  isUnreadable,
  lineageOf,
  nameOf,
  Program,
  propertyEntry,
  unknown,
  type ClassValue,
  type Entry,
  type SourceFile,
  type Value,
} from "../../../interpreter/index.js";
import { isModuleClass, NestApi } from "../api.js";
import { listOf, scanModules, type NestModule } from "../modules/modules.js";
import { readProviders } from "../providers/providers.js";
import { Scan } from "../scan.js";
import { reExportsOf } from "../modules/visibility.js";
import { Listings } from "./listings.js";

/** A way to import a module class: bare, or through one of its static methods. */
export interface ModuleForm {
  module: NestModule;
  method?: string;
  needsArguments?: boolean;
  /** The method has parameters, so two calls may give modules with different settings. */
  takesOptions?: boolean;
}

const OPTION = unknown("it is an option of the module");

/**
 * Every module of the project, whether or not the application imports it. A file whose module is in no list is not
 * even loaded, so the modules are read in a program of their own, which leaves the application's untouched.
 */
export class ModuleCatalogue {
  readonly forms: ModuleForm[];
  readonly #formsByClass: Map<string, ModuleForm[]>;
  readonly #modules: NestModule[];
  readonly #listings: Listings;
  /** The files that an entry point imports. A module in one of these is likely the root of an application. */
  readonly #rootFiles: Set<string>;

  /** Entry points under the same settings have one catalogue, unless they load modules from outside the checked files. */
  static of(scan: Scan): ModuleCatalogue {
    const { program, project, directory, files, reuse } = scan.context;
    const checked = new Set(files);
    const further = program.files.filter(({ source }) => !checked.has(source) && importsName(source, "Module"));
    const key = ["catalogue", project.resolver.settingsOf(directory), ...further.map(({ source }) => source.path)];
    return reuse(key.join("\0"), () => new ModuleCatalogue(scan));
  }

  private constructor({ context, packages }: Scan) {
    const { sources, buildOf } = context.program;
    const program = new Program(sources, buildOf);
    const api = new NestApi(program);
    program.model(api);
    const files = [...new Set([...context.program.files.map(({ source }) => source), ...(context.files ?? [])])];
    for (const file of files) if (importsName(file, "Module")) program.load(file);
    const candidates = program.classes.filter(isModuleClass).flatMap((owner) => formsOf(program, owner));
    const scan = new Scan({ ...context, program }, packages, api);
    const modules = scanModules(scan, candidates);
    for (const module of modules) readProviders(scan, module);
    this.#modules = modules;
    const byDefinition = new Map(modules.map((module) => [module.definition.value, module]));
    this.forms = candidates.flatMap(({ value, method, needsArguments, takesOptions }) => {
      const module = byDefinition.get(value);
      return module ? { module, method, needsArguments, takesOptions } : [];
    });
    this.#formsByClass = groupBy(this.forms, ({ module }) => siteKey(module.node.site));
    this.#listings = new Listings(modules);
    const entries = files.filter((file) => importsName(file, "NestFactory"));
    this.#rootFiles = new Set(entries.flatMap((file) => sources.importsOf(file).map(({ path }) => path)));
  }

  /** The forms of the class that a module of the application has. */
  formsOf(module: NestModule): ModuleForm[] {
    return (module.call ? undefined : this.#formsByClass.get(siteKey(module.node.site))) ?? [];
  }

  /** The forms that provide a token. */
  formsListing(token: Value): ModuleForm[] {
    const modules = new Set(this.#listings.named(nameOf(token)).map(({ module }) => module));
    return this.forms.filter(({ module }) => modules.has(module) && listingIn(module, token));
  }

  /** Whether any global module, or one that it passes on, exports the token, or has exports that could not be read. */
  mayExportGlobally(token: Value): boolean {
    const exporters = new Set(this.#modules.filter(({ isGlobal, call }) => isGlobal && !call));
    for (const module of exporters) for (const each of reExportsOf(module)) exporters.add(each);
    const isOpen = (module: NestModule): boolean => listOf(module, "exports").some(({ value }) => isUnreadable(value));
    return [...exporters].some((module) => isOpen(module) || listingIn(module, token)?.isExported);
  }

  mayBeRoot({ node }: NestModule): boolean {
    return this.#rootFiles.has(node.site.file);
  }
}

export function isSameClass(a: NestModule, b: NestModule): boolean {
  return !a.call && !b.call && siteKey(a.node.site) === siteKey(b.node.site);
}

/** How a module of either program lists the token. Values of two programs are compared by declaration or by name. */
export function listingIn(
  { tokens, exports }: NestModule,
  token: Value,
): { entry: Entry; isExported: boolean } | undefined {
  const isSame = (other: Value): boolean =>
    is(token, "class")
      ? is(other, "class") && other.syntax === token.syntax
      : typeof other === typeof token &&
        is(other, "symbol") === is(token, "symbol") &&
        !is(other, "class") &&
        nameOf(other) === nameOf(token);
  // Symbols without a description cannot be told apart by name.
  if (nameOf(token) === "Symbol()") return undefined;
  const [key, entry] = [...tokens].find(([, { value }]) => isSame(value)) ?? [];
  return key !== undefined && entry ? { entry, isExported: exports.has(key) } : undefined;
}

function importsName({ imported }: SourceFile, name: string): boolean {
  return [...imported.values()].some((each) => each.imported === name);
}

function formsOf(program: Program, owner: ClassValue): (Entry & Omit<ModuleForm, "module">)[] {
  const { site } = owner;
  const base = foreignBaseOf(owner);
  const generated = is(base, "object") ? [...base.properties.keys()] : [];
  const methods = new Map(generated.map((name) => [name, { count: 1, needsArguments: true }]));
  for (const member of lineageOf(owner)
    .toReversed()
    .flatMap(({ syntax }) => syntax.members)) {
    const parameters = member.static && member.role === "method" ? functionOf(member)?.parameters : undefined;
    if (parameters)
      methods.set(member.name, {
        count: parameters.length,
        needsArguments: parameters.some(({ fallback }) => !fallback),
      });
  }
  const dynamic = [...methods].flatMap(([method, { count, needsArguments }]) => {
    const args = needsArguments ? Array.from({ length: count }, () => OPTION) : [];
    const value = program.call(program.member(owner, method, site), args, site, owner);
    return propertyEntry(value, "module")?.value === owner
      ? { value, site, method, needsArguments, takesOptions: count > 0 }
      : [];
  });
  return [{ value: owner, site }, ...dynamic];
}

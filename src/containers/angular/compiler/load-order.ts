import type { Assumption } from "../../../base/caveat.js";
import {
  intendedValue,
  is,
  nestedEntries,
  type ClassValue,
  type EarlyRead,
  type Entry,
  type ImportStep,
  type LoadFailure,
  type Program,
  type SourceFile,
} from "../../../interpreter/index.js";
import type { Build } from "../../../toolchain/build.js";
import { CompiledImports, dependenceOn, type Dependence } from "./compiled-imports.js";
import { isReadOnLoad, placeIn, type DecoratorPosition } from "./decorator-position.js";
import type { Injector } from "../injectors/injector.js";
import { classesIn, DECLARABLES, decoratorOf, isCompiled, optionOf } from "../metadata.js";
import { withOpenedComponents } from "../templates/opened-components.js";
import { caveat } from "../phrases.js";
import type { Templates } from "../templates/templates.js";

/** The assumptions that the loader makes and that the knowledge of Angular's build can settle. */
const SETTLED_HERE = ["bundler-dead-zone", "lazy-order"];

/** The effect of an `undefined` in an esbuild bundle. */
interface Effect {
  consequence: string;
  assumption?: Assumption;
}

/** Says what becomes of an early read once Angular has compiled the files, and a bundler has ordered them. */
export class LoadOrderJudge {
  #known?: { classes: number; imports: CompiledImports };
  #inUse?: Set<ClassValue>;

  constructor(
    private readonly program: Program,
    private readonly templates: Templates,
    private readonly allFiles: () => SourceFile[],
    /** The classes that the started applications surely create. */
    private readonly created: ReadonlySet<ClassValue>,
    /** The root injectors of the started applications. */
    private readonly roots: readonly Injector[],
  ) {}

  get #imports(): CompiledImports {
    const classes = this.program.classes.length;
    if (this.#known?.classes !== classes)
      this.#known = { classes, imports: new CompiledImports(this.program, this.templates, this.allFiles()) };
    return this.#known.imports;
  }

  judge(failure: LoadFailure, isInWorkspace: boolean): LoadFailure | undefined {
    const { program } = this;
    const { read, misuse } = failure;
    const build = program.buildOf(program.sources.file(read.site.file));
    const owner = program.classes.find(({ name, site }) => name === read.owner && site.file === read.site.file);
    const place = owner && isCompiled(owner) ? placeIn(owner, read.site) : undefined;
    if (place?.kind === "parameter") return undefined;
    const suggestion = place && misuse === "reference" ? `Name it as \`forwardRef(() => ${read.name})\`` : undefined;
    if (!build.isBundled && !isInWorkspace) return { ...failure, suggestion };
    if ((owner && place && !isReadOnLoad(program, place, owner)) || this.#isRingOpened(read)) return undefined;
    const dependence = owner && misuse === "reference" ? this.#dependence(owner, place, read) : undefined;
    const isDropped = dependence === "deferred" || dependence === "unused";
    if (isDropped && (build.bundler === "esbuild" || this.#isLazy(read.cycle.at(-1)))) return undefined;
    if (misuse === "reference" && build.bundler === "esbuild" && this.#needsNoScope(owner, place)) return undefined;
    const effect = misuse === "reference" ? this.#effect(build, read, owner, place, dependence) : undefined;
    const unsettled = (assumption?: Assumption): Assumption | undefined =>
      assumption && !SETTLED_HERE.includes(assumption.kind) ? assumption : undefined;
    const assumption =
      unsettled(read.assumption) ??
      unsettled(failure.assumption) ??
      this.#orderAssumption(read, build) ??
      effect?.assumption;
    return {
      ...failure,
      read: { ...read, assumption },
      assumption,
      consequence: effect?.consequence,
      suggestion,
    };
  }

  /** An undefined `providedIn` does no harm to a class that each root injector lists. */
  #needsNoScope(owner: ClassValue | undefined, place: DecoratorPosition | undefined): boolean {
    if (place?.kind !== "option" || place.key !== "providedIn" || this.roots.length === 0) return false;
    return this.roots.every((root) => root.listed(owner).some(({ assumption }) => !assumption));
  }

  #isLazy(step: ImportStep | undefined): boolean {
    return !!step && this.#imports.fateOf(step.from, step.to) === "lazy";
  }

  /** Whether `@defer` turns an import on the ring into a dynamic one, with no other way left around. */
  #isRingOpened({ cycle, site }: EarlyRead): boolean {
    const [first] = cycle;
    return !!first && cycle.some((step) => this.#isLazy(step)) && !this.#imports.above(site.file).has(first.from);
  }

  /** Undefined unless the read is of an entry that the compiler may leave out. */
  #dependence(owner: ClassValue, place: DecoratorPosition | undefined, read: EarlyRead): Dependence | undefined {
    if (place?.kind !== "option" || (place.key !== "imports" && place.key !== "exports")) return undefined;
    const listed = intendedValue(listedEntry(owner, place.key, read)?.value);
    // An NgModule keeps these lists for the providers that they bring.
    if (decoratorOf(owner, "NgModule")) return decoratorOf(listed, ...DECLARABLES) ? "unused" : undefined;
    return is(listed, "class") ? dependenceOn(this.templates, owner, listed) : "unknown";
  }

  #effect(
    build: Build,
    read: EarlyRead,
    owner?: ClassValue,
    place?: DecoratorPosition,
    dependence?: Dependence,
  ): Effect {
    const throws = `Loading throws "ReferenceError: Cannot access '${read.name}' before initialization".`;
    const key = owner && place?.kind === "option" && typeof place.key === "string" ? place.key : undefined;
    const unsureRead = dependence && dependence !== "eager" ? caveat("read-may-be-dropped", read.site) : undefined;
    if (build.bundler === "webpack") return { consequence: throws, assumption: unsureRead };
    const inBundle = owner && key && listedEntry(owner, key, read) ? this.#effectInList(owner, key, read) : undefined;
    const { consequence, assumption } = inBundle ?? {
      consequence: `In an esbuild bundle \`${read.name}\` is undefined here.`,
      assumption: caveat("undefined-is-used", read.site, { name: read.name }),
    };
    if (build.bundler === "esbuild") return { consequence, assumption: unsureRead ?? assumption };
    return {
      consequence: `${consequence} With webpack, loading throws a ReferenceError.`,
      assumption: unsureRead ?? assumption,
    };
  }

  #effectInList(owner: ClassValue, key: string, { name }: EarlyRead): Effect | undefined {
    const holds = `In an esbuild bundle the \`${key}\` of \`${owner.name}\` hold \`undefined\` in place of \`${name}\``;
    if (key === "hostDirectives")
      return {
        consequence: `${holds}, and loading throws "TypeError: Cannot read properties of undefined (reading 'directive')".`,
      };
    const isModule = !!decoratorOf(owner, "NgModule");
    if (isModule && key !== "providers") return undefined;
    this.#inUse ??= withOpenedComponents(this.program, this.templates, this.created);
    const assumption = this.#inUse.has(owner) ? undefined : caveat("not-shown", owner.site, { name: owner.name });
    const error =
      key === "imports"
        ? `"NG0919: Cannot read @Component metadata", or in older versions "Cannot read properties of undefined (reading 'ɵcmp')"`
        : isModule
          ? '"Invalid provider for the NgModule"'
          : `"TypeError: Cannot read properties of undefined (reading 'provide')"`;
    return {
      consequence: `${holds}. When \`${owner.name}\` is first ${isModule ? "loaded" : "shown"}, Angular throws ${error}.`,
      assumption,
    };
  }

  /**
   * The compiler adds and drops imports, and the bundler orders each lazy chunk anew. The order is certain if none of
   * this can change where the ring is entered, or if the ring fails wherever it is entered.
   */
  #orderAssumption(read: EarlyRead, { compiler }: Build): Assumption | undefined {
    const { cycle, leadIn, site } = read;
    const unfinished = cycle[0]?.from;
    if (unfinished === undefined) return compiler === "angular" ? undefined : caveat("bundled-order");
    const imports = this.#imports;
    const isKept = ({ from, to }: ImportStep): boolean => imports.fateOf(from, to) === "kept";
    if (compiler !== "angular" || !cycle.every(isKept)) return caveat("bundled-order");
    if (cycle.every((step) => this.#isReadEagerly(step))) return undefined;
    const isOtherWayIn = (path: string): boolean => imports.isLoadedLazily(path) || imports.isImportedByCompiler(path);
    const bypassing = [...imports.above(site.file, unfinished)];
    if (!bypassing.some((path) => isOtherWayIn(path) || path === this.program.files[0]?.source.path)) return undefined;
    const isSettled = !read.assumption && leadIn.every(isKept) && ![...imports.above(site.file)].some(isOtherWayIn);
    return isSettled ? undefined : (read.assumption ?? caveat("bundled-order"));
  }

  /** Whether a component of the importing file needs one of the imported file as soon as it is defined. */
  #isReadEagerly({ from, to }: ImportStep): boolean {
    return this.#imports.classesOf(from).some((host) => {
      const list = decoratorOf(host, "Component") && optionOf(host, "imports");
      const entry = classesIn(this.program, list).find(
        ({ value }) => value.site.file === to && dependenceOn(this.templates, host, value) === "eager",
      );
      const place = entry && placeIn(host, entry.site);
      return !!place && isReadOnLoad(this.program, place, host);
    });
  }
}

/** The entry that a read gave, if it is itself an item of one of a class's lists. */
function listedEntry(owner: ClassValue, key: string, read: EarlyRead): Entry | undefined {
  const list = optionOf(owner, key);
  const items = nestedEntries(list ? [list] : [], ({ value }) => is(value, "array"));
  return items.find(({ value }) => is(value, "unloaded") && value.read === read);
}

import { groupBy } from "../../../base/collections.js";
import { memoize } from "../../../base/memoize.js";
import { namesIn } from "../../../facts/function-names.js";
import { walk } from "../../../facts/walk.js";
import { fileLoadedBy, is, type ClassValue, type Program, type SourceFile } from "../../../interpreter/index.js";
import { classesIn, DECLARABLES, decoratorOf, optionOf } from "../metadata.js";
import type { Templates } from "../templates/templates.js";

/**
 * How the compiler treats an entry in a component's `imports`: it is read as the file loads, or loaded for a
 * `@defer` block, or left out since the template does not use it.
 */
export type Dependence = "eager" | "deferred" | "unused" | "unknown";

export function dependenceOn(templates: Templates, host: ClassValue, imported: ClassValue): Dependence {
  if (!decoratorOf(imported, ...DECLARABLES)) return "eager";
  const tags = templates.usesOf(imported).flatMap((use) => (use.host === host ? use.tag : []));
  if (tags.some(({ isDeferred }) => !isDeferred)) return "eager";
  if (!templates.tagsOf(host) || !templates.hasKnownSelector(imported)) return "unknown";
  return tags.length > 0 ? "deferred" : "unused";
}

/** An import that only names unused entries is `unsure`: whether it is erased depends on the compiler's options. */
type Fate = "kept" | "lazy" | "unsure";

/** The imports between files once Angular's compiler has rewritten them. Only what an early read needs is worked out. */
export class CompiledImports {
  readonly #importers = new Map<string, { file: SourceFile; index: number }[]>();
  readonly #lazyTargets = new Set<string>();
  readonly #fates = new Map<string, Fate>();
  readonly #classes: Map<string, ClassValue[]>;

  constructor(
    private readonly program: Program,
    private readonly templates: Templates,
    files: SourceFile[],
  ) {
    const { sources } = program;
    this.#classes = groupBy(program.classes, ({ site }) => site.file);
    for (const file of new Set([...files, ...program.files.map(({ source }) => source)])) {
      for (const index of file.facts.imports.keys()) {
        const imported = fileLoadedBy(file, index, program.buildOf, sources);
        if (imported) memoize(this.#importers, imported.path, () => []).push({ file, index });
      }
      for (const { path } of sources.lateImportsOf(file)) this.#lazyTargets.add(path);
    }
  }

  classesOf(file: string): ClassValue[] {
    return this.#classes.get(file) ?? [];
  }

  /** The surest fate among the statements by which one file imports another. */
  fateOf(from: string, to: string): Fate {
    const statements = (this.#importers.get(to) ?? []).filter(({ file }) => file.path === from);
    const fates = statements.map(({ file, index }) => this.#fateOf(file, index));
    return fates.length === 0 || fates.includes("kept") ? "kept" : fates.includes("unsure") ? "unsure" : "lazy";
  }

  /** The files whose loading loads `target`, with `target` itself. The search does not go through `barrier`. */
  above(target: string, barrier?: string): Set<string> {
    const found = new Set([target]);
    for (const path of found)
      for (const { file, index } of this.#importers.get(path) ?? [])
        if (file.path !== barrier && this.#fateOf(file, index) !== "lazy") found.add(file.path);
    return found;
  }

  isLoadedLazily(path: string): boolean {
    const importers = this.#importers.get(path) ?? [];
    return this.#lazyTargets.has(path) || importers.some(({ file, index }) => this.#fateOf(file, index) === "lazy");
  }

  /** The compiler makes a component of an NgModule import the files of what its template uses. */
  isImportedByCompiler(path: string): boolean {
    const { templates } = this;
    return this.classesOf(path).some((owner) =>
      templates.usesOf(owner).some(({ host }) => templates.scopes.isDeclared(host)),
    );
  }

  #fateOf(file: SourceFile, index: number): Fate {
    return memoize(this.#fates, `${file.path}:${index}`, () => {
      const { form, names } = file.facts.imports[index]!;
      const used =
        form === "import" ? names.filter(({ use, isConstructorType }) => use === "value" || isConstructorType) : [];
      const dependences = used.map(({ local, isConstructorType }) =>
        isConstructorType ? "eager" : this.#dependenceOn(file, local),
      );
      if (dependences.length === 0 || dependences.includes("eager")) return "kept";
      // A statement becomes dynamic only if all of its names can.
      return dependences.every((each) => each === "deferred") && used.length === names.length ? "lazy" : "unsure";
    });
  }

  /** A name is eager if anything but the `imports` of components refers to it. */
  #dependenceOn(file: SourceFile, name: string): Dependence {
    const { program, templates } = this;
    const imported = program.peek(name, program.scopeOf(file));
    if (!is(imported, "class") || !decoratorOf(imported, ...DECLARABLES)) return "eager";
    const hosts = this.classesOf(file.path).filter(
      (host) =>
        decoratorOf(host, "Component") &&
        classesIn(program, optionOf(host, "imports")).some(({ value }) => value === imported),
    );
    if (hosts.length === 0 || countReferences(file, name) > hosts.length) return "eager";
    const dependences = hosts.map((host) => dependenceOn(templates, host, imported));
    return (["eager", "unknown", "unused"] as const).find((each) => dependences.includes(each)) ?? "deferred";
  }
}

/** A function that refers to the name counts once. */
function countReferences({ facts, path }: SourceFile, name: string): number {
  let count = facts.exports.filter(({ local }) => local === name).length;
  for (const statement of facts.statements) {
    walk(statement, path, (node) => {
      const isLeaf = node.kind === "name" || node.kind === "function" || node.kind === "opaque";
      if (isLeaf && namesIn(node, path).free.has(name)) count++;
      return !isLeaf;
    });
  }
  return count;
}

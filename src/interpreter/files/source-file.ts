import { dirname } from "node:path";
import { isInstalled } from "../../base/installed-paths.js";
import { lineOf, siteIn, type Site } from "../../base/site.js";
import { EMPTY_MAP, withEntry } from "../../base/sparse-map.js";
import { calleeName } from "../../facts/expression-names.js";
import type { DeclarationFact, ExportFact, FileFacts, ImportedName } from "../../facts/file-facts.js";
import type { Expression } from "../../facts/syntax.js";
import type { Resolution, Resolve, Resolver } from "../../workspace/resolve/resolver.js";
import type { Target } from "./names.js";

/** An imported or re-exported name, with the index of its statement in `facts.imports`. */
export interface NameFromFile extends ImportedName {
  imported: string;
  index: number;
  /** The name's target, once `Names` has followed the name. */
  target?: Target;
}

/** One file's facts, indexed by name. */
export class SourceFile {
  readonly directory: string;
  /** The file belongs to an installed package. */
  readonly isInstalled: boolean;
  /** By local name. */
  readonly imported: ReadonlyMap<string, NameFromFile> = EMPTY_MAP;
  /** By exported name: `export { a } from`, and the export of an imported name. */
  readonly reExported: ReadonlyMap<string, NameFromFile> = EMPTY_MAP;
  /** By exported name: what the file declares itself. */
  readonly exported: ReadonlyMap<string, ExportFact> = EMPTY_MAP;
  /** The indexes of the `export *` statements. */
  readonly exportsAll: number[] = [];
  /** One name can be both a value and a type. */
  readonly values: ReadonlyMap<string, DeclarationFact> = EMPTY_MAP;
  readonly types: ReadonlyMap<string, DeclarationFact> = EMPTY_MAP;
  /** By import index, once `Sources` has read them. */
  readonly importedFiles: (SourceFile | undefined)[];
  readonly #resolutions: (Resolution | undefined)[];
  #resolve?: Resolve;

  constructor(
    readonly path: string,
    readonly facts: FileFacts,
    /** False if the file could not be read or parsed, so nothing is known of what it exports. */
    readonly isReadable: boolean,
    private readonly resolver: Resolver,
  ) {
    this.directory = dirname(path);
    this.isInstalled = isInstalled(path);
    this.importedFiles = facts.imports.map(() => undefined);
    this.#resolutions = facts.imports.map(() => undefined);
    for (let index = 0; index < facts.imports.length; index++) {
      const { form, names, typeOnly: isType } = facts.imports[index]!;
      if (form === "export-all") this.exportsAll.push(index);
      for (const { local, imported = local, use, typeOnly = isType } of names) {
        const name = { local, imported, use, typeOnly, index, target: undefined };
        if (form === "import") this.imported = withEntry(this.imported, local, name);
        else this.reExported = withEntry(this.reExported, local, name);
      }
    }
    // Of several declarations of a name, the first counts.
    for (const declaration of facts.declarations) {
      const table = declaration.kind === "interface" || declaration.kind === "alias" ? "types" : "values";
      if (!this[table].has(declaration.name)) this[table] = withEntry(this[table], declaration.name, declaration);
    }
    for (const fact of facts.exports) {
      const imported = this.imported.get(fact.local);
      const passedOn = imported && { ...imported, typeOnly: fact.typeOnly ?? imported.typeOnly };
      if (passedOn) this.reExported = withEntry(this.reExported, fact.exported, passedOn);
      else this.exported = withEntry(this.exported, fact.exported, fact);
    }
  }

  get passesNamesOn(): boolean {
    return this.reExported.size > 0 || this.exportsAll.length > 0;
  }

  /** The name of what a call in this file calls. An import under an alias goes by the name that it is exported under. */
  originalName(callee: Expression): string | undefined {
    const exported = callee.kind === "name" ? this.imported.get(callee.name)?.imported : undefined;
    return exported && exported !== "default" ? exported : calleeName(callee);
  }

  /** Forgets what it has learnt of other files' contents. */
  unlinked(): this {
    this.importedFiles.fill(undefined);
    for (const table of [this.imported, this.reExported]) table.forEach((name) => (name.target = undefined));
    return this;
  }

  resolve(importIndex: number): Resolution {
    return (this.#resolutions[importIndex] ??= this.resolveSpecifier(this.specifier(importIndex)));
  }

  resolveSpecifier(specifier: string): Resolution {
    return (this.#resolve ??= this.resolver.from(this.directory))(specifier);
  }

  /** Where each import statement leads, erased or not, and then each `import()` and `require()`. */
  resolveAll(): Resolution[] {
    const { imports, lateImports } = this.facts;
    return [...imports, ...lateImports].map(({ specifier }) => this.resolveSpecifier(specifier));
  }

  specifier(importIndex: number): string {
    return this.facts.imports[importIndex]?.specifier ?? "";
  }

  importSite(importIndex: number): Site {
    return siteIn(this.path, this.facts.imports[importIndex]?.at);
  }

  /** The line on which a top-level statement declares the name by itself. */
  lineOfDeclaration(name: string): number | undefined {
    const declaration = this.facts.statements.find((each) => each.kind === "declare" && each.target === name);
    return declaration?.kind === "declare" ? lineOf(declaration.at) : undefined;
  }
}

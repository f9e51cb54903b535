import { dirname } from "node:path";
import type { DeclarationFact, ExportFact, FileFacts, ImportedName } from "../../facts/file-facts.js";
import type { Resolution, Resolve, Resolver } from "../../workspace/resolver.js";
import { siteIn, type Site } from "../../workspace/site.js";
import type { Target } from "./names.js";

/** An imported or re-exported name, with the index of its statement in `facts.imports`. */
export interface NameFromFile extends ImportedName {
  index: number;
  /** What it stands for, once `Names` has followed it. */
  target?: Target;
}

/** One file's facts, indexed by name. */
export class SourceFile {
  readonly directory: string;
  /** By local name. */
  readonly imported = new Map<string, NameFromFile>();
  /** By exported name: `export { a } from`, and the export of an imported name. */
  readonly reExported = new Map<string, NameFromFile>();
  /** By exported name: what the file declares itself. */
  readonly exported = new Map<string, ExportFact>();
  /** The indexes of the `export *` statements. */
  readonly exportsAll: number[] = [];
  /** One name can be both a value and a type. */
  readonly values = new Map<string, DeclarationFact>();
  readonly types = new Map<string, DeclarationFact>();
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
    this.#resolutions = facts.imports.map(() => undefined);
    facts.imports.forEach(({ form, names, typeOnly }, index) => {
      if (form === "export-all") this.exportsAll.push(index);
      const table = form === "import" ? this.imported : this.reExported;
      for (const { local, imported, use, typeOnly: isType = typeOnly } of names) {
        table.set(local, { local, imported, use, typeOnly: isType, index, target: undefined });
      }
    });
    for (const declaration of facts.declarations) {
      const table = declaration.kind === "interface" || declaration.kind === "alias" ? this.types : this.values;
      if (!table.has(declaration.name)) table.set(declaration.name, declaration);
    }
    for (const fact of facts.exports) {
      const imported = this.imported.get(fact.local);
      if (imported) this.reExported.set(fact.exported, { ...imported, typeOnly: fact.typeOnly ?? imported.typeOnly });
      else this.exported.set(fact.exported, fact);
    }
  }

  resolve(importIndex: number): Resolution {
    return (this.#resolutions[importIndex] ??= this.resolveSpecifier(this.specifier(importIndex)));
  }

  resolveSpecifier(specifier: string): Resolution {
    return (this.#resolve ??= this.resolver.from(this.directory))(specifier);
  }

  specifier(importIndex: number): string {
    return this.facts.imports[importIndex]?.specifier ?? "";
  }

  importSite(importIndex: number): Site {
    return siteIn(this.path, this.facts.imports[importIndex]?.at);
  }
}

import type { Position } from "../base/site.js";
import type { SuppressionFact } from "./suppressions.js";
import type { Statement, TypeSyntax } from "./syntax.js";

/** All that later stages know of one file. It depends on the file's text alone. */
export interface FileFacts {
  /** `import` and `export … from` statements, in order. */
  imports: ImportFact[];
  /** `import()` and `require()` calls, wherever they stand. */
  lateImports: { specifier: string; at: Position }[];
  exports: ExportFact[];
  declarations: DeclarationFact[];
  statements: Statement[];
  /** Its `di-cycles-ignore` comments, if it has any. */
  suppressions?: SuppressionFact[];
  /** Why the file could not be parsed. Its other facts are then empty. */
  syntaxError?: { message: string; at: Position; isOverLimit?: true };
}

export interface ImportFact {
  specifier: string;
  form: "import" | "side-effect" | "re-export" | "export-all";
  /** `import type` or `export type`. */
  typeOnly?: true;
  names: ImportedName[];
  /** How many of the file's `statements` come before this import, if any do. */
  below?: number;
  at: Position;
}

/** Compilers drop an import unless a name is used as a value, and emitted decorator metadata counts as such a use. */
export type NameUse = "value" | "metadata" | "nullable-metadata" | "none";

export interface ImportedName {
  /** The name in this file; for a re-export, the name it is exported under. */
  local: string;
  /** The name in the other file, or `*` for its whole namespace. Left out if it equals `local`. */
  imported?: string;
  typeOnly?: true;
  use: NameUse;
  /** It is the type of a parameter of a decorated class's constructor. */
  isConstructorType?: true;
}

export interface ExportFact {
  exported: string;
  local: string;
  typeOnly?: true;
}

type DeclarationKind =
  "class" | "function" | "constant" | "var" | "enum" | "const-enum" | "namespace" | "ambient" | "interface" | "alias";

export interface DeclarationFact {
  name: string;
  kind: DeclarationKind;
  /** What an interface extends, or the one type that an alias stands for. */
  types?: TypeSyntax[];
  typeParameters?: string[];
}

/** The local name given to `export default <expression>`. */
export const DEFAULT_EXPORT = "*default*";

export function emptyFacts(): FileFacts {
  return { imports: [], lateImports: [], exports: [], declarations: [], statements: [] };
}

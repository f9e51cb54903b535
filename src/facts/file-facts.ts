import type { Position } from "../base/site.js";
import type { SuppressionFact } from "./suppressions.js";
import type { Statement, TypeSyntax } from "./syntax.js";

/** All that later stages know of one file. It depends on the file's text alone. */
export interface FileFacts {
  /** `import` and `export … from` statements, in order. */
  imports: ImportFact[];
  /** `import()` and `require()` calls, wherever they stand. */
  lateImports: { specifier: string; at: Position }[];
  /** The imports whose path is computed, if there are any. `start` is the part of the path that is written out. */
  computedImports?: { start: string; at: Position }[];
  exports: ExportFact[];
  declarations: DeclarationFact[];
  statements: Statement[];
  /** The file's `di-cycles-ignore` comments, if it has any. */
  suppressions?: SuppressionFact[];
  /** Why the file could not be parsed. Its other facts are then empty. */
  syntaxError?: { message: string; at: Position; isOverLimit?: true };
  /** Syntax errors within function bodies. Those bodies are opaque, and the other facts are whole. */
  bodyErrors?: { message: string; at: Position }[];
  /**
   * The file exports the value of `module.exports`, so `exports` lists only the names that the file plainly assigns.
   */
  isCommonJs?: true;
  /** JavaScript that a compiler or minifier wrote. Its other facts are empty. */
  isCompiled?: true;
}

export interface ImportFact {
  specifier: string;
  form: "import" | "side-effect" | "re-export" | "export-all";
  /** `import type` or `export type`. */
  typeOnly?: true;
  /** `import x = require()`. */
  isRequire?: true;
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
  /** The name is the type of a parameter of a decorated class's constructor. */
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
  /** The types that an interface extends, or the one type that an alias stands for. */
  types?: TypeSyntax[];
  typeParameters?: string[];
}

/** The local name given to `export default <expression>`. */
export const DEFAULT_EXPORT = "*default*";

/** The variable that holds a CommonJS file's `module`, whatever the file then does with that name. */
export const COMMON_JS_MODULE = "*module*";

const COMMON_JS_PREFIX = "exports.";

/** The local name given to an export of a CommonJS file. `*` is its namespace, and `export=` is `module.exports`. */
export function commonJsLocal(exported: string): string {
  return COMMON_JS_PREFIX + exported;
}

/** The reverse of `commonJsLocal`. Nothing, for an ordinary name. */
export function commonJsExportOf(local: string): string | undefined {
  return local.startsWith(COMMON_JS_PREFIX) ? local.slice(COMMON_JS_PREFIX.length) : undefined;
}

/** Whether no code uses the import at run time. Some builds keep such an import all the same. */
export function isOnlyForTypes({ form, typeOnly, names }: ImportFact): boolean {
  return !!typeOnly || (form === "import" && names.every(({ use }) => use === "none"));
}

export function emptyFacts(): FileFacts {
  return { imports: [], lateImports: [], exports: [], declarations: [], statements: [] };
}

// A stored application names each class by its place. Later stages read only a class's declaration and its lineage.
import { isAt, type Site } from "../../base/site.js";
import type { ClassSyntax } from "../../facts/syntax.js";
import { walk, type SyntaxNode } from "../../facts/walk.js";
import type { SourceFile } from "../../interpreter/files/source-file.js";
import { foreignBaseOf, lineageOf, newClass } from "../../interpreter/values/classes.js";
import type { Scope } from "../../interpreter/values/scope.js";
import { NOT_KNOWN, unknown, type ClassValue, type Value } from "../../interpreter/values/value.js";

export interface StoredClass {
  /** The class itself first. */
  lineage: Pick<ClassValue, "name" | "site">[];
  hasForeignBase: boolean;
}

export function storedClass(owner: ClassValue): StoredClass {
  const lineage = lineageOf(owner).map(({ name, site }) => ({ name, site }));
  return { lineage, hasForeignBase: foreignBaseOf(owner) !== undefined };
}

/** The class as it is before any code has run: without decorators, static members or variables in its scope. */
export function restoredClass({ lineage, hasForeignBase }: StoredClass, scopeOf: (path: string) => Scope): Value {
  return lineage.reduceRight<Value>(
    (base, { name, site }) => {
      const scope = scopeOf(site.file);
      return newClass({ name, syntax: classAt(scope.file.source, site), scope, site, base });
    },
    hasForeignBase ? unknown(NOT_KNOWN) : undefined,
  );
}

function classAt({ facts: { statements }, path }: SourceFile, site: Site): ClassSyntax {
  // Most classes are declared at the top of a file, where they are found without parsing any function.
  for (const each of statements)
    if (each.kind === "declare" && each.value?.kind === "class" && isAt(each.value.at, site)) return each.value;
  let found: ClassSyntax | undefined;
  const visit = (node: SyntaxNode): boolean => {
    if (node.kind === "class" && isAt(node.at, site)) found = node;
    // A mixin's base is often a parameter's default.
    if (node.kind === "function") for (const { fallback } of node.parameters) if (fallback) walk(fallback, path, visit);
    return !found;
  };
  for (const statement of statements) walk(statement, path, visit);
  if (!found) throw new Error(`a stored class is not in ${path}`);
  return found;
}

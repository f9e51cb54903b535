import type { ts as TypeScript } from "ts-morph";
import { flag, ts, type ParsedText } from "./compiler.js";
import type { ImportedName, ImportFact } from "./file-facts.js";

/** Reads a statement that imports from another file: `import`, `import x = require()` or `export … from`. */
export function importOf(node: TypeScript.Statement, text: ParsedText): ImportFact | undefined {
  if (ts.isImportDeclaration(node) && ts.isStringLiteral(node.moduleSpecifier)) {
    const clause = node.importClause;
    return {
      specifier: node.moduleSpecifier.text,
      form: clause ? "import" : "side-effect",
      typeOnly: flag(clause?.phaseModifier === ts.SyntaxKind.TypeKeyword),
      names: clause ? namesOf(clause) : [],
      at: text.at(node),
    };
  }
  if (ts.isImportEqualsDeclaration(node) && ts.isExternalModuleReference(node.moduleReference)) {
    const { expression } = node.moduleReference;
    if (!ts.isStringLiteral(expression)) return undefined;
    const names = [named(node.name.text, "*")];
    return {
      specifier: expression.text,
      form: "import",
      typeOnly: flag(node.isTypeOnly),
      isRequire: true,
      names,
      at: text.at(node),
    };
  }
  if (ts.isExportDeclaration(node) && node.moduleSpecifier && ts.isStringLiteral(node.moduleSpecifier)) {
    return {
      specifier: node.moduleSpecifier.text,
      form: node.exportClause ? "re-export" : "export-all",
      typeOnly: flag(node.isTypeOnly),
      names: node.exportClause ? namesInBraces(node.exportClause) : [],
      at: text.at(node),
    };
  }
  return undefined;
}

function named(local: string, imported: string, typeOnly = false): ImportedName {
  return { local, imported: imported === local ? undefined : imported, typeOnly: flag(typeOnly), use: "none" };
}

function namesOf({ name, namedBindings }: TypeScript.ImportClause): ImportedName[] {
  return [...(name ? [named(name.text, "default")] : []), ...(namedBindings ? namesInBraces(namedBindings) : [])];
}

function namesInBraces(node: TypeScript.NamedImportBindings | TypeScript.NamedExportBindings): ImportedName[] {
  if (ts.isNamespaceImport(node) || ts.isNamespaceExport(node)) return [named(node.name.text, "*")];
  return node.elements.map(({ name, propertyName, isTypeOnly }) =>
    named(name.text, (propertyName ?? name).text, isTypeOnly),
  );
}

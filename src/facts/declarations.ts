import type { ts as TypeScript } from "ts-morph";
import { flag, hasModifier, isAlias, isVar, ts, type ParsedText } from "./compiler.js";
import { convertType, typeParametersOf } from "./convert-type.js";
import { DEFAULT_EXPORT, type DeclarationFact, type ExportFact } from "./file-facts.js";
import { boundNames } from "./scan-names.js";

/** The names that a top-level statement declares. */
export function declarationsOf(node: TypeScript.Statement, text: ParsedText): DeclarationFact[] {
  if (ts.isInterfaceDeclaration(node)) {
    const types = node.heritageClauses?.flatMap((clause) => clause.types.map((type) => convertType(type, text)));
    return [{ name: node.name.text, kind: "interface", types, typeParameters: typeParametersOf(node) }];
  }
  if (ts.isTypeAliasDeclaration(node)) {
    return [
      {
        name: node.name.text,
        kind: "alias",
        types: [convertType(node.type, text)],
        typeParameters: typeParametersOf(node),
      },
    ];
  }
  const values = valuesDeclaredBy(node);
  const isAmbient = text.source.isDeclarationFile || hasModifier(node, ts.SyntaxKind.DeclareKeyword);
  return isAmbient ? values.map(({ name }) => ({ name, kind: "ambient" })) : values;
}

function valuesDeclaredBy(node: TypeScript.Statement): DeclarationFact[] {
  if (ts.isVariableStatement(node)) {
    const kind = isVar(node.declarationList) ? "var" : "constant";
    return node.declarationList.declarations.flatMap(({ name }) => boundNames(name)).map((name) => ({ name, kind }));
  }
  if (ts.isClassDeclaration(node)) return [{ name: node.name?.text ?? DEFAULT_EXPORT, kind: "class" }];
  if (ts.isFunctionDeclaration(node)) return [{ name: node.name?.text ?? DEFAULT_EXPORT, kind: "function" }];
  if (ts.isExportAssignment(node)) return [{ name: DEFAULT_EXPORT, kind: "constant" }];
  if (ts.isModuleDeclaration(node)) return [{ name: node.name.text, kind: "namespace" }];
  // `import A = B.C` may name a value or a type.
  if (isAlias(node)) return [{ name: node.name.text, kind: "ambient" }];
  if (ts.isEnumDeclaration(node)) {
    return [{ name: node.name.text, kind: hasModifier(node, ts.SyntaxKind.ConstKeyword) ? "const-enum" : "enum" }];
  }
  return [];
}

/** The local names that a top-level statement exports. */
export function exportsOf(node: TypeScript.Statement, declared: DeclarationFact[]): ExportFact[] {
  if (ts.isExportAssignment(node))
    return [{ exported: node.isExportEquals ? "export=" : "default", local: DEFAULT_EXPORT }];
  if (ts.isExportDeclaration(node) && node.exportClause && ts.isNamedExports(node.exportClause)) {
    return node.exportClause.elements.map(({ name, propertyName, isTypeOnly }) => ({
      exported: name.text,
      local: (propertyName ?? name).text,
      typeOnly: flag(isTypeOnly || node.isTypeOnly),
    }));
  }
  if (!hasModifier(node, ts.SyntaxKind.ExportKeyword)) return [];
  const isDefault = hasModifier(node, ts.SyntaxKind.DefaultKeyword);
  return declared.map(({ name }) => ({ exported: isDefault ? "default" : name, local: name }));
}

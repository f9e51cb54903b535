import type { ts as TypeScript } from "ts-morph";
import { flag, hasModifier, isDecorated, ts } from "./compiler.js";
import { convertDecorators, convertFunction, deferBody, endOfHead } from "./convert-function.js";
import { convertType, typeParametersOf } from "./convert-type.js";
import type { Converter } from "./converter.js";
import type { ClassMemberSyntax, ClassSyntax } from "./syntax.js";

export function convertClass(node: TypeScript.ClassLikeDeclaration, text: Converter): ClassSyntax {
  const clauses: readonly TypeScript.HeritageClause[] = node.heritageClauses ?? [];
  const base = clauses.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
  const members = node.members.map((member) => convertMember(member, text)).filter((member) => member !== undefined);
  return {
    kind: "class",
    name: node.name?.text,
    abstract: flag(hasModifier(node, ts.SyntaxKind.AbstractKeyword)),
    typeParameters: typeParametersOf(node),
    base: base && text.expression(base.expression),
    supertypes: clauses.flatMap((clause) => clause.types.map((type) => convertType(type, text))),
    members,
    decorators: convertDecorators(node, text),
    at: node.name ? text.at(node.name) : text.at(node, node.members.pos),
  };
}

function convertMember(node: TypeScript.ClassElement, text: Converter): ClassMemberSyntax | undefined {
  const at = text.at(node, endOfHead(node));
  if (ts.isClassStaticBlockDeclaration(node)) {
    const value = { kind: "function" as const, parameters: [], body: deferBody(node.body, text), at };
    return { role: "static-block", name: "static", static: true, value, at };
  }
  const isField = ts.isPropertyDeclaration(node);
  const isFunction = ts.isConstructorDeclaration(node) || ts.isMethodDeclaration(node) || ts.isAccessor(node);
  if (!isField && !(isFunction && node.body)) return undefined;
  const decorators = convertDecorators(node, text);
  return {
    role: roleOf(node),
    name: nameOf(node.name, text),
    static: flag(hasModifier(node, ts.SyntaxKind.StaticKeyword)),
    private: flag(isHidden(node)),
    value: isField ? node.initializer && text.expression(node.initializer) : convertFunction(node, text, true),
    type:
      node.type && (isField || isDecorated(node) || node.parameters.some(isDecorated))
        ? convertType(node.type, text)
        : undefined,
    decorators: decorators.length > 0 ? decorators : undefined,
    at,
  };
}

function isHidden(node: TypeScript.ClassElement): boolean {
  const { PrivateKeyword, ProtectedKeyword, PrivateIdentifier } = ts.SyntaxKind;
  return (
    hasModifier(node, PrivateKeyword) || hasModifier(node, ProtectedKeyword) || node.name?.kind === PrivateIdentifier
  );
}

function nameOf(name: TypeScript.PropertyName | undefined, text: Converter): string {
  if (!name) return "constructor";
  return ts.isComputedPropertyName(name) ? text.textOf(name) : name.text;
}

function roleOf(node: TypeScript.ClassElement): ClassMemberSyntax["role"] {
  if (ts.isPropertyDeclaration(node)) return "field";
  if (ts.isConstructorDeclaration(node)) return "constructor";
  if (ts.isGetAccessor(node)) return "getter";
  return ts.isSetAccessor(node) ? "setter" : "method";
}

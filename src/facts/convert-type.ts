import type { ts as TypeScript } from "ts-morph";
import { ts, type ParsedText } from "./compiler.js";
import type { TypeSyntax } from "./syntax.js";

export function convertType(node: TypeScript.TypeNode, text: ParsedText, isArgument = false): TypeSyntax {
  const isReference = ts.isTypeReferenceNode(node) || ts.isExpressionWithTypeArguments(node);
  const name = isReference && dottedName(ts.isTypeReferenceNode(node) ? node.typeName : node.expression);
  if (name) return { kind: "type-reference", name, typeArguments: typeArgumentsOf(node, text), at: text.at(node) };
  const compound = ts.isToken(node) ? undefined : convertCompoundType(node, text, isArgument);
  if (compound) return compound;
  const written = isArgument ? plainText(node) : undefined;
  return written ? { kind: "other-type", text: written } : { kind: "other-type" };
}

function convertCompoundType(node: TypeScript.TypeNode, text: ParsedText, isArgument: boolean): TypeSyntax | undefined {
  if (ts.isParenthesizedTypeNode(node)) return convertType(node.type, text, isArgument);
  if (ts.isArrayTypeNode(node)) return { kind: "array-type", element: convertType(node.elementType, text, isArgument) };
  if (ts.isTypeOperatorNode(node) && node.operator === ts.SyntaxKind.ReadonlyKeyword) {
    return convertType(node.type, text, isArgument);
  }
  if (ts.isUnionTypeNode(node)) return convertUnion(node, text);
  if (ts.isIntersectionTypeNode(node)) {
    // The compiler emits the class that all members name, as in `Store<A> & Store<B>`.
    const names = node.types.map((type) => ts.isTypeReferenceNode(type) && dottedName(type.typeName)?.join("."));
    if (names[0] && new Set(names).size === 1) return convertType(node.types[0]!, text, isArgument);
  }
  if (ts.isImportTypeNode(node) && node.qualifier && !node.isTypeOf) {
    const [specifier, name] = [stringIn(node.argument), dottedName(node.qualifier)];
    if (specifier !== undefined && name)
      return { kind: "import-type", specifier, name, typeArguments: typeArgumentsOf(node, text) };
  }
  return undefined;
}

function convertUnion(node: TypeScript.UnionTypeNode, text: ParsedText): TypeSyntax | undefined {
  const members = node.types.filter((type) => !isNullish(type));
  if (members.length === 1) return { kind: "nullable-type", type: convertType(members[0]!, text) };
  const union = members.map((type) => convertType(type, text, true));
  return union.some(({ kind }) => kind !== "other-type") ? { kind: "other-type", union } : undefined;
}

function typeArgumentsOf({ typeArguments }: TypeScript.NodeWithTypeArguments, text: ParsedText): TypeSyntax[] {
  return typeArguments?.map((type) => convertType(type, text, true)) ?? [];
}

export function typeParametersOf(node: {
  typeParameters?: readonly TypeScript.TypeParameterDeclaration[];
}): string[] | undefined {
  return node.typeParameters?.map(({ name }) => name.text);
}

function stringIn(node: TypeScript.TypeNode): string | undefined {
  return ts.isLiteralTypeNode(node) && ts.isStringLiteral(node.literal) ? node.literal.text : undefined;
}

function plainText(node: TypeScript.TypeNode): string | undefined {
  const literal = stringIn(node);
  return literal === undefined ? ts.tokenToString(node.kind) : JSON.stringify(literal);
}

function isNullish(type: TypeScript.TypeNode): boolean {
  const kind = ts.isLiteralTypeNode(type) ? type.literal.kind : type.kind;
  return kind === ts.SyntaxKind.NullKeyword || kind === ts.SyntaxKind.UndefinedKeyword;
}

export function dottedName(node: TypeScript.Node): string[] | undefined {
  if (ts.isIdentifier(node)) return [node.text];
  if (ts.isQualifiedName(node)) return dottedName(node.left)?.concat(node.right.text);
  if (ts.isPropertyAccessExpression(node)) return dottedName(node.expression)?.concat(node.name.text);
  return undefined;
}

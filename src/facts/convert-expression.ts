import type { ts as TypeScript } from "ts-morph";
import { LIMITS } from "../base/limits.js";
import { flag, lateImportOf, ts } from "./compiler.js";
import { convertClass } from "./convert-class.js";
import { convertFunction, convertKey, endOfHead } from "./convert-function.js";
import type { Converter } from "./converter.js";
import type { Expression, PropertySyntax } from "./syntax.js";

export function convertExpression(wrapped: TypeScript.Expression, text: Converter): Expression {
  if (ts.isIdentifier(wrapped)) return { kind: "name", name: wrapped.text, at: text.at(wrapped) };
  const node = withoutTypeWrappers(wrapped);
  if (node !== wrapped) return convertExpression(node, text);
  const convert = (child: TypeScript.Expression): Expression => convertExpression(child, text);
  const constant = convertConstant(node);
  if (constant) return constant;
  if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) return convertFunction(node, text);
  if (ts.isClassExpression(node)) return convertClass(node, text);
  if (ts.isCallExpression(node) || ts.isNewExpression(node)) return convertCall(node, text);
  if (ts.isBinaryExpression(node)) return convertBinary(node, text);
  const at = text.at(node);
  if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) {
    const key = ts.isPropertyAccessExpression(node) ? node.name.text : convert(node.argumentExpression);
    return { kind: "member", object: convert(node.expression), key, optional: flag(ts.isOptionalChain(node)), at };
  }
  if (ts.isArrayLiteralExpression(node)) return { kind: "array", items: node.elements.map(convert), at };
  if (ts.isObjectLiteralExpression(node)) {
    return { kind: "object", properties: node.properties.map((each) => convertProperty(each, text)), at };
  }
  if (ts.isSpreadElement(node)) return { kind: "spread", value: convert(node.expression), at };
  if (ts.isAwaitExpression(node)) return { kind: "await", value: convert(node.expression), at };
  if (ts.isTemplateExpression(node)) {
    const spans = node.templateSpans.flatMap((span) => [convert(span.expression), literal(span.literal.text)]);
    return { kind: "template", parts: [literal(node.head.text), ...spans], at };
  }
  if (ts.isConditionalExpression(node)) {
    const [whenTrue, whenFalse] = [convert(node.whenTrue), convert(node.whenFalse)];
    return { kind: "conditional", test: convert(node.condition), whenTrue, whenFalse, at };
  }
  if (ts.isTypeOfExpression(node)) return { kind: "unary", operator: "typeof", operand: convert(node.expression), at };
  if (ts.isDeleteExpression(node)) {
    return { kind: "assign", target: convert(node.expression), value: { kind: "name", name: "undefined", at }, at };
  }
  if (ts.isVoidExpression(node)) return { kind: "unary", operator: "void", operand: convert(node.expression), at };
  if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) return convertUnary(node, text);
  return text.opaque(node, at);
}

function withoutTypeWrappers(node: TypeScript.Expression): TypeScript.Expression {
  while (
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isExpressionWithTypeArguments(node)
  ) {
    node = node.expression;
  }
  return node;
}

function literal(value: string | number | boolean | null): Expression {
  return { kind: "literal", value };
}

function convertConstant(node: TypeScript.Expression): Expression | undefined {
  if (ts.isStringLiteralLike(node)) return literal(node.text);
  if (ts.isNumericLiteral(node) && Number.isFinite(Number(node.text))) return literal(Number(node.text));
  switch (node.kind) {
    case ts.SyntaxKind.TrueKeyword:
      return literal(true);
    case ts.SyntaxKind.FalseKeyword:
      return literal(false);
    case ts.SyntaxKind.NullKeyword:
      return literal(null);
    case ts.SyntaxKind.ThisKeyword:
      return { kind: "this" };
    case ts.SyntaxKind.SuperKeyword:
      return { kind: "super" };
    default:
      return undefined;
  }
}

function convertCall(node: TypeScript.CallExpression | TypeScript.NewExpression, text: Converter): Expression {
  const at = text.at(node);
  const lateImport = ts.isCallExpression(node) && lateImportOf(node);
  if (lateImport) return { ...lateImport, at };
  return {
    kind: ts.isNewExpression(node) ? "new" : "call",
    callee: convertExpression(node.expression, text),
    args: node.arguments?.map((argument) => convertExpression(argument, text)) ?? [],
    optional: flag(ts.isOptionalChain(node)),
    at,
  };
}

/** So long a run of operators is data, not wiring, and converting it would take a recursion as deep. */
function isChainTooLong(node: TypeScript.BinaryExpression): boolean {
  let length = 1;
  for (let { left } = node; ts.isBinaryExpression(left); left = left.left) length++;
  return length > LIMITS.operatorChain.most;
}

function convertBinary(node: TypeScript.BinaryExpression, text: Converter): Expression {
  if (isChainTooLong(node)) return { ...text.opaque(node, text.at(node.operatorToken)), limit: "operatorChain" };
  const { kind } = node.operatorToken;
  const operator = ts.tokenToString(kind) ?? "";
  const [left, right, at] = [convertExpression(node.left, text), convertExpression(node.right, text), text.at(node)];
  if (kind < ts.SyntaxKind.FirstAssignment || kind > ts.SyntaxKind.LastAssignment) {
    return { kind: "binary", operator, left, right, at };
  }
  const value: Expression =
    operator === "=" ? right : { kind: "binary", operator: operator.slice(0, -1), left, right, at };
  return { kind: "assign", target: left, value, at };
}

function convertUnary(
  node: TypeScript.PrefixUnaryExpression | TypeScript.PostfixUnaryExpression,
  text: Converter,
): Expression {
  const operator = ts.tokenToString(node.operator) ?? "";
  const [operand, at] = [convertExpression(node.operand, text), text.at(node)];
  if (operator !== "++" && operator !== "--") return { kind: "unary", operator, operand, at };
  const add = (left: Expression, amount: number): Expression => {
    return { kind: "binary", operator: "+", left, right: literal(amount), at };
  };
  const step = operator === "++" ? 1 : -1;
  const assignment: Expression = { kind: "assign", target: operand, value: add(operand, step), at };
  return ts.isPrefixUnaryExpression(node) ? assignment : add(assignment, -step);
}

function convertProperty(node: TypeScript.ObjectLiteralElementLike, text: Converter): PropertySyntax {
  const at = text.at(node, endOfHead(node));
  if (ts.isSpreadAssignment(node)) return { value: convertExpression(node.expression, text), at };
  const key = convertKey(node.name, text);
  if (ts.isPropertyAssignment(node)) return { key, value: convertExpression(node.initializer, text), at };
  if (ts.isShorthandPropertyAssignment(node)) return { key, value: convertExpression(node.name, text), at };
  // A setter gives nothing to read, so it is converted to `...null`.
  if (ts.isSetAccessor(node)) return { value: literal(null), at };
  return { key, value: convertFunction(node, text), getter: flag(ts.isGetAccessor(node)), at };
}

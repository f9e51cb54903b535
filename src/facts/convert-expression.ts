import type { ts as TypeScript } from "ts-morph";
import { LIMITS } from "../base/limits.js";
import { flag, lateImportOf, ts } from "./compiler.js";
import { convertClass } from "./convert-class.js";
import { convertFunction, convertKey, endOfHead } from "./convert-function.js";
import type { Converter } from "./converter.js";
import type { Expression, PropertySyntax } from "./syntax.js";

/** The common forms, as a union that a `switch` on the kind can narrow. */
type CommonExpression =
  | TypeScript.Identifier
  | TypeScript.StringLiteralLike
  | TypeScript.NumericLiteral
  | TypeScript.BooleanLiteral
  | TypeScript.NullLiteral
  | TypeScript.ThisExpression
  | TypeScript.SuperExpression
  | TypeScript.PropertyAccessExpression
  | TypeScript.ElementAccessExpression
  | TypeScript.CallExpression
  | TypeScript.NewExpression
  | TypeScript.ArrowFunction
  | TypeScript.FunctionExpression
  | TypeScript.ClassExpression
  | TypeScript.ObjectLiteralExpression
  | TypeScript.ArrayLiteralExpression
  | TypeScript.BinaryExpression
  | TypeScript.PrefixUnaryExpression
  | TypeScript.PostfixUnaryExpression
  | TypeScript.ParenthesizedExpression
  | TypeScript.AssertionExpression
  | TypeScript.SatisfiesExpression
  | TypeScript.NonNullExpression
  | TypeScript.ExpressionWithTypeArguments;

export function convertExpression(expression: TypeScript.Expression, text: Converter): Expression {
  const node = expression as CommonExpression;
  const Kind = ts.SyntaxKind;
  switch (node.kind) {
    case Kind.Identifier:
      return { kind: "name", name: node.text, at: text.at(node) };
    case Kind.StringLiteral:
    case Kind.NoSubstitutionTemplateLiteral:
      return literal(node.text);
    case Kind.PropertyAccessExpression:
      return convertAccess(node, node.name.text, text);
    case Kind.ElementAccessExpression:
      return convertAccess(node, text.expression(node.argumentExpression), text);
    case Kind.CallExpression:
    case Kind.NewExpression:
      return convertCall(node, text);
    case Kind.ObjectLiteralExpression:
      return {
        kind: "object",
        properties: node.properties.map((each) => convertProperty(each, text)),
        at: text.at(node),
      };
    case Kind.ArrayLiteralExpression:
      return { kind: "array", items: node.elements.map((each) => text.expression(each)), at: text.at(node) };
    case Kind.ThisKeyword:
      return { kind: "this" };
    case Kind.SuperKeyword:
      return { kind: "super" };
    case Kind.NumericLiteral:
      return Number.isFinite(Number(node.text)) ? literal(Number(node.text)) : text.opaque(node, text.at(node));
    case Kind.TrueKeyword:
    case Kind.FalseKeyword:
      return literal(node.kind === Kind.TrueKeyword);
    case Kind.NullKeyword:
      return literal(null);
    case Kind.ArrowFunction:
    case Kind.FunctionExpression:
      return convertFunction(node, text);
    case Kind.ClassExpression:
      return convertClass(node, text);
    case Kind.BinaryExpression:
      return convertBinary(node, text);
    case Kind.PrefixUnaryExpression:
    case Kind.PostfixUnaryExpression:
      return convertUnary(node, text);
    case Kind.ParenthesizedExpression:
    case Kind.TypeAssertionExpression:
    case Kind.AsExpression:
    case Kind.SatisfiesExpression:
    case Kind.NonNullExpression:
    case Kind.ExpressionWithTypeArguments:
      return convertExpression(node.expression, text);
    default:
      return convertRarerForm(node, text);
  }
}

function convertRarerForm(node: TypeScript.Expression, text: Converter): Expression {
  const convert = (child: TypeScript.Expression): Expression => convertExpression(child, text);
  const at = text.at(node);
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
    return {
      kind: "assign",
      target: convert(node.expression),
      value: { kind: "name", name: "undefined", at },
      deletes: true,
      at,
    };
  }
  if (ts.isVoidExpression(node)) return { kind: "unary", operator: "void", operand: convert(node.expression), at };
  if (ts.isMetaProperty(node) && node.name.text === "meta") return { kind: "name", name: "import.meta", at };
  if (ts.isRegularExpressionLiteral(node)) {
    const end = node.text.lastIndexOf("/");
    const args = [node.text.slice(1, end), node.text.slice(end + 1)].map(literal);
    return { kind: "new", callee: { kind: "name", name: "RegExp", at }, args, at };
  }
  if (ts.isYieldExpression(node) && node.expression)
    return { kind: "unary", operator: "yield", operand: convert(node.expression), at };
  if (ts.isTaggedTemplateExpression(node)) {
    const values = ts.isTemplateExpression(node.template) ? node.template.templateSpans : [];
    const args = [{ kind: "opaque" as const, names: {}, at }, ...values.map((span) => convert(span.expression))];
    return { kind: "call", callee: convert(node.tag), args, at };
  }
  return text.opaque(node, at);
}

function literal(value: string | number | boolean | null): Expression {
  return { kind: "literal", value };
}

function convertAccess(node: TypeScript.AccessExpression, key: string | Expression, text: Converter): Expression {
  const object = text.expression(node.expression);
  return { kind: "member", object, key, optional: flag(ts.isOptionalChain(node)), at: text.at(node) };
}

function convertCall(node: TypeScript.CallExpression | TypeScript.NewExpression, text: Converter): Expression {
  const at = text.at(node);
  const lateImport = ts.isCallExpression(node) && lateImportOf(node);
  if (lateImport) return { kind: lateImport.kind, specifier: lateImport.specifier, at };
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
  const accessor = ts.isGetAccessor(node) ? "getter" : ts.isSetAccessor(node) ? "setter" : undefined;
  return { key, value: convertFunction(node, text), accessor, at };
}

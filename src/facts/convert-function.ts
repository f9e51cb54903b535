import type { ts as TypeScript } from "ts-morph";
import { decoratorsOf, flag, hasModifier, isDecorated, ts } from "./compiler.js";
import { convertType } from "./convert-type.js";
import type { Converter } from "./converter.js";
import type { DecoratorSyntax, DeferredBody, Expression, FunctionSyntax, ParameterSyntax, Pattern } from "./syntax.js";

export function convertFunction(
  node: TypeScript.FunctionLikeDeclaration,
  text: Converter,
  isOfClass = false,
): FunctionSyntax {
  const at = text.at(node, endOfHead(node));
  // Types matter where a container can see them, and in a function that may be a factory.
  const isInstanceMethod = isOfClass && !hasModifier(node, ts.SyntaxKind.StaticKeyword);
  const keepsTypes =
    !isInstanceMethod || ts.isConstructorDeclaration(node) || isDecorated(node) || node.parameters.some(isDecorated);
  const isThis = ({ name }: TypeScript.ParameterDeclaration): boolean => ts.isIdentifier(name) && name.text === "this";
  const parameters = node.parameters
    .filter((each) => !isThis(each))
    .map((each) => convertParameter(each, text, keepsTypes));
  const body = node.body ? convertBody(node.body, text) : text.opaque(node, at);
  const isArrow = ts.isArrowFunction(node);
  return {
    kind: "function",
    name: node.name && ts.isIdentifier(node.name) ? node.name.text : undefined,
    parameters,
    body,
    arrow: flag(isArrow),
    async: flag(hasModifier(node, ts.SyntaxKind.AsyncKeyword)),
    generator: flag(node.asteriskToken),
    readsArguments: flag(!isArrow && mayReadArguments(parameters, body)),
    at,
  };
}

/** The names in a default value or a pattern are not recorded, so `arguments` may be among them. */
function mayReadArguments(parameters: ParameterSyntax[], body: FunctionSyntax["body"]): boolean {
  if (parameters.some(({ target, fallback }) => fallback || typeof target !== "string")) return true;
  return body.kind === "deferred" && typeof body.parts === "object" && !!body.parts.names.free?.includes("arguments");
}

/** A function's place leaves out its block: the block is too much to underline, and an edit there should move no place. */
export function endOfHead(node: TypeScript.Node): number {
  const { body } = node as { body?: TypeScript.Node };
  return body && ts.isBlock(body) ? body.pos : node.end;
}

function convertBody(body: TypeScript.ConciseBody, text: Converter): FunctionSyntax["body"] {
  if (!ts.isBlock(body)) return text.expression(body);
  const names = text.unparsedBodies?.get(text.startOf(body));
  return names ? { kind: "opaque", names, at: text.at(body, body.statements.pos) } : deferBody(body, text);
}

export function deferBody(body: TypeScript.Block, text: Converter): DeferredBody {
  return {
    kind: "deferred",
    parts: { text: body.statements.length > 0 ? text.textOf(body) : "", names: text.namesOf(body) },
    at: text.at(body, body.statements.pos),
  };
}

function convertParameter(node: TypeScript.ParameterDeclaration, text: Converter, keepsType: boolean): ParameterSyntax {
  const decorators = convertDecorators(node, text);
  return {
    target: convertPattern(node.name, text),
    fallback: node.initializer && text.expression(node.initializer),
    rest: flag(node.dotDotDotToken),
    optional: flag(node.questionToken),
    isField: hasModifier(node, ts.SyntaxKind.PrivateKeyword)
      ? "private"
      : flag(node.modifiers?.some((modifier) => !ts.isDecorator(modifier))),
    type: keepsType && node.type ? convertType(node.type, text) : undefined,
    decorators: decorators.length > 0 ? decorators : undefined,
    at: text.at(node),
  };
}

export function convertDecorators(node: TypeScript.Node, text: Converter): DecoratorSyntax[] {
  return decoratorsOf(node).map((each) => ({
    expression: text.expression(each.expression),
    at: text.at(each),
  }));
}

export function convertPattern(name: TypeScript.BindingName, text: Converter): Pattern {
  if (ts.isIdentifier(name)) return name.text;
  const isObject = ts.isObjectBindingPattern(name);
  const elements = name.elements.flatMap((element, index) => {
    if (ts.isOmittedExpression(element)) return [];
    const target = convertPattern(element.name, text);
    const written = element.propertyName
      ? convertKey(element.propertyName, text)
      : typeof target === "string" && target;
    return {
      key: isObject && written !== false ? written : String(index),
      target,
      fallback: element.initializer && text.expression(element.initializer),
      rest: flag(element.dotDotDotToken),
    };
  });
  return { kind: isObject ? "object-pattern" : "array-pattern", elements, at: text.at(name) };
}

export function convertKey(name: TypeScript.PropertyName, text: Converter): string | Expression {
  return ts.isComputedPropertyName(name) ? text.expression(name.expression) : name.text;
}

import type { ts as TypeScript } from "ts-morph";
import { decoratorsOf, flag, hasModifier, isDecorated, ts, type ParsedText } from "./compiler.js";
import { convertExpression, convertKey } from "./convert-expression.js";
import { convertType } from "./convert-type.js";
import type { DecoratorSyntax, DeferredBody, FunctionSyntax, ParameterSyntax, Pattern } from "./syntax.js";

export function convertFunction(node: TypeScript.FunctionLikeDeclaration, text: ParsedText): FunctionSyntax {
  const at = text.at(node, endOfHead(node));
  // Types matter only where a container can see them.
  const keepsTypes = ts.isConstructorDeclaration(node) || isDecorated(node) || node.parameters.some(isDecorated);
  const isThis = ({ name }: TypeScript.ParameterDeclaration): boolean => ts.isIdentifier(name) && name.text === "this";
  return {
    kind: "function",
    name: node.name && ts.isIdentifier(node.name) ? node.name.text : undefined,
    parameters: node.parameters.filter((each) => !isThis(each)).map((each) => convertParameter(each, text, keepsTypes)),
    // A generator's body does not run when it is called.
    body: !node.body || node.asteriskToken ? { kind: "opaque", at } : convertBody(node.body, text),
    arrow: flag(ts.isArrowFunction(node)),
    async: flag(hasModifier(node, ts.SyntaxKind.AsyncKeyword)),
    at,
  };
}

/** A function's place leaves out its block: the block is too much to underline, and an edit there should move no place. */
export function endOfHead(node: TypeScript.Node): number {
  const { body } = node as { body?: TypeScript.Node };
  return body && ts.isBlock(body) ? body.pos : node.end;
}

function convertBody(body: TypeScript.ConciseBody, text: ParsedText): FunctionSyntax["body"] {
  return ts.isBlock(body) ? deferBody(body, text) : convertExpression(body, text);
}

export function deferBody(body: TypeScript.Block, text: ParsedText): DeferredBody {
  return {
    kind: "deferred",
    text: body.statements.length > 0 ? text.textOf(body) : "",
    at: text.at(body, body.statements.pos),
  };
}

function convertParameter(
  node: TypeScript.ParameterDeclaration,
  text: ParsedText,
  keepsType: boolean,
): ParameterSyntax {
  const decorators = convertDecorators(node, text);
  return {
    target: convertPattern(node.name, text),
    fallback: node.initializer && convertExpression(node.initializer, text),
    rest: flag(node.dotDotDotToken),
    isField: flag(node.modifiers?.some((modifier) => !ts.isDecorator(modifier))),
    type: keepsType && node.type ? convertType(node.type, text) : undefined,
    decorators: decorators.length > 0 ? decorators : undefined,
    at: text.at(node),
  };
}

export function convertDecorators(node: TypeScript.Node, text: ParsedText): DecoratorSyntax[] {
  return decoratorsOf(node).map((each) => ({
    expression: convertExpression(each.expression, text),
    at: text.at(each),
  }));
}

export function convertPattern(name: TypeScript.BindingName, text: ParsedText): Pattern {
  if (ts.isIdentifier(name)) return name.text;
  const isObject = ts.isObjectBindingPattern(name);
  const elements = name.elements.flatMap((element, index) => {
    if (ts.isOmittedExpression(element)) return [];
    const target = convertPattern(element.name, text);
    const written = element.propertyName ? convertKey(element.propertyName, text) : target;
    return {
      key: isObject && typeof written === "string" ? written : String(index),
      target,
      fallback: element.initializer && convertExpression(element.initializer, text),
      rest: flag(element.dotDotDotToken),
    };
  });
  return { kind: isObject ? "object-pattern" : "array-pattern", elements, at: text.at(name) };
}

import type { ts as TypeScript } from "ts-morph";
import type { Site } from "../base/site.js";
import { decoratorsOf, ts } from "../facts/compiler.js";
import { dottedName } from "../facts/convert-type.js";
import type { SourceFile } from "../interpreter/files/source-file.js";
import type { Sources } from "../interpreter/files/sources.js";
import type { ContainerFixes } from "./container-fixes.js";
import type { Document } from "./document.js";
import type { Documents } from "./documents.js";

/** A spot in a document, with the means to read and write the code around the spot. */
export interface EditPoint {
  document: Document;
  offset: number;
  container: ContainerFixes;
  sources: Sources;
  /** All the files of the run. */
  files: SourceFile[];
  /** The text of every file, for an edit that reaches beyond its own. */
  documents: Documents;
}

/** Finds the spot of a site, if that may be edited. */
export type Locate = (site: Site) => EditPoint | undefined;

/** A parameter or field that receives an injection. */
export interface InjectionSyntax {
  node: TypeScript.ParameterDeclaration | TypeScript.PropertyDeclaration;
  owner: TypeScript.ClassLikeDeclaration;
  /** Such as `Orders.billing`. */
  name: string;
  /** The container's decorator that names the token, or may. */
  injector?: { decorator: TypeScript.Decorator; call: TypeScript.CallExpression };
  /** The type that the annotation names, apart from `| null`. */
  type?: TypeScript.TypeReferenceNode;
}

export function injectionAt(editPoint: EditPoint): InjectionSyntax | undefined {
  const { document, offset, container } = editPoint;
  const nodes = document.nodesAt(offset);
  const node = nodes.find((each) => ts.isParameter(each) || ts.isPropertyDeclaration(each));
  const owner = nodes.find(ts.isClassLike);
  if (!node || !owner || offset >= (node.initializer?.pos ?? Infinity)) return undefined;
  const { injectors = [] } = container;
  const [injector] = decoratorsOf(node).flatMap((decorator) => {
    const call = decorator.expression;
    return ts.isCallExpression(call) && injectors.includes(apiNameOf(editPoint, call) ?? "") ? { decorator, call } : [];
  });
  const name = `${owner.name?.text ?? "the class"}.${node.name.getText()}`;
  return { node, owner, name, injector, type: namedType(node.type) };
}

function namedType(type: TypeScript.TypeNode | undefined): TypeScript.TypeReferenceNode | undefined {
  const options: readonly TypeScript.TypeNode[] = type && ts.isUnionTypeNode(type) ? type.types : type ? [type] : [];
  const named = options.filter(ts.isTypeReferenceNode);
  return named.length === 1 ? named[0] : undefined;
}

/** The name that a callee is written with, as `["common", "Inject"]`. */
export function calleeOf(expression: TypeScript.Expression): string[] | undefined {
  return dottedName(ts.isCallExpression(expression) ? expression.expression : expression);
}

/**
 * The name under which the container's package exports a callee, however it was imported. Undefined for other callees.
 */
export function apiNameOf(
  { document, sources, container }: EditPoint,
  expression: TypeScript.Expression,
): string | undefined {
  const name = calleeOf(expression);
  const target = name && sources.names.resolve(document.file, name);
  return target?.kind === "external" && container.packages.includes(target.package) ? target.name : undefined;
}

/** The function in `forwardRef(() => X)` and its like. Its `body` is the result, if it does nothing but return that. */
export function thunkIn(token: TypeScript.Expression): { body: TypeScript.ConciseBody } | undefined {
  const inner = ts.isCallExpression(token) || ts.isNewExpression(token) ? token.arguments?.[0] : token;
  if (!inner || !(ts.isArrowFunction(inner) || ts.isFunctionExpression(inner))) return undefined;
  const [first] = ts.isBlock(inner.body) ? inner.body.statements : [];
  return { body: (first && ts.isReturnStatement(first) ? first.expression : undefined) ?? inner.body };
}

/** The class of the user's own that a name stands for. */
export function classNamedBy(
  { document, sources }: EditPoint,
  token: TypeScript.Node,
): { file: SourceFile; name: string } | undefined {
  const name = dottedName(token);
  const target = name && sources.names.resolve(document.file, name);
  return target?.kind === "declaration" && target.file.values.get(target.name)?.kind === "class" ? target : undefined;
}

/** The calls of a node's decorators, by the container's names. Nothing, if it has any decorator but those `allowed`. */
export function apiDecoratorsOf(
  editPoint: EditPoint,
  node: TypeScript.Node,
  allowed: string[],
): Map<string, TypeScript.CallExpression> | undefined {
  const calls = new Map<string, TypeScript.CallExpression>();
  for (const { expression } of decoratorsOf(node)) {
    const name = apiNameOf(editPoint, expression) ?? "";
    if (!allowed.includes(name) || calls.has(name) || !ts.isCallExpression(expression)) return undefined;
    calls.set(name, expression);
  }
  return calls;
}

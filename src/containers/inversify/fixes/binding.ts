import type { ts as TypeScript } from "ts-morph";
import { nodesIn, type EditPoint, type Locate } from "../../../edit/index.js";
import { hasModifier, ts } from "../../../facts/compiler.js";
import { dottedName } from "../../../facts/convert-type.js";
import { functionOf, lineageOf, type ClassValue } from "../../../interpreter/index.js";
import type { Component } from "../../../wiring/model.js";

/** The statement that binds a component, after which another binding can be written. */
export interface BindingStatement {
  editPoint: EditPoint;
  statement: TypeScript.Statement;
  /** How to call `bind` there. */
  callee: string;
  identifier: string;
}

/** Nothing, unless the binding is a statement in a block that names its identifier itself, as no helper's does. */
export function bindingOf({ registeredAt }: Component, locate: Locate): BindingStatement | undefined {
  const editPoint = registeredAt && locate(registeredAt);
  const statement = editPoint && statementAt(editPoint);
  if (!editPoint || !statement) return undefined;
  const { document } = editPoint;
  const calls = nodesIn(statement, ts.isFunctionLike).filter(ts.isCallExpression);
  const call = calls.find((each) => ["bind", "rebind", "rebindSync"].includes(methodOf(each)));
  const identifier = call?.arguments[0];
  // Request scope shares an object within one `get`, of which a later look-up is no part.
  if (!call || !identifier || calls.some((each) => methodOf(each) === "inRequestScope")) return undefined;
  const isNamed = ts.isStringLiteralLike(identifier) || document.binds(dottedName(identifier)?.[0] ?? "");
  const callee = bindBeside(call);
  return isNamed && callee ? { editPoint, statement, callee, identifier: identifier.getText() } : undefined;
}

function statementAt({ document, offset }: EditPoint): TypeScript.ExpressionStatement | undefined {
  const nodes = document.nodesAt(offset);
  const index = nodes.findIndex((node) => ts.isExpressionStatement(node) || ts.isFunctionLike(node));
  const [statement, parent] = [nodes[index], nodes[index + 1]];
  const isInBlock = parent && (ts.isBlock(parent) || ts.isSourceFile(parent));
  return statement && ts.isExpressionStatement(statement) && isInBlock ? statement : undefined;
}

function methodOf({ expression }: TypeScript.CallExpression): string {
  return (ts.isPropertyAccessExpression(expression) ? expression.name : expression).getText();
}

/** A module that takes only `rebind` from its arguments has no `bind`. */
function bindBeside({ expression }: TypeScript.CallExpression): string | undefined {
  if (!ts.isPropertyAccessExpression(expression)) return expression.getText() === "bind" ? "bind" : undefined;
  const receiver = expression.expression.getText();
  return /^[\w$#.]+$/.test(receiver) ? `${receiver}.bind` : undefined;
}

/** Whether the target, or anything that it needs, is made asynchronously. A getter cannot wait for that. */
export function isMadeAsynchronously(target: Component, locate: Locate): boolean {
  const needed = new Set([target]);
  for (const { injections } of needed) for (const { to, deferral } of injections) if (to && !deferral) needed.add(to);
  const hasAsyncHook = ({ annotations, syntax }: ClassValue): boolean =>
    syntax.members.some(
      (method) =>
        functionOf(method)?.async &&
        annotations.some(({ name, member }) => name === "postConstruct" && member === method.name),
    );
  return [...needed].some(({ class: owner, registeredAt }) => {
    const editPoint = registeredAt && locate(registeredAt);
    const statement = editPoint && statementAt(editPoint);
    const code = statement ? nodesIn(statement) : [];
    return (
      code.some((node) => hasModifier(node, ts.SyntaxKind.AsyncKeyword)) ||
      (owner && lineageOf(owner).some(hasAsyncHook))
    );
  });
}

import type { ts as TypeScript } from "ts-morph";
import type { FactorySyntax } from "../../containers/deferral.js";
import type { Component, Edge } from "../../containers/model.js";
import { hasModifier, ts } from "../../facts/compiler.js";
import { dottedName } from "../../facts/convert-type.js";
import { functionOf, lineageOf } from "../../interpreter/values/classes.js";
import { quote } from "../../rules/phrases.js";
import type { Change } from "../change.js";
import { nodesIn } from "../document.js";
import { insertion } from "../text-edits.js";
import { apiDecoratorsOf, type EditPoint, type Locate } from "./edit-point.js";
import { declaredType, gettableMemberAt, toGetter } from "./getter.js";
import { capitalisedName, freeName, type Member } from "./member.js";
import { Writer } from "./writer.js";

/** The statement that binds a component. */
interface Binding {
  editPoint: EditPoint;
  statement: TypeScript.Statement;
  /** How to call `bind` there. */
  callee: string;
  identifier: string;
}

/** Injects a factory in a member's stead, and binds that factory beside the target. */
export function injectFactory(editPoint: EditPoint, edge: Edge, locate: Locate): Change[] {
  const { factory: syntax } = editPoint.syntax;
  // A later `get` is a request of its own, so it would not share an object of the first one.
  const member = syntax && edge.to.scope !== "request" && gettableMemberAt(editPoint, edge);
  if (!syntax || !member || member.value) return [];
  const binding = bindingOf(edge.to, locate, syntax);
  const decorators = apiDecoratorsOf(editPoint, member.source, syntax.decorators);
  if (!binding || !decorators || isAsync(edge.to, locate, editPoint.syntax.hooks)) return [];
  // The first is the token, for which the binding has its own spelling.
  const constraints = new Map(
    [...decorators].map(([name, { arguments: args }]) => [
      name,
      syntax.tokenDecorators.includes(name) ? [] : [...args],
    ]),
  );
  const args = [...constraints.values()].flat();
  if (!args.every((each) => meansTheSame(each, editPoint, binding.editPoint))) return [];
  const written = new Map(
    [...constraints].map(([name, nodes]) => [name, nodes.map((each) => editPoint.document.textOf(each))]),
  );
  const { name, binder } = syntax.describe(edge.token, binding.identifier, written);
  const getter = factoryGetter(editPoint, member, edge, name, decorators.has(syntax.optional));
  return getter ? [getter, ...bindFactory(binding, name, binder)] : [];
}

function factoryGetter(
  editPoint: EditPoint,
  member: Member,
  { to }: Edge,
  factory: string,
  isOptional: boolean,
): Change | undefined {
  const { document, syntax } = editPoint;
  const [name, type] = [
    freeName(member, `get${capitalisedName(member)}`, `resolve${capitalisedName(member)}`),
    declaredType(editPoint, member),
  ];
  if (!name || !type) return undefined;
  const writer = new Writer(editPoint);
  const marks = `@${writer.use(syntax.injectors![0]!)}(${document.quoted(factory)})${isOptional ? ` @${writer.use(syntax.factory!.optional)}()` : ""}`;
  const isOnOwnLine = /^@.*[\r\n]/.test(document.textOf(member.source));
  const mark =
    member.source === member.declaration && member.declaration.questionToken && isOptional
      ? "?"
      : ts.isParameter(member.source)
        ? member.source.questionToken
          ? "?"
          : ""
        : "!";
  const change = toGetter(writer, member, {
    value: `this.${name}${isOptional ? "?.()" : mark === "?" ? "!()" : "()"}`,
    type,
    isCached: to.scope !== "singleton" || to.kind === "alias" || type.endsWith("]"),
    substitute: `${marks}${(isOnOwnLine && document.breakBefore(member.source)) || " "}private readonly ${name}${mark}: () => ${type}`,
    description: `get ${quote(member.fullName)} on first use, from the factory ${quote(factory)}`,
  });
  return writer.lacksName ? undefined : change;
}

function bindFactory(
  { editPoint, statement, callee }: Binding,
  name: string,
  binder: (id: string) => string,
): Change[] {
  const { document } = editPoint;
  const text = `${callee}${binder(document.quoted(name))}${document.semicolon}`;
  // An earlier fix may have bound it.
  if (
    nodesIn(document.tree).some(
      (node) =>
        ts.isStringLiteral(node) && node.text === name && document.nodesAt(node.end - 1).some(ts.isExpressionStatement),
    )
  )
    return [];
  const lineBreak = document.breakBefore(statement);
  const edit = lineBreak
    ? insertion(document.pastComments(statement.end), lineBreak + text)
    : insertion(statement.end, `${document.textOf(statement).endsWith(";") ? "" : ";"} ${text}`);
  return [{ ...new Writer(editPoint).change(statement, `bind the factory ${quote(name)}`, []), sharedEdits: [edit] }];
}

/** Nothing, unless the binding is a statement in a block, and names its identifier itself. */
function bindingOf({ registeredAt }: Component, locate: Locate, { binders }: FactorySyntax): Binding | undefined {
  const editPoint = registeredAt && locate(registeredAt);
  if (!editPoint) return undefined;
  const { document, offset } = editPoint;
  const nodes = document.nodesAt(offset);
  const index = nodes.findIndex((node) => ts.isExpressionStatement(node) || ts.isFunctionLike(node));
  const [statement, parent] = [nodes[index], nodes[index + 1]];
  if (!statement || !ts.isExpressionStatement(statement) || !(ts.isBlock(parent!) || ts.isSourceFile(parent!)))
    return undefined;
  const calls = nodesIn(statement, ts.isFunctionLike).filter(ts.isCallExpression);
  const call = calls.find(({ expression }) =>
    binders.includes(ts.isPropertyAccessExpression(expression) ? expression.name.text : document.textOf(expression)),
  );
  const identifier = call?.arguments[0];
  if (
    !call ||
    !identifier ||
    !(ts.isStringLiteralLike(identifier) || document.binds(dottedName(identifier)?.[0] ?? ""))
  )
    return undefined;
  const { expression } = call;
  const receiver = ts.isPropertyAccessExpression(expression) ? document.textOf(expression.expression) : undefined;
  const isReusable = receiver === undefined ? document.textOf(expression) === binders[0] : /^[\w$#.]+$/.test(receiver);
  const callee = receiver === undefined ? binders[0]! : `${receiver}.${binders[0]}`;
  return isReusable ? { editPoint, statement, callee, identifier: document.textOf(identifier) } : undefined;
}

function meansTheSame(expression: TypeScript.Expression, here: EditPoint, there: EditPoint): boolean {
  if (
    ts.isLiteralExpression(expression) ||
    [ts.SyntaxKind.TrueKeyword, ts.SyntaxKind.FalseKeyword].includes(expression.kind)
  )
    return true;
  const [first = ""] = dottedName(expression) ?? [];
  const [a, b] = [here, there].map(({ document, sources }) => sources.names.resolve(document.file, [first]));
  const isValue = !there.document.file.imported.get(first)?.typeOnly;
  return isValue && a?.kind === "declaration" && b?.kind === "declaration" && a.file === b.file && a.name === b.name;
}

/** Whether the target, or anything that it needs, is made asynchronously. A getter cannot wait for that. */
function isAsync(target: Component, locate: Locate, hooks: string[] = []): boolean {
  const needed = new Set([target]);
  for (const { injections } of needed) for (const { to, deferral } of injections) if (to && !deferral) needed.add(to);
  return [...needed].some(({ class: owner, registeredAt }) => {
    const hasAsyncHook = (owner ? lineageOf(owner) : []).some(({ annotations, syntax }) =>
      annotations.some(
        ({ name, member }) =>
          hooks.includes(name) && functionOf(syntax.members.find((each) => each.name === member))?.async,
      ),
    );
    const editPoint = registeredAt && locate(registeredAt);
    const statement = editPoint?.document.nodesAt(editPoint.offset).find(ts.isExpressionStatement);
    return (
      hasAsyncHook || (!!statement && nodesIn(statement).some((node) => hasModifier(node, ts.SyntaxKind.AsyncKeyword)))
    );
  });
}

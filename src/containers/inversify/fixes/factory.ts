import type { ts as TypeScript } from "ts-morph";
import type { Edge } from "../../../wiring/model.js";
import { ts } from "../../../facts/compiler.js";
import { dottedName } from "../../../facts/convert-type.js";
import { quote } from "../../../base/phrases.js";
import type { Change } from "../../../edit/change.js";
import { nodesIn } from "../../../edit/document.js";
import { insertion } from "../../../edit/text/text-edits.js";
import { bindingOf, isMadeAsynchronously, type Binding } from "./binding.js";
import { isSameTarget } from "../../../edit/names/borrow.js";
import { apiDecoratorsOf, type EditPoint, type Locate } from "../../../edit/edit-point.js";
import { declaredType, gettableMemberAt, toGetter } from "../../../edit/members/getter.js";
import { capitalisedName, freeName, type Member } from "../../../edit/members/member.js";
import { Writer } from "../../../edit/writer.js";

/** Injects a factory in a member's stead, and binds that factory beside the target. */
export function injectFactory(editPoint: EditPoint, edge: Edge, locate: Locate): Change[] {
  const { factory: syntax } = editPoint.syntax;
  const binding = syntax && bindingOf(edge.to, locate, syntax);
  const member = binding && gettableMemberAt(editPoint, edge);
  if (!syntax || !binding || !member || member.value) return [];
  const decorators = apiDecoratorsOf(editPoint, member.source, syntax.decorators);
  if (!decorators || isMadeAsynchronously(edge.to, locate, syntax)) return [];
  const constraints = new Map<string, string[]>();
  for (const [name, call] of decorators) {
    // The binding has its own spelling of the token.
    const args = syntax.tokenDecorators.includes(name) ? [] : call.arguments;
    if (!args.every((each) => meansTheSame(each, editPoint, binding.editPoint))) return [];
    constraints.set(
      name,
      args.map((each) => editPoint.document.textOf(each)),
    );
  }
  const { name, binder } = syntax.describe(edge.token, binding.identifier, constraints);
  const optional = decorators.has(syntax.optional) ? syntax.optional : undefined;
  const getter = factoryGetter(editPoint, member, edge, { identifier: name, optional });
  return getter ? [getter, ...bindFactory(binding, name, binder)] : [];
}

/** `optional` is the decorator that the injection has, if it may get nothing. */
function factoryGetter(
  editPoint: EditPoint,
  member: Member,
  { to }: Edge,
  { identifier, optional }: { identifier: string; optional?: string },
): Change | undefined {
  const { document, syntax } = editPoint;
  const { source } = member;
  const name = freeName(member, ...["get", "resolve"].map((verb) => verb + capitalisedName(member)));
  const type = declaredType(editPoint, member);
  if (!name || !type) return undefined;
  const writer = new Writer(editPoint);
  const marks = [`@${writer.use(syntax.injectors![0]!)}(${document.quoted(identifier)})`];
  if (optional) marks.push(`@${writer.use(optional)}()`);
  const gap = (/^@.*[\r\n]/.test(document.textOf(source)) && document.breakBefore(source)) || " ";
  // A required parameter may not follow an optional one, so a `?` stays.
  const sign = !ts.isParameter(source) ? "!" : source.questionToken ? "?" : "";
  const change = toGetter(writer, member, {
    value: `this.${name}${optional ? "?." : sign === "?" ? "!" : ""}()`,
    type,
    isCached: to.scope !== "singleton" || to.kind === "alias" || /\]$|Array</.test(type),
    substitute: `${marks.join(" ")}${gap}private readonly ${name}${sign}: () => ${type}`,
    description: `get ${quote(member.fullName)} on first use, from the factory ${quote(identifier)}`,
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
  const bindsIt = ({ expression, arguments: [first] }: TypeScript.CallExpression): boolean =>
    document.textOf(expression) === callee && !!first && ts.isStringLiteral(first) && first.text === name;
  if (nodesIn(document.tree).filter(ts.isCallExpression).some(bindsIt)) return [];
  const lineBreak = document.breakBefore(statement);
  const edit = lineBreak
    ? insertion(document.pastComments(statement.end), lineBreak + text)
    : insertion(statement.end, `${document.textOf(statement).endsWith(";") ? "" : ";"} ${text}`);
  return [{ ...new Writer(editPoint).change(statement, `bind the factory ${quote(name)}`, []), sharedEdits: [edit] }];
}

function meansTheSame(expression: TypeScript.Expression, here: EditPoint, there: EditPoint): boolean {
  const isBoolean = expression.kind === ts.SyntaxKind.TrueKeyword || expression.kind === ts.SyntaxKind.FalseKeyword;
  if (isBoolean || ts.isLiteralExpression(expression)) return true;
  const [first = ""] = dottedName(expression) ?? [];
  const [a, b] = [here, there].map(({ document, sources }) => sources.names.resolve(document.file, [first]));
  return !!b && isSameTarget(a, b) && !there.document.file.imported.get(first)?.typeOnly;
}

import type { ts as TypeScript } from "ts-morph";
import { quote } from "../../base/phrases.js";
import { ts } from "../../facts/compiler.js";
import type { Edge } from "../../wiring/model.js";
import type { Change } from "../change.js";
import { nodesIn } from "../document.js";
import type { EditPoint } from "../edit-point.js";
import { Layout, statementRemoval } from "../text/layout.js";
import { insertion, type TextEdit } from "../text/text-edits.js";
import { Writer } from "../writer.js";
import { isUsedInConstruction, isUsedInHook, type LifeCycle } from "./member-uses.js";
import { capitalisedName, freeName, memberAt, nameOf, variablesIn, type Member } from "./member.js";

/** The parts of a getter. */
interface Getter {
  /** The expression that gets the target. */
  value: string;
  type?: string;
  /** Whether each look-up gives a new object, so that the first must be kept. */
  isCached: boolean;
  /** The parameter or field that is injected in the member's stead, if there is one. */
  substitute?: string;
  description: string;
}

/** The member of an injection, if it can be a getter: nothing assigns it, and creation does not read it. */
export function gettableMemberAt(editPoint: EditPoint, edge: Edge, lifeCycle: LifeCycle = {}): Member | undefined {
  // A class that asks for the token that it is registered under wants another provider, and would get itself.
  if (edge.from === edge.to && edge.to.token !== undefined) return undefined;
  const member = memberAt(editPoint, edge);
  if (!member || isUsedInConstruction(editPoint, member, lifeCycle) || isUsedInHook(editPoint, member, lifeCycle))
    return undefined;
  const isAssigned = member.users.assignmentsTo(member.name).some((each) => each !== member.assignment?.expression);
  return isAssigned ? undefined : member;
}

/** The type that a member is declared with. */
export function declaredType({ declaration: { type, questionToken } }: Member): string | undefined {
  return type && (questionToken ? `${operand(type.getText())} | undefined` : type.getText());
}

function operand(type: string): string {
  return /=>|\?/.test(type) ? `(${type})` : type;
}

/** Puts a getter of the same name, type and visibility in a member's place. */
export function toGetter(writer: Writer, member: Member, getter: Getter): Change | undefined {
  const { document } = writer.editPoint;
  const { declaration, source, assignment, ownConstructor } = member;
  const layout = new Layout(document, member.owner);
  const text = getterText(writer.editPoint, member, getter, layout);
  if (text === undefined) return undefined;
  const { substitute } = getter;
  const isRemoved = ts.isParameter(source) && substitute === undefined;
  const edits: TextEdit[] = assignment ? [statementRemoval(document, assignment)] : [];
  if (ts.isParameter(source) && substitute) edits.push({ start: source.getStart(), end: source.end, text: substitute });
  if (ts.isParameter(declaration)) {
    const comments = isRemoved ? layout.commentsAbove(declaration) : "";
    edits.push(insertion(document.pastComments(ownConstructor!.end), layout.beforeParagraph + comments + text));
  } else {
    const field = substitute && source === declaration ? substitute + layout.afterField + layout.beforeMember : "";
    edits.push({ start: declaration.getStart(), end: declaration.end, text: field + text });
  }
  const change = writer.change(source, getter.description, edits);
  const takesComments = source === declaration;
  return {
    ...change,
    isRewrite: true,
    lists: isRemoved ? [{ list: ownConstructor!.parameters, remove: source, takesComments }] : [],
    trimmed: isRemoved || assignment ? ownConstructor : undefined,
    releasedImports: variablesIn(source).map(({ text }) => text),
  };
}

function getterText({ document }: EditPoint, member: Member, getter: Getter, layout: Layout): string | undefined {
  const { semicolon } = document;
  const { value, type, isCached } = getter;
  const cache = isCached ? freeName(member, `cached${capitalisedName(member)}`) : undefined;
  if (isCached && !(cache && type)) return undefined;
  const visibility = member.declaration.modifiers?.find(({ kind }) =>
    [ts.SyntaxKind.PrivateKeyword, ts.SyntaxKind.ProtectedKeyword, ts.SyntaxKind.PublicKeyword].includes(kind),
  );
  return [
    cache ? `private ${cache}?: ${type}${layout.afterField}${layout.beforeMember}` : "",
    visibility ? `${visibility.getText()} ` : "",
    `get ${member.name}()${type ? `: ${type}` : ""} {${layout.beforeStatement}`,
    `return ${cache ? `(this.${cache} ??= ${value})` : value}${semicolon}${layout.beforeMember}}`,
  ].join("");
}

/** The call that fills a member, if it is the look-up at the edit point and means the same in a getter. */
export function lookUpIn(
  { document, offset }: EditPoint,
  { value, ownConstructor }: Member,
): TypeScript.CallExpression | undefined {
  let call = value;
  while (call && (ts.isAsExpression(call) || ts.isNonNullExpression(call) || ts.isParenthesizedExpression(call)))
    call = call.expression;
  if (!call || !ts.isCallExpression(call) || document.enclosing(offset, ts.isCallExpression) !== call) return undefined;
  const locals = (ownConstructor ? nodesIn(ownConstructor) : []).flatMap((node) =>
    ts.isParameter(node) || ts.isVariableDeclaration(node) || ts.isBindingElement(node) ? (nameOf(node) ?? []) : [],
  );
  return variablesIn(call).some(({ text }) => locals.includes(text)) ? undefined : call;
}

/** Moves the expression that fills a member into a getter. */
export function moveLookUp(editPoint: EditPoint, member: Member, isCached: boolean): Change[] {
  const change = toGetter(new Writer(editPoint), member, {
    value: member.value!.getText(),
    type: declaredType(member),
    isCached,
    description: `look ${quote(member.fullName)} up on first use`,
  });
  return change ? [change] : [];
}

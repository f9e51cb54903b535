import type { Edge } from "../../wiring/model.js";
import { ts } from "../../facts/compiler.js";
import type { Change } from "../change.js";
import { insertion, type TextEdit } from "../text/text-edits.js";
import type { EditPoint } from "../edit-point.js";
import { Layout, statementRemoval } from "../text/layout.js";
import { isUsedInConstruction, isUsedInHook } from "./member-uses.js";
import { capitalisedName, freeName, memberAt, variablesIn, type Member } from "./member.js";
import type { Writer } from "../writer.js";

/** What a getter is made of. */
export interface Getter {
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
export function gettableMemberAt(editPoint: EditPoint, edge: Edge): Member | undefined {
  const member = memberAt(editPoint, edge);
  if (!member || isUsedInConstruction(editPoint, member) || isUsedInHook(editPoint, member)) return undefined;
  const isAssigned = member.users.assignmentsTo(member.name).some((each) => each !== member.assignment?.expression);
  return isAssigned ? undefined : member;
}

/** The type that a member is declared with. */
export function declaredType(
  { document }: EditPoint,
  { declaration: { type, questionToken } }: Member,
): string | undefined {
  return type && (questionToken ? `${operand(document.textOf(type))} | undefined` : document.textOf(type));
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
  if (ts.isParameter(source) && substitute)
    edits.push({ start: document.startOf(source), end: source.end, text: substitute });
  if (ts.isParameter(declaration)) {
    const comments = isRemoved ? layout.commentsAbove(declaration) : "";
    edits.push(insertion(document.pastComments(ownConstructor!.end), layout.beforeParagraph + comments + text));
  } else {
    const field = substitute && source === declaration ? substitute + layout.afterField + layout.beforeMember : "";
    edits.push({ start: document.startOf(declaration), end: declaration.end, text: field + text });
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
    visibility ? `${document.textOf(visibility)} ` : "",
    `get ${member.name}()${type ? `: ${type}` : ""} {${layout.beforeStatement}`,
    `return ${cache ? `(this.${cache} ??= ${value})` : value}${semicolon}${layout.beforeMember}}`,
  ].join("");
}

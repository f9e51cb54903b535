import type { ts as TypeScript } from "ts-morph";
import type { Document } from "../document.js";
import { commentsOf } from "./list-edits.js";
import { removal, type TextEdit } from "./text-edits.js";

/** Writes members in a class's own layout. */
export class Layout {
  /** The space before a member: a line break and its indentation, or a blank in a class on one line. */
  readonly beforeMember: string;
  /** The space before a statement in a method. */
  readonly beforeStatement: string;
  /** The space before a member that an empty line sets apart. */
  readonly beforeParagraph: string;
  /** A semicolon, unless the file has none and a line break follows. */
  readonly afterField: string;

  constructor(
    private readonly document: Document,
    owner: TypeScript.ClassLikeDeclaration,
  ) {
    const lineBreak = owner.members.map((member) => document.breakBefore(member)).find(Boolean);
    this.beforeMember = lineBreak ?? " ";
    this.afterField = lineBreak ? document.semicolon : ";";
    this.beforeStatement = lineBreak ? lineBreak + lineBreak.replace(/[\r\n]/g, "") : " ";
    this.beforeParagraph = lineBreak ? document.newline + lineBreak : " ";
  }

  /** A parameter's comments, to stand above the member that takes its place. */
  commentsAbove(parameter: TypeScript.Node): string {
    const comments = commentsOf(this.document, parameter).map(({ pos, end }) => this.document.text.slice(pos, end));
    return comments.map((comment) => this.outdented(parameter, comment) + this.beforeMember).join("");
  }

  /** Text from a parameter's lines, indented as a member. */
  outdented(parameter: TypeScript.Node, text: string): string {
    const lineBreak = this.document.breakBefore(parameter);
    return lineBreak && this.beforeMember !== " " ? text.replaceAll(lineBreak, this.beforeMember) : text;
  }
}

/** Removes a statement or a member with its line. A comment on that line stays. */
export function statementRemoval(document: Document, statement: TypeScript.Node): TextEdit {
  const { text } = document;
  const [start, { end }] = [statement.getStart(), statement];
  const lineBreak = document.breakBefore(statement);
  if (lineBreak && /^[\r\n]/.test(text.charAt(end))) return removal(start - lineBreak.length, end);
  return removal(start, end + /^[ \t]*/.exec(text.slice(end))![0].length);
}

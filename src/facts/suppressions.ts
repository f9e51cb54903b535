import type { ts as TypeScript } from "ts-morph";
import { columnOf, lineOf, type Position } from "../base/site.js";
import { ts, type ParsedText } from "./compiler.js";

/** A comment of the form `// di-cycles-ignore <rule>, <rule> -- reason`. */
export interface SuppressionFact {
  /** As written, so a name may be misspelt. */
  rules: string[];
  at: Position;
  /** The first and last line of the code that it stands above. */
  lines: [first: number, last: number];
}

const DIRECTIVE = /(?:\/\/|\/\*\*?)[ \t]*di-cycles-ignore(?![\w-])(.*?)(?:\*\/|$)/gm;

export function suppressionsIn(text: ParsedText): SuppressionFact[] {
  if (!text.source.text.includes("di-cycles-ignore")) return [];
  return [...text.source.text.matchAll(DIRECTIVE)].flatMap(({ index, 1: words = "" }) => {
    const lines = linesCovered(text, index);
    const rules = words
      .split("--")[0]!
      .split(/[\s,]+/)
      .filter(Boolean);
    return lines ? [{ rules, at: text.positionOf(index), lines }] : [];
  });
}

/** Undefined if no comment starts at the offset, as in a string or within another comment. */
function linesCovered(text: ParsedText, offset: number): SuppressionFact["lines"] | undefined {
  const { holder, next } = surroundings(text, offset);
  if (ts.isToken(holder) || (next && !startsComment(text.source.text, next.pos, offset))) return undefined;
  const at = text.positionOf(offset);
  const followsCode = text.source.text.slice(offset - columnOf(at) + 1, offset).trim() !== "";
  if (followsCode || !next) return [lineOf(at), lineOf(at)];
  // A comment between a member's decorators and its name is about the whole member.
  const covered = ts.isParameter(holder) || ts.isPropertyDeclaration(holder) ? holder : next;
  return [lineOf(text.at(covered)), lineOf(text.positionOf(covered.end))];
}

/** The innermost node around an offset, and its child whose leading comments or space hold the offset. */
function surroundings(text: ParsedText, offset: number): { holder: TypeScript.Node; next?: TypeScript.Node } {
  for (let holder: TypeScript.Node = text.source; ;) {
    const next: TypeScript.Node | undefined = ts.forEachChild(holder, (child) =>
      child.pos <= offset && offset < child.end ? child : undefined,
    );
    if (!next || offset < text.startOf(next)) return { holder, next };
    holder = next;
  }
}

function startsComment(content: string, triviaStart: number, offset: number): boolean {
  return [ts.getTrailingCommentRanges, ts.getLeadingCommentRanges].some((rangesAt) =>
    rangesAt(content, triviaStart)?.some(({ pos }) => pos === offset),
  );
}

import type { ts as TypeScript } from "ts-morph";
import { ts } from "../../facts/compiler.js";
import type { Document } from "../document.js";
import { insertion, removal, type TextEdit } from "./text-edits.js";

/** The names of an import, the parameters of a function, the entries of an array or the properties of an object. */
export type List = TypeScript.NodeArray<TypeScript.Node>;

/** One change's removal from, or addition to, a list. The commas are placed once all such changes are known. */
export interface ListChange {
  list: List;
  remove?: TypeScript.Node;
  /** The removed item's comments go too, because the change writes them elsewhere. */
  takesComments?: boolean;
  add?: string;
  /** For the properties of an object: `add` goes into an array under this key, after the items of `spread`. */
  array?: { key: string; spread?: string };
}

/** The edits that make several changes to one list. An added item takes a removed item's place, or else goes last. */
export function listEdits(document: Document, list: List, changes: ListChange[]): TextEdit[] {
  const added = additionsOf(changes);
  const removed = list.filter((item) => changes.some(({ remove }) => remove === item));
  const replaced = removed.slice(0, added.length);
  const kept = list.filter((item) => !removed.includes(item) || replaced.includes(item));
  const takesComments = changes.some((change) => change.takesComments);
  const edits = [
    ...replaced.map((item, index) => ({ start: item.getStart(), end: item.end, text: added[index]! })),
    ...removeItems(document, list, kept, takesComments),
    ...appendItems(document, list, kept, added.slice(replaced.length)),
  ];
  if (list.length === 0 && document.text.startsWith("{}", list.pos - 1))
    return edits.map((edit) => ({ ...edit, text: ` ${edit.text} ` }));
  const last = edits.at(-1);
  const isEmptied = kept.length === 0 && added.length === 0 && last;
  const hasCommentLeft = edits.some(({ start }, index) => start !== (edits[index - 1]?.end ?? list.pos));
  return isEmptied && !hasCommentLeft ? [...edits, removal(last.end, pastSpace(document, last.end))] : edits;
}

function additionsOf(changes: ListChange[]): string[] {
  const texts = changes.flatMap(({ add, array }) => {
    if (!array) return add ?? [];
    const items = changes.flatMap((each) => (each.array?.key === array.key && each.add) || []);
    return `${array.key}: [${[...(array.spread ? [`...${array.spread}`] : []), ...new Set(items)].join(", ")}]`;
  });
  return [...new Set(texts)];
}

/** The comments above an item that stands on lines of its own, and the one that ends its line. */
export function commentsOf(document: Document, item: TypeScript.Node): TypeScript.CommentRange[] {
  const { text } = document;
  if (!document.breakBefore(item) || !document.endsLine(item.end)) return [];
  const end = text.charAt(item.end) === "," ? item.end + 1 : item.end;
  return [...(ts.getLeadingCommentRanges(text, item.pos) ?? []), ...(ts.getTrailingCommentRanges(text, end) ?? [])];
}

/** The comments in a stretch of text that holds no template and no regular expression. */
export function commentsBetween({ text }: Pick<Document, "text">, start: number, end: number): TypeScript.TextRange[] {
  const scanner = ts.createScanner(ts.ScriptTarget.Latest, false, undefined, text, undefined, start, end - start);
  const comments: TypeScript.TextRange[] = [];
  for (let kind = scanner.scan(); kind !== ts.SyntaxKind.EndOfFileToken; kind = scanner.scan()) {
    if (kind === ts.SyntaxKind.SingleLineCommentTrivia || kind === ts.SyntaxKind.MultiLineCommentTrivia)
      comments.push({ pos: scanner.getTokenStart(), end: scanner.getTokenEnd() });
  }
  return comments;
}

/** Removes every item that is not `kept`. */
export function removeItems(
  document: Document,
  list: List,
  kept: readonly TypeScript.Node[],
  takesComments = false,
): TextEdit[] {
  const [firstKept, lastKept] = [kept[0], kept.at(-1)];
  const edits = list
    .filter((item) => !kept.includes(item))
    .flatMap((item) => {
      const comma = pastComma(list, item);
      // A comment before the comma stays, and so does the space around it.
      if (!takesComments && comma !== undefined && commentsBetween(document, item.end, comma).length > 0)
        return [removal(item.getStart(), item.end), removal(comma - 1, comma)];
      const comments = takesComments ? commentsOf(document, item) : [];
      const start = Math.min(item.getStart(), comments[0]?.pos ?? Infinity);
      const end = Math.max(comma ?? item.end, comments.at(-1)?.end ?? 0);
      if (firstKept && item.pos < firstKept.pos) return removal(start, pastSpace(document, end));
      const ownsLine = takesComments && document.breakBefore(item) && document.endsLine(item.end);
      const before = ownsLine ? document.pastComments(item.pos) : item.pos;
      // The line break that ends a comment must stay.
      return removal(document.text.slice(before, start).trim() === "" ? before : start, end);
    });
  const comma = lastKept && !list.hasTrailingComma ? pastComma(list, lastKept) : undefined;
  return comma === undefined ? edits : [...edits, removal(comma - 1, comma)];
}

/** Adds items after the last `kept` item, each on a line of its own if that item has its own line. */
export function appendItems(
  document: Document,
  list: List,
  kept: readonly TypeScript.Node[],
  texts: string[],
): TextEdit[] {
  const last = kept.at(-1);
  if (texts.length === 0) return [];
  if (!last) return [insertion(list.pos, texts.join(", "))];
  const lineBreak = document.breakBefore(last);
  const lineEnd = document.pastComments(last.end);
  const tail = texts.map((text) => `${lineBreak ?? " "}${text}`).join(",");
  const endsOnLine = lineEnd > last.end && lineEnd >= list.end && last === list.at(-1);
  if (!lineBreak || !endsOnLine) return [insertion(last.end, `,${tail}`)];
  if (list.hasTrailingComma) return [insertion(lineEnd, `${tail},`)];
  return [insertion(last.end, ","), insertion(lineEnd, tail)];
}

/** The offset just past the comma that follows an item, if one does. */
function pastComma(list: List, item: TypeScript.Node): number | undefined {
  return list[list.indexOf(item) + 1]?.pos ?? (list.hasTrailingComma ? list.end : undefined);
}

function pastSpace({ text }: Document, offset: number): number {
  return offset + /^\s*/.exec(text.slice(offset))![0].length;
}

import type { ts as TypeScript } from "ts-morph";
import type { Change } from "../edit/change.js";
import type { Document } from "../edit/document.js";
import { importEdits } from "../edit/text/import-edits.js";
import { listEdits } from "../edit/text/list-edits.js";
import { applyEdits, inOrder, insertion, removal, type TextEdit } from "../edit/text/text-edits.js";

/** The edits that make these changes to one document, in order. Nothing, if they contradict each other. */
export function editsFor(document: Document, changes: Change[]): TextEdit[] | undefined {
  const moved = withMoves(document, changes, ownEdits(changes));
  if (!moved) return undefined;
  const constructors = new Set(changes.flatMap(({ trimmed }) => trimmed ?? []));
  const edits = [...constructors].reduce(
    (all, constructor) => withoutEmptyConstructor(document, constructor, all),
    [...moved, ...editsToLists(document, changes)],
  );
  const isUnused = (name: string): boolean =>
    document.mentionsOf(name).every((node) => edits.some(({ start, end }) => start < node.end && node.end <= end)) &&
    !edits.some(({ text }) => text.split(/[^\w$]+/).includes(name));
  const removed = changes.flatMap(({ movedImports = [], releasedImports = [] }) => [
    ...movedImports,
    ...releasedImports.filter(isUnused),
  ]);
  const added = changes.flatMap(({ imports = [] }) => imports);
  return inOrder([...importEdits(document, added, new Set(removed)), ...declarationEdits(document, changes), ...edits]);
}

function ownEdits(changes: Change[]): TextEdit[] {
  const shared = changes.flatMap(({ sharedEdits = [] }) => sharedEdits);
  // Two changes may also need the same word removed.
  const keyed = [...shared, ...changes.flatMap(({ edits }) => edits)].map(
    (edit) => [edit.text === "" || shared.includes(edit) ? JSON.stringify(edit) : edit, edit] as const,
  );
  return [...new Map<unknown, TextEdit>(keyed).values()];
}

function editsToLists(document: Document, changes: Change[]): TextEdit[] {
  const all = changes.flatMap(({ lists = [] }) => lists);
  return [...new Set(all.map(({ list }) => list))].flatMap((list) =>
    listEdits(
      document,
      list,
      all.filter((each) => each.list === list),
    ),
  );
}

function withMoves(document: Document, changes: Change[], edits: TextEdit[]): TextEdit[] | undefined {
  let left = edits;
  for (const { move, offset, end } of changes.toSorted((a, b) => a.offset - b.offset)) {
    if (!move) continue;
    const inner = left.filter((edit) => offset <= edit.start && edit.end <= end);
    const code = editedPart(document, offset, end, inner);
    if (code === undefined) return undefined;
    const written = { start: move.start, end: move.end, text: move.write(code), origin: offset };
    left = [...left.filter((edit) => !inner.includes(edit)), written];
  }
  return left;
}

function withoutEmptyConstructor(
  document: Document,
  constructor: TypeScript.ConstructorDeclaration,
  edits: TextEdit[],
): TextEdit[] {
  const [start, { end }] = [document.pastComments(constructor.pos), constructor];
  const inner = edits.filter((edit) => start < edit.start && edit.start < end);
  const isEmpty = /^\s*(?:public\s+)?constructor\s*\(\s*\)\s*\{\s*\}$/.test(
    editedPart(document, start, end, inner) ?? "",
  );
  if (!isEmpty) return edits;
  // Nothing stands or is put above it, so the empty line below it would come to head the class.
  const isFirst = constructor.parent.members[0] === constructor && !edits.some((edit) => edit.start === start);
  const emptyLine = isFirst ? (/^\r?\n(?=\r?\n)/.exec(document.text.slice(end))?.[0] ?? "") : "";
  const isFree = !edits.some((edit) => edit.start >= end && edit.start <= end + emptyLine.length);
  return [...edits.filter((edit) => !inner.includes(edit)), removal(start, end + (isFree ? emptyLine.length : 0))];
}

/** The text from `start` to `end`, after the edits that lie within that range. */
function editedPart({ text }: Document, start: number, end: number, edits: TextEdit[]): string | undefined {
  const ordered = inOrder(edits);
  return ordered && applyEdits(text.slice(0, end), ordered).slice(start);
}

function declarationEdits(document: Document, changes: Change[]): TextEdit[] {
  const { newline, imports } = document;
  const last = imports.at(-1);
  return [...new Set(changes.flatMap(({ declaration }) => declaration?.join(newline) ?? []))].map((text) =>
    last
      ? insertion(
          document.pastComments(last.end),
          newline + newline + text + (document.endsLine(last.end) ? "" : newline),
        )
      : insertion(document.text.length, newline + text + newline),
  );
}

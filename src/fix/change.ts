import type { Document } from "./document.js";
import { importEdits, type NewImport } from "./import-edits.js";
import { inOrder, insertion, type TextEdit } from "./text-edits.js";

/** One step of a fix. Its offsets are those of the unedited text, so that any set of steps can be tried together. */
export interface Change {
  document: Document;
  /** The code that the step is about, from `offset` up to `end`. */
  offset: number;
  end: number;
  /** An imperative clause. */
  description: string;
  edits: TextEdit[];
  imports?: NewImport[];
  /** Imported names that now come from elsewhere. */
  movedImports?: string[];
  /** Imported names that go too, if the edits remove their last use. */
  releasedImports?: string[];
  /** Lines that must stand once in the file, below the imports. */
  declaration?: string[];
}

/** Tells changes apart by what they do to the text. */
export function keyOf({ document, offset, edits, imports = [] }: Change): string {
  const added = imports.map(({ local, specifier }) => [local, specifier]);
  return JSON.stringify([document.file.path, offset, edits, added]);
}

/** The changes, each once. */
export function distinct(changes: Change[]): Change[] {
  return [...new Map(changes.map((change) => [keyOf(change), change])).values()];
}

/** The edits that make these changes to one document, in order. Nothing, if they contradict each other. */
export function editsFor(document: Document, changes: Change[]): TextEdit[] | undefined {
  const all = changes.flatMap((change) => change.edits);
  // Two changes may need the same word removed.
  const edits = [...new Map(all.map((edit) => [edit.text === "" ? `${edit.start}-${edit.end}` : edit, edit])).values()];
  const isUnused = (name: string): boolean =>
    document.mentionsOf(name).every((node) => edits.some(({ start, end }) => start < node.end && node.end <= end));
  const removed = changes.flatMap(({ movedImports = [], releasedImports = [] }) => [
    ...movedImports,
    ...releasedImports.filter(isUnused),
  ]);
  const added = changes.flatMap(({ imports = [] }) => imports);
  return inOrder([...importEdits(document, added, new Set(removed)), ...declarationEdits(document, changes), ...edits]);
}

function declarationEdits(document: Document, changes: Change[]): TextEdit[] {
  const { newline, imports } = document;
  const last = imports.at(-1);
  return [...new Set(changes.flatMap(({ declaration }) => declaration?.join(newline) ?? []))].map((text) =>
    last
      ? insertion(
          document.pastComments(last.end),
          newline + newline + text + (endsLine(document, last.end) ? "" : newline),
        )
      : insertion(document.text.length, newline + text + newline),
  );
}

function endsLine(document: Document, offset: number): boolean {
  return /^[\r\n]?$/.test(document.text.charAt(document.pastComments(offset)));
}

/** Replaces the text from `start` up to `end`. Offsets count UTF-16 code units. */
export interface TextEdit {
  start: number;
  end: number;
  text: string;
  /** Where the code in `text` stood before, if it has moved. */
  origin?: number;
}

export function insertion(offset: number, text: string): TextEdit {
  return { start: offset, end: offset, text };
}

export function removal(start: number, end: number): TextEdit {
  return { start, end, text: "" };
}

/** The edits by place, or nothing if two overlap. Insertions at one place keep their order. */
export function inOrder(edits: TextEdit[]): TextEdit[] | undefined {
  const sorted = edits.toSorted((a, b) => a.start - b.start || a.end - b.end);
  return sorted.every(({ start }, index) => start >= (sorted[index - 1]?.end ?? 0)) ? sorted : undefined;
}

/** `edits` must be in order. */
export function applyEdits(text: string, edits: TextEdit[]): string {
  const pieces = edits.map((edit, index) => text.slice(edits[index - 1]?.end ?? 0, edit.start) + edit.text);
  return pieces.join("") + text.slice(edits.at(-1)?.end ?? 0);
}

/** The edits that do what `first` and then `later` do. `first` must be in order, and `later` has the offsets of its result. */
export function composed(first: TextEdit[], later: TextEdit[]): TextEdit[] {
  let edits = first;
  for (const { start, end, text } of later.toSorted((a, b) => b.start - a.start)) {
    for (let offset = end - 1; offset >= start; offset--) edits = spliced(edits, offset, 1, "");
    edits = spliced(edits, start, 0, text);
  }
  return edits;
}

/** Removes one character of the edited text, or inserts some text there. An edit that is touched takes the change in. */
function spliced(edits: TextEdit[], offset: number, count: 0 | 1, text: string): TextEdit[] {
  let [growth, index] = [0, 0];
  for (const edit of edits) {
    const within = offset - growth - edit.start;
    if (within < 0) break;
    if (within + count <= edit.text.length)
      return edits.with(index, { ...edit, text: edit.text.slice(0, within) + text + edit.text.slice(within + count) });
    growth += edit.text.length - (edit.end - edit.start);
    index++;
  }
  return edits.toSpliced(index, 0, { start: offset - growth, end: offset - growth + count, text });
}

/** Where an offset of the edited text was before. An offset in new text gives the place of its edit. */
export function offsetBefore(edits: TextEdit[], offset: number): number {
  let growth = 0;
  for (const { start, end, text, origin = start } of edits) {
    if (offset < start + growth) break;
    if (offset < start + growth + text.length) return origin;
    growth += text.length - (end - start);
  }
  return offset - growth;
}

/** The offset of a line and column, with line breaks as TypeScript counts them. */
export function offsetIn(text: string, { line, column }: { line: number; column: number }): number {
  const lineBreak = /\r\n|[\r\n\u2028\u2029]/g;
  for (let passed = 1; passed < line; passed++) if (!lineBreak.test(text)) return text.length;
  return lineBreak.lastIndex + column - 1;
}

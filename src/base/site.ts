/** A place in a file. The path is absolute until a report is written. */
export interface Site {
  file: string;
  line: number;
  column: number;
}

/** Something that could not be read or followed. It is shown, and never changes a verdict. */
export interface Notice {
  site: Site;
  message: string;
}

/** A line and a column, both counted from 1, as one number. The facts hold one for nearly every node. */
export type Position = number;

/** More than a source file of the largest size can have. */
const MOST_LINES = 5_000_000;

export const FILE_START = position(1, 1);

export function position(line: number, column: number): Position {
  return column * MOST_LINES + line;
}

export function lineOf(at: Position): number {
  return at - columnOf(at) * MOST_LINES;
}

export function columnOf(at: Position): number {
  return Math.floor(at / MOST_LINES);
}

export function siteIn(file: string, at = FILE_START): Site {
  return { file, line: lineOf(at), column: columnOf(at) };
}

export function isAt(at: Position, { line, column }: Site): boolean {
  return at === position(line, column);
}

export function siteKey({ file, line, column }: Site): string {
  return `${file}:${line}:${column}`;
}

/** Orders by code unit, so that the order is the same in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export function compareSites(a: Site, b: Site): number {
  return compareText(a.file, b.file) || a.line - b.line || a.column - b.column;
}

import type { LimitName } from "./limits.js";

/** A range in a file, counted from 1, up to and not including its end. The path is absolute until a report is written. */
export interface Site {
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

/** Something that could not be read or followed. It is shown, and never changes a verdict. */
export interface Notice {
  site: Site;
  message: string;
  /** The limit at which the analysis stopped, if that is the cause. */
  limit?: LimitName;
}

/** A range within a file. The facts hold one for nearly every node, so it is packed into a number wherever it fits. */
export type Position = number | [line: number, column: number, endLine: number, endColumn: number];

// A packed position has 31 bits, so V8 stores it in place and not on the heap. From its lowest bits, it holds the
// line (12), the column (7), the end column (8) and the count of further lines (4).
const MOST = { line: 0xfff, column: 0x7f, endColumn: 0xff, furtherLines: 0xf };

export const FILE_START = position(1, 1);

export function position(line: number, column: number, endLine = line, endColumn = column): Position {
  const furtherLines = endLine - line;
  const excess =
    (line & ~MOST.line) | (column & ~MOST.column) | (endColumn & ~MOST.endColumn) | (furtherLines & ~MOST.furtherLines);
  if (excess !== 0) return [line, column, endLine, endColumn];
  return line | (column << 12) | (endColumn << 19) | (furtherLines << 27);
}

export function lineOf(at: Position): number {
  return typeof at === "number" ? at & MOST.line : at[0];
}

export function columnOf(at: Position): number {
  return typeof at === "number" ? (at >> 12) & MOST.column : at[1];
}

export function siteIn(file: string, at = FILE_START): Site {
  if (typeof at !== "number") return { file, line: at[0], column: at[1], endLine: at[2], endColumn: at[3] };
  const line = lineOf(at);
  return { file, line, column: columnOf(at), endLine: line + (at >> 27), endColumn: (at >> 19) & MOST.endColumn };
}

/** Whether the position begins where the site does. Sites are told apart, and sorted, by their beginnings alone. */
export function isAt(at: Position, { line, column }: Site): boolean {
  return lineOf(at) === line && columnOf(at) === column;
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

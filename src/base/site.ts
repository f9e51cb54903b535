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

// From its lowest digits, a packed position holds the line, the column, the end column and the count of further lines.
const LINES = 50_000;
const COLUMNS = 1000;

export const FILE_START = position(1, 1);

export function position(line: number, column: number, endLine = line, endColumn = column): Position {
  const fits = endLine < LINES && column >= 0 && column < COLUMNS && endColumn < COLUMNS;
  if (!fits) return [line, column, endLine, endColumn];
  return line + LINES * (column + COLUMNS * (endColumn + COLUMNS * (endLine - line)));
}

export function lineOf(at: Position): number {
  return typeof at === "number" ? at % LINES : at[0];
}

export function columnOf(at: Position): number {
  return typeof at === "number" ? Math.floor(at / LINES) % COLUMNS : at[1];
}

export function siteIn(file: string, at = FILE_START): Site {
  const line = lineOf(at);
  const endLine = typeof at === "number" ? line + Math.floor(at / (LINES * COLUMNS * COLUMNS)) : at[2];
  const endColumn = typeof at === "number" ? Math.floor(at / (LINES * COLUMNS)) % COLUMNS : at[3];
  return { file, line, column: columnOf(at), endLine, endColumn };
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

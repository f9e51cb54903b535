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

export function siteIn(file: string, [line, column]: readonly [number, number] = [1, 1]): Site {
  return { file, line, column };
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

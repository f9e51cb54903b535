import type { Location } from "./report.js";

/** Control characters, and those that reorder or break a line. */
const UNPRINTABLE = /[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu;

/** The user's text, made safe for a terminal. Each control character is shown as its escape. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) =>
    character === "\t" ? "  " : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** `printable`, cut after `most` characters. */
export function shortened(text: string, most: number): string {
  const characters = [...printable(text)];
  return characters.slice(0, most).join("") + (characters.length > most ? "…" : "");
}

export function place({ file, line, column }: Partial<Location>): string {
  return printable(`${file}:${line}:${column}`);
}

/** Breaks a paragraph at spaces. The width is fixed, so that the same input gives the same bytes everywhere. */
export function wrap(text: string, width = 98): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < width) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** Sets the blocks that have lines apart by an empty one. */
export function joinBlocks(blocks: string[][]): string {
  const texts = blocks.filter((lines) => lines.length > 0).map((lines) => lines.join("\n"));
  return `${texts.join("\n\n")}\n`;
}

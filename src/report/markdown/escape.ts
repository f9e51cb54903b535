import { shortened } from "../terminal.js";

const WORD_JOINER = "\u2060";
const LONGEST_TEXT = 1000;

/** GitHub makes links of mentions, issue numbers and addresses, and pictures of `:names:`, after it has read the escapes. */
const STILL_MEANINGFUL = /[@#](?=\w)|:(?=\/\/|[\w+-]+:)|(?<=www)(?=\.)|(?<=\bGH)(?=-\d)/gi;

/** Characters that would begin a list, a heading or a block of code. */
const BLOCK_START = /^[-+#=\s]|(?<=^\d+)[.)](?= |$)/;

/** A message as Markdown. Its identifiers, which stand in backticks, stay code, and the rest is plain text. */
export function prose(message: string): string {
  return shortened(message, LONGEST_TEXT)
    .split(/(`[^`]+`)/)
    .map((part, index) => (index % 2 === 1 ? part : plain(part)))
    .join("")
    .replace(BLOCK_START, asEntities);
}

function plain(text: string): string {
  return text.replace(STILL_MEANINGFUL, `$&${WORD_JOINER}`).replace(/[\\`*_~[\]<>&|$]/g, asEntities);
}

/** Unlike a backslash, an entity code cannot join the backticks of a code span beside it. */
function asEntities(text: string): string {
  return [...text].map((character) => `&#${character.codePointAt(0)};`).join("");
}

export function code(text: string): string {
  const content = shortened(text, LONGEST_TEXT);
  const ticks = backticksAround(content, 1);
  return ticks.length > 1 ? `${ticks} ${content} ${ticks}` : `${ticks}${content}${ticks}`;
}

export function fenced(language: string, lines: string[]): string[] {
  const content = lines.map((line) => shortened(line, LONGEST_TEXT));
  const fence = backticksAround(content.join("\n"), 3);
  return [fence + language, ...content, fence];
}

function backticksAround(text: string, fewest: number): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, { length }) => Math.max(most, length), 0);
  return "`".repeat(Math.max(fewest, longest + 1));
}

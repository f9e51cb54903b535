import { parse, printParseErrorCode, type ParseError } from "jsonc-parser";

export type JsonObject = Record<string, unknown>;

type ParsedJson = { value: unknown } | { error: string; at: [line: number, column: number] };

/** Parses JSON as people write it: with comments and trailing commas. */
export function parseJson(text: string): ParsedJson {
  try {
    return { value: JSON.parse(text) as unknown };
  } catch {
    return parseLeniently(text);
  }
}

/** This is several times slower than the strict parser, but says what is wrong. */
function parseLeniently(text: string): ParsedJson {
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const [first] = errors;
  if (!first) return { value: value === undefined ? {} : value };
  const lines = text.slice(0, first.offset).split(/\r\n?|\n/);
  const words = printParseErrorCode(first.error)
    .replace(/\B[A-Z]/g, " $&")
    .toLowerCase();
  return { error: `not valid JSON (${words})`, at: [lines.length, (lines.at(-1)?.length ?? 0) + 1] };
}

/** The object at a path of keys, or an empty one. */
export function objectAt(value: unknown, ...keys: string[]): JsonObject {
  const found = keys.reduce((current, key) => (isObject(current) ? current[key] : undefined), value);
  return isObject(found) ? found : {};
}

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The strings in a value that may be one string or a list. */
export function stringsIn(value: unknown): string[] {
  return [value].flat().filter((item) => typeof item === "string");
}

import type { ParseError } from "jsonc-parser";
import { lazyLibrary } from "../base/lazy-library.js";
import { describeLimit, LIMITS } from "../base/limits.js";

export type JsonObject = Record<string, unknown>;

type ParsedJson = { value: unknown } | { error: string; at: [line: number, column: number]; isOverLimit?: true };

export const jsonc = lazyLibrary<typeof import("jsonc-parser")>("jsonc-parser");

const TOO_DEEP: ParsedJson = { error: `over ${describeLimit("nesting")}`, at: [1, 1], isOverLimit: true };

/** Parses JSON as people write it: with comments and trailing commas. */
export function parseJson(text: string): ParsedJson {
  try {
    const parsed = parseStrictly(text) ?? parseLeniently(text);
    return "value" in parsed && isTooDeep(parsed.value) ? TOO_DEEP : parsed;
  } catch (error) {
    // The lenient parser's stack overflows some way past the limit.
    if (!(error instanceof RangeError)) throw error;
    return TOO_DEEP;
  }
}

function isTooDeep(value: unknown, depth = 1): boolean {
  if (typeof value !== "object" || value === null) return false;
  return depth > LIMITS.nesting.most || Object.values(value).some((part) => isTooDeep(part, depth + 1));
}

function parseStrictly(text: string): ParsedJson | undefined {
  try {
    return { value: JSON.parse(text) as unknown };
  } catch {
    return undefined;
  }
}

/** The lenient parser is several times slower than the strict one, but locates an error. */
function parseLeniently(text: string): ParsedJson {
  const errors: ParseError[] = [];
  const value: unknown = jsonc().parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const [first] = errors;
  if (!first) return { value: value === undefined ? {} : value };
  const lines = text.slice(0, first.offset).split(/\r\n?|\n/);
  const words = jsonc()
    .printParseErrorCode(first.error)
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
  const items: unknown[] = Array.isArray(value) ? value : [value];
  return items.filter((item) => typeof item === "string");
}

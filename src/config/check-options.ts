import { InputError } from "../base/input-error.js";
import { nearest } from "../base/nearest.js";

type Expectation = [description: string, holds: (value: unknown) => boolean];

const isText = (value: unknown): boolean => typeof value === "string";

const TEXT: Expectation = ["a string", isText];
const FLAG: Expectation = ["true or false", (value) => typeof value === "boolean"];
const TEXTS: Expectation = ["an array of strings", (value) => Array.isArray(value) && value.every(isText)];

const OPTIONS = new Map<string, Expectation>(
  Object.entries({
    paths: TEXTS,
    cwd: TEXT,
    config: TEXT,
    container: TEXT,
    entries: TEXTS,
    baseline: ["a string or false", (value) => value === false || isText(value)],
    staged: FLAG,
    since: TEXT,
    allowEmpty: FLAG,
    tests: FLAG,
    cache: FLAG,
  } satisfies Record<string, Expectation>),
);

/** For callers of the API whom no compiler checks. It does without valibot, which a cached run never loads. */
export function validateOptions(options: unknown): void {
  if (typeof options !== "object" || options === null || Array.isArray(options))
    throw new InputError('the options must be an object, such as { paths: ["src"] }');
  for (const [key, value] of Object.entries(options)) {
    const expectation = OPTIONS.get(key);
    if (!expectation) {
      const meant = nearest(key, OPTIONS.keys());
      throw new InputError(`unknown option \`${key}\`${meant ? `. Did you mean \`${meant}\`?` : ""}`);
    }
    const [description, holds] = expectation;
    if (value !== undefined && !holds(value)) throw new InputError(`the option \`${key}\` must be ${description}`);
  }
}

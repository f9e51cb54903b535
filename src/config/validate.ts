import * as v from "valibot";
import { InputError } from "../base/input-error.js";
import { nearest } from "../base/nearest.js";
import type { Config, ConfigSchema } from "./schema.js";

/** The members through which one schema holds others. */
interface Nested {
  wrapped?: Nested;
  item?: Nested;
  value?: Nested;
  entries?: Record<string, Nested>;
  options?: unknown[];
}

const TYPES: Record<string, string> = {
  strict_object: "an object",
  record: "an object",
  array: "a list",
  non_empty: "a text that is not empty",
  integer: "a whole number",
};

/** `origin` names where the value came from, for the message. */
export function validateConfig(value: unknown, origin: string, schema: ConfigSchema): Config {
  const result = v.safeParse(schema, value);
  const fault =
    misplacedList(schema as Nested, value, []) ?? (result.issues && describe(result.issues, schema as Nested));
  if (fault) throw new InputError(`${origin}: ${fault}`);
  return result.output as Config;
}

function describe(issues: v.GenericIssue[], schema: Nested): string {
  const isUnknownKey = ({ type, expected }: v.GenericIssue): boolean =>
    type === "strict_object" && expected === "never";
  // A misspelt key is also a missing one, and the misspelling is the cause.
  const issue = issues.find(isUnknownKey) ?? issues[0]!;
  const keys = issue.path?.map(({ key }) => String(key)) ?? [];
  if (isUnknownKey(issue)) {
    const known = Object.keys(schemaAt(schema, keys.slice(0, -1))?.entries ?? {});
    const meant = nearest(keys.at(-1) ?? "", known);
    return `unknown key ${named(keys)}. ${meant ? `Did you mean "${meant}"?` : `The keys here are ${known.join(", ")}.`}`;
  }
  if (issue.input === undefined && keys.length > 0) return `${named(keys)} is missing`;
  const choices = issue.type === "picklist" ? (schemaAt(schema, keys)?.options?.map(String) ?? []) : [];
  const meant = typeof issue.input === "string" && nearest(issue.input, choices);
  const received = JSON.stringify(issue.input);
  return `${named(keys)} must be ${TYPES[issue.type] ?? issue.expected}, not ${received}${meant ? `. Did you mean "${meant}"?` : ""}`;
}

/** valibot takes a list for an object, so `"rules": []` would pass. */
function misplacedList(schema: Nested | undefined, value: unknown, keys: string[]): string | undefined {
  if (!schema || typeof value !== "object" || value === null) return undefined;
  if ((schema.entries ?? schema.value) && Array.isArray(value)) return `${named(keys)} must be an object, not an array`;
  return Object.entries(value)
    .map(([key, inner]) => misplacedList(schemaAt(schema, [key]), inner, [...keys, key]))
    .find(Boolean);
}

function schemaAt(root: Nested, keys: string[]): Nested | undefined {
  return keys.reduce<Nested | undefined>((schema, key) => {
    const own = schema?.entries && Object.hasOwn(schema.entries, key) ? schema.entries[key] : undefined;
    const inner = own ?? schema?.item ?? schema?.value;
    return inner?.wrapped ?? inner;
  }, root);
}

function named(keys: string[]): string {
  return keys.length > 0 ? `"${keys.join(".")}"` : "the config";
}

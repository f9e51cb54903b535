import * as v from "valibot";
import { InputError } from "./input-error.js";
import { configSchema, type Config, type ConfigSection } from "./schema.js";

/** `origin` names where the value came from, for the message. */
export function validateConfig(value: unknown, origin: string, sections: readonly ConfigSection[]): Config {
  if (Array.isArray(value)) throw new InputError(`${origin}: the config must be an object, not an array`);
  const result = v.safeParse(configSchema(sections), value);
  if (result.success) return result.output;
  const [issue] = result.issues;
  const key = v.getDotPath(issue);
  if (issue.type === "strict_object" && issue.expected === "never")
    throw new InputError(`${origin}: unknown key "${key}"`);
  throw new InputError(
    `${origin}: ${key ? `"${key}"` : "the config"} must be ${issue.expected}, not ${issue.received}`,
  );
}

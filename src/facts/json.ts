import { LIMITS } from "../base/limits.js";
import { FILE_START as at, position } from "../base/site.js";
import { parseJson } from "../workspace/json.js";
import { wrapAsCommonJs } from "./common-js.js";
import { convertStatements } from "./convert-statement.js";
import { Converter } from "./converter.js";
import { emptyFacts, type FileFacts } from "./file-facts.js";
import type { Expression } from "./syntax.js";

/** A JSON file is read as the CommonJS file that exports its value. As for tsc, it may have comments and trailing commas. */
export function jsonFacts(content: string): FileFacts {
  const isTooLarge = content.length > LIMITS.jsonSize.most;
  const parsed = isTooLarge ? undefined : parseJson(content);
  if (parsed && "error" in parsed) {
    const { error, isOverLimit } = parsed;
    const message = isOverLimit ? `it is ${error}` : error;
    return { ...emptyFacts(), syntaxError: { message, at: position(...parsed.at), isOverLimit } };
  }
  const value: Expression = isTooLarge ? { kind: "opaque", names: {}, limit: "jsonSize", at } : valueIn(content);
  const target: Expression = { kind: "member", object: { kind: "name", name: "module", at }, key: "exports", at };
  const facts: FileFacts = {
    ...emptyFacts(),
    statements: [{ kind: "evaluate", value: { kind: "assign", target, value, at } }],
  };
  wrapAsCommonJs(facts);
  return facts;
}

function valueIn(content: string): Expression {
  const text = new Converter("json.js", `[${content}\n]`, position(1, 0));
  // This enforces the limit on nesting.
  text.scan();
  const [list] = convertStatements(text.source.statements, text);
  const value = list?.kind === "evaluate" && list.value.kind === "array" ? list.value.items[0] : undefined;
  return value ?? { kind: "object", properties: [], at };
}

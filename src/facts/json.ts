import { LIMITS } from "../base/limits.js";
import { FILE_START as at, position } from "../base/site.js";
import { wrapAsCommonJs } from "./common-js.js";
import { convertStatements } from "./convert-statement.js";
import { Converter } from "./converter.js";
import { emptyFacts, type FileFacts } from "./file-facts.js";
import type { Expression, Statement } from "./syntax.js";

const HEAD = "module.exports = ";

/** A JSON file is read as the CommonJS file that exports its value. */
export function jsonFacts(content: string): FileFacts {
  const facts = emptyFacts();
  if (content.length > LIMITS.jsonSize.most)
    facts.statements.push(exportOf({ kind: "opaque", names: {}, limit: "jsonSize", at }));
  else {
    try {
      JSON.parse(content);
    } catch {
      // The engine's own message differs between versions of Node.
      return { ...facts, syntaxError: { message: "it is not valid JSON", at } };
    }
    const text = new Converter("json.js", HEAD + content, position(1, 1 - HEAD.length));
    // This enforces the limit on nesting.
    text.scan();
    const [statement] = convertStatements(text.source.statements, text);
    if (statement?.kind === "evaluate" && statement.value.kind === "assign")
      facts.statements.push(exportOf(statement.value.value));
  }
  wrapAsCommonJs(facts);
  return facts;
}

function exportOf(value: Expression): Statement {
  const target: Expression = { kind: "member", object: { kind: "name", name: "module", at }, key: "exports", at };
  return { kind: "evaluate", value: { kind: "assign", target, value, at } };
}

import type { ts as TypeScript } from "ts-morph";
import { columnOf, lineOf, position } from "../base/site.js";
import { ParsedText } from "./compiler.js";
import { convertStatements } from "./convert-statement.js";
import type { DeferredBody, FunctionSyntax, Statement } from "./syntax.js";

const converted = new WeakMap<DeferredBody, Statement[]>();

/** The statements of a function in `fileName`, whose extension says whether `<` starts JSX. */
export function statementsOf({ body, async }: FunctionSyntax, fileName: string): Statement[] {
  if (body.kind !== "deferred") return [{ kind: "return", value: body }];
  if (body.text === "") return [];
  let statements = converted.get(body);
  if (!statements) {
    const head = async ? "async function _()" : "function _()";
    const text = new ParsedText(fileName, head + body.text, position(lineOf(body.at), columnOf(body.at) - head.length));
    const wrapper = text.source.statements[0] as TypeScript.FunctionDeclaration;
    statements = convertStatements(wrapper.body?.statements ?? [], text);
    converted.set(body, statements);
  }
  return statements;
}

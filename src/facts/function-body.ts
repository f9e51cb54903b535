import type { ts as TypeScript } from "ts-morph";
import { columnOf, lineOf, position } from "../base/site.js";
import { convertStatements } from "./convert-statement.js";
import { Converter } from "./converter.js";
import type { BodyParts, DeferredBody, FunctionSyntax, Statement } from "./syntax.js";

const converted = new WeakMap<DeferredBody, Statement[]>();

/** The one way to a body's content. The cache notes each read, and skips the analysis after an edit to what was not read. */
export function readBody<Part extends keyof BodyParts>({ parts }: DeferredBody, part: Part): BodyParts[Part] {
  return typeof parts === "function" ? (parts(part) as BodyParts[Part]) : parts[part];
}

/** The statements of a function in `fileName`, whose extension says whether `<` starts JSX. */
export function statementsOf({ body, async, generator }: FunctionSyntax, fileName: string): Statement[] {
  if (body.kind !== "deferred") return [{ kind: "return", value: body }];
  const known = converted.get(body);
  if (known) return known;
  // A compiled async function has `yield` for `await`.
  const statements = parseBody(
    body,
    `${async ? "async " : ""}function${(async ?? generator) ? "*" : ""} _()`,
    fileName,
  );
  converted.set(body, statements);
  return statements;
}

/** Tells without parsing the body. */
export function isEmptyFunction({ body }: FunctionSyntax): boolean {
  return body.kind === "deferred" && readBody(body, "text") === "";
}

/** Whether a `return` or a `throw` stands among some statements, or within them. */
export function mayLeave(statements: Statement[]): boolean {
  return statements.some((each) => {
    if (each.kind === "if") return mayLeave(each.whenTrue) || mayLeave(each.whenFalse);
    if (each.kind === "switch") return each.clauses.some(({ body }) => mayLeave(body));
    return "body" in each ? mayLeave(each.body) : each.kind === "return" || each.kind === "throw";
  });
}

function parseBody(body: DeferredBody, head: string, fileName: string): Statement[] {
  const source = readBody(body, "text");
  if (source === "") return [];
  const text = new Converter(fileName, head + source, position(lineOf(body.at), columnOf(body.at) - head.length));
  const wrapper = text.source.statements[0] as TypeScript.FunctionDeclaration;
  return convertStatements(wrapper.body?.statements ?? [], text);
}

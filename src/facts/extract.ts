import type { ts as TypeScript } from "ts-morph";
import { FILE_START } from "../base/site.js";
import { ParsedText } from "./compiler.js";
import { convertStatement } from "./convert-statement.js";
import { declarationsOf, exportsOf } from "./declarations.js";
import { emptyFacts, type FileFacts } from "./file-facts.js";
import { importOf } from "./imports.js";
import { DEEPEST_NESTING, recordNameUses } from "./name-uses.js";
import { suppressionsIn } from "./suppressions.js";

/** A syntax tree takes kilobytes for each of these, so a file of dense data is refused before it is parsed. */
const MOST_SEPARATORS = 200_000;

/** Reads one file's text. Only the extension of `fileName` bears on the result. */
export function extractFacts(fileName: string, content: string): FileFacts {
  if (content.length > MOST_SEPARATORS && separatorsIn(content) > MOST_SEPARATORS)
    return overLimit(`it is over the limit of ${MOST_SEPARATORS} commas, operators and brackets`);
  try {
    return extract(fileName, content);
  } catch (error) {
    // Either our own limit, or the parser's stack some way past it.
    if (!(error instanceof RangeError)) throw error;
    return overLimit(`it is nested too deeply, and the limit is ${DEEPEST_NESTING} levels`);
  }
}

function separatorsIn(content: string): number {
  let count = 0;
  for (const separator of ",;([{+|")
    for (let at = content.indexOf(separator); at >= 0; at = content.indexOf(separator, at + 1)) count++;
  return count;
}

function overLimit(message: string): FileFacts {
  return { ...emptyFacts(), syntaxError: { message, at: FILE_START, isOverLimit: true } };
}

function extract(fileName: string, content: string): FileFacts {
  const text = new ParsedText(fileName, content);
  const facts = emptyFacts();
  const syntaxError = text.firstSyntaxError();
  if (syntaxError) return { ...facts, syntaxError };
  for (const node of text.source.statements) addStatement(facts, node, text);
  recordNameUses(facts, text);
  const suppressions = suppressionsIn(text);
  if (suppressions.length > 0) facts.suppressions = suppressions;
  return facts;
}

function addStatement(facts: FileFacts, node: TypeScript.Statement, text: ParsedText): void {
  const imported = importOf(node, text);
  if (imported) {
    if (facts.statements.length > 0) imported.below = facts.statements.length;
    facts.imports.push(imported);
    return;
  }
  const declared = declarationsOf(node, text);
  facts.declarations.push(...declared);
  facts.exports.push(...exportsOf(node, declared));
  if (!text.source.isDeclarationFile) facts.statements.push(...convertStatement(node, text));
}

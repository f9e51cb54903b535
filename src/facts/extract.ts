import type { ts as TypeScript } from "ts-morph";
import { describeLimit, LIMITS, type LimitName } from "../base/limits.js";
import { FILE_START } from "../base/site.js";
import { convertStatement } from "./convert-statement.js";
import { Converter } from "./converter.js";
import { declarationsOf, exportsOf } from "./declarations.js";
import { emptyFacts, type FileFacts } from "./file-facts.js";
import { recordImportUses } from "./import-uses.js";
import { importOf } from "./imports.js";
import { suppressionsIn } from "./suppressions.js";

/** Reads one file's text. Only the extension of `fileName` bears on the result. */
export function extractFacts(fileName: string, content: string): FileFacts {
  // A syntax tree takes kilobytes for each separator, so a file of dense data is refused before it is parsed.
  const { most } = LIMITS.separators;
  if (content.length > most && separatorsIn(content) > most) return overLimit("separators");
  try {
    return extract(fileName, content);
  } catch (error) {
    // Either `scanNames` met the limit, or the parser's stack overflowed some way past it.
    if (!(error instanceof RangeError)) throw error;
    return overLimit("nesting");
  }
}

function separatorsIn(content: string): number {
  let count = 0;
  for (const separator of ",;([{+|")
    for (let at = content.indexOf(separator); at >= 0; at = content.indexOf(separator, at + 1)) count++;
  return count;
}

function overLimit(limit: LimitName): FileFacts {
  const message = `it is over ${describeLimit(limit)}`;
  return { ...emptyFacts(), syntaxError: { message, at: FILE_START, isOverLimit: true } };
}

function extract(fileName: string, content: string): FileFacts {
  const text = new Converter(fileName, content);
  const facts = emptyFacts();
  const syntaxError = text.firstSyntaxError();
  if (syntaxError) return { ...facts, syntaxError };
  const scan = text.scan();
  for (const node of text.source.statements) addStatement(facts, node, text);
  recordImportUses(facts.imports, scan, text);
  facts.lateImports = scan.lateImports.map(({ specifier, call }) => ({ specifier, at: text.at(call) }));
  const suppressions = suppressionsIn(text);
  if (suppressions.length > 0) facts.suppressions = suppressions;
  return facts;
}

function addStatement(facts: FileFacts, node: TypeScript.Statement, text: Converter): void {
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

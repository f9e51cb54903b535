import { extname } from "node:path";
import type { ts as TypeScript } from "ts-morph";
import { isInstalled } from "../base/installed-paths.js";
import { describeLimit, LIMITS, type LimitName } from "../base/limits.js";
import { FILE_START } from "../base/site.js";
import { isJavaScript, isJson } from "../workspace/fs/file-system.js";
import { linkAliases } from "./aliases.js";
import { isCommonJs, wrapAsCommonJs } from "./common-js.js";
import { importCompilerHelpers, isDebugMetadata } from "./compiler-helpers.js";
import { convertStatement } from "./convert-statement.js";
import { Converter } from "./converter.js";
import { declarationsOf, exportsOf } from "./declarations.js";
import { emptyFacts, type FileFacts } from "./file-facts.js";
import { recordImportUses } from "./import-uses.js";
import { importOf } from "./imports.js";
import { jsonFacts } from "./json.js";
import { withoutBrokenBodies } from "./recover.js";
import { suppressionsIn } from "./suppressions.js";

/** Reads one file's text. Of `fileName`, only the extension bears on the result, and whether it is installed. */
export function extractFacts(fileName: string, content: string): FileFacts {
  if (holdsJavaScript(fileName) && isCompiled(fileName, content)) return { ...emptyFacts(), isCompiled: true };
  // A syntax tree takes kilobytes for each separator, so a file of dense data is refused before it is parsed.
  const { most } = LIMITS.separators;
  if (!isJson(fileName) && content.length > most && separatorsIn(content) > most) return overLimit("separators");
  try {
    return isJson(fileName) ? jsonFacts(content) : extract(fileName, content);
  } catch (error) {
    // Either `scanNames` met the limit, or the parser's stack overflowed some way past it.
    if (!(error instanceof RangeError)) throw error;
    return overLimit("nesting");
  }
}

/** A package's `bin` often has no extension. */
function holdsJavaScript(fileName: string): boolean {
  return isJavaScript(fileName) || extname(fileName) === "";
}

/** Whether JavaScript is minified, or ends with a link to its source map. Of a package, there is no source to read instead. */
function isCompiled(fileName: string, content: string): boolean {
  const lastLine = content.trimEnd().lastIndexOf("\n") + 1;
  if (content.startsWith("//# sourceMappingURL=", lastLine) && !isInstalled(fileName)) return true;
  const { most } = isInstalled(fileName) ? LIMITS.packageLineLength : LIMITS.lineLength;
  return content.length > most * (content.split("\n").length + 1);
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
  const parsed = new Converter(fileName, content);
  const error = parsed.firstSyntaxError();
  if (!error) return factsOf(parsed);
  const recovered = withoutBrokenBodies(parsed);
  if (!recovered) return { ...emptyFacts(), syntaxError: { message: error.message, at: error.at } };
  return { ...factsOf(recovered.text), bodyErrors: recovered.errors.map(({ message, at }) => ({ message, at })) };
}

function factsOf(text: Converter): FileFacts {
  const facts = emptyFacts();
  const scan = text.scan();
  for (const node of text.source.statements) if (!isDebugMetadata(node)) addStatement(facts, node, text);
  recordImportUses(facts.imports, scan, text);
  linkAliases(facts, text);
  const { fileName } = text.source;
  if (holdsJavaScript(fileName)) {
    // A compiler drops no import from JavaScript.
    for (const name of facts.imports.flatMap(({ names }) => names)) name.use = "value";
    if (isCommonJs(fileName, facts, scan.names)) wrapAsCommonJs(facts);
    if (isInstalled(fileName)) importCompilerHelpers(facts);
  }
  facts.lateImports = scan.lateImports.map(({ specifier, call }) => ({ specifier, at: text.at(call) }));
  if (scan.computedImports.length > 0)
    facts.computedImports = scan.computedImports.map(({ start, call }) => ({ start, at: text.at(call) }));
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

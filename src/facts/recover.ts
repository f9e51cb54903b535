/**
 * A syntax error within a function's body says nothing of the wiring around it. The parser's own recovery cannot be
 * trusted, since one open brace swallows the members below. So the body is blanked out, and the file is parsed again.
 */
import type { ts as TypeScript } from "ts-morph";
import { LIMITS } from "../base/limits.js";
import { ParsedText, ts, type SyntaxFault } from "./compiler.js";
import { Converter } from "./converter.js";
import { scanNames } from "./scan-names.js";
import type { RecordedNames } from "./syntax.js";

/** From the opening brace to just past the closing one. */
type Span = [start: number, end: number];

/** The text without the bodies that hold its syntax errors. Nothing, if an error lies elsewhere. */
export function withoutBrokenBodies(broken: Converter): { text: Converter; errors: SyntaxFault[] } | undefined {
  const { fileName } = broken.source;
  const [errors, names] = [[] as SyntaxFault[], new Map<number, RecordedNames>()];
  let text = broken;
  for (let error = text.firstSyntaxError(); error; error = text.firstSyntaxError()) {
    const body = brokenBody(text, error.offset);
    if (!body || errors.length === LIMITS.unparsedBodies.most) return undefined;
    const [[start, end], content] = [body.span, text.source.text];
    errors.push(error);
    // The names in the body still decide which imports a compiler keeps.
    names.set(start, scanNames(body.alone.source).names);
    const blank = content.slice(start + 1, end - 1).replace(/./g, " ");
    text = new Converter(fileName, content.slice(0, start + 1) + blank + content.slice(end - 1));
  }
  text.unparsedBodies = names;
  return { text, errors };
}

/** The last body that begins before the error and does not parse by itself. */
function brokenBody(text: ParsedText, offset: number): { span: Span; alone: ParsedText } | undefined {
  const { fileName, text: content } = text.source;
  for (const [owner, body] of outermostBodies(text.source).reverse()) {
    const start = text.startOf(body);
    if (start >= offset || content[start] !== "{") continue;
    const end = endByIndentation(text, owner, start) ?? body.end;
    if (content[end - 1] !== "}") continue;
    const alone = new ParsedText(fileName, `async function* _()${content.slice(start, end)}`);
    if (alone.firstSyntaxError()) return { span: [start, end], alone };
  }
  return undefined;
}

/** The bodies that are not within another, each with its function. */
function outermostBodies(source: TypeScript.SourceFile): [TypeScript.Node, TypeScript.Block][] {
  const found: [TypeScript.Node, TypeScript.Block][] = [];
  const visit = (node: TypeScript.Node): void => {
    const { body } = node as { body?: TypeScript.Node };
    if (ts.isFunctionLike(node) && body && ts.isBlock(body)) found.push([node, body]);
    else ts.forEachChild(node, visit);
  };
  visit(source);
  return found;
}

/** Where a body that spans lines ends: at the next line that is no deeper than its head, if that begins with `}`. */
function endByIndentation(text: ParsedText, owner: TypeScript.Node, start: number): number | undefined {
  const content = text.source.text;
  const head = content.lastIndexOf("\n", text.startOf(owner)) + 1;
  const depth = content.slice(head, start + 1).search(/\S/);
  const lineEnd = content.indexOf("\n", start);
  if (lineEnd < 0 || /\}[\s,;)]*$/.test(content.slice(start, lineEnd))) return undefined;
  const outdented = new RegExp(String.raw`\n[ \t]{0,${depth}}(?!//)\S`, "g");
  outdented.lastIndex = lineEnd;
  const line = outdented.exec(content)?.[0];
  return line?.endsWith("}") && line.length === depth + 2 ? outdented.lastIndex : undefined;
}

import type { ts as TypeScript } from "ts-morph";
import { ParsedText, ts } from "../facts/compiler.js";
import type { SourceFile } from "../interpreter/files/source-file.js";
import { siteIn, type Site } from "../base/site.js";

/** A file that may be edited: its text, its syntax tree, and the style that new text must follow. */
export class Document {
  readonly tree: TypeScript.SourceFile;
  readonly imports: TypeScript.ImportDeclaration[];
  readonly #parsed: ParsedText;

  constructor(
    readonly file: SourceFile,
    readonly text: string,
  ) {
    this.#parsed = new ParsedText(file.path, text);
    this.tree = this.#parsed.source;
    this.imports = this.tree.statements.filter(ts.isImportDeclaration);
  }

  get newline(): string {
    return /\r\n|\r|\n/.exec(this.text)?.[0] ?? "\n";
  }

  get semicolon(): string {
    return this.imports[0] && !this.textOf(this.imports[0]).endsWith(";") ? "" : ";";
  }

  quoted(value: string): string {
    const quote = this.imports[0] ? this.textOf(this.imports[0].moduleSpecifier).charAt(0) : '"';
    return quote + JSON.stringify(value).slice(1, -1).replaceAll("'", "\\'") + quote;
  }

  startOf(node: TypeScript.Node): number {
    return this.#parsed.startOf(node);
  }

  textOf(node: TypeScript.Node): string {
    return this.#parsed.textOf(node);
  }

  siteAt(start: number, end = start): Required<Site> {
    return siteIn(this.file.path, this.#parsed.rangeOf(start, end));
  }

  /** The nodes that hold an offset, innermost first. */
  nodesAt(offset: number): TypeScript.Node[] {
    const nodes: TypeScript.Node[] = [];
    const holds = (node: TypeScript.Node): TypeScript.Node | undefined =>
      offset < node.end && this.startOf(node) <= offset ? node : undefined;
    for (let node: TypeScript.Node | undefined = this.tree; node; node = ts.forEachChild(node, holds)) nodes.push(node);
    return nodes.reverse();
  }

  /** The line break and indentation before a node, if it begins a line. */
  breakBefore(node: TypeScript.Node): string | undefined {
    return /(?:\r\n|\r|\n)[ \t]*$/.exec(this.text.slice(node.pos, this.startOf(node)))?.[0];
  }

  /** The end of the line, if nothing but a comma and comments stands between it and the offset. Otherwise the offset. */
  pastComments(offset: number): number {
    const rest = /,?[ \t]*(?:\/\*(?:(?!\*\/).)*\*\/[ \t]*)*(?:\/\/.*)?$/my;
    rest.lastIndex = offset;
    return rest.test(this.text) ? rest.lastIndex : offset;
  }

  /** Whether nothing but a comma and comments follows the offset on its line. */
  endsLine(offset: number): boolean {
    return /^[\r\n]?$/.test(this.text.charAt(this.pastComments(offset)));
  }

  /** Every identifier with this text, outside import statements. */
  mentionsOf(name: string): TypeScript.Identifier[] {
    return this.tree.statements
      .flatMap((each) => (ts.isImportDeclaration(each) ? [] : nodesIn(each).filter(ts.isIdentifier)))
      .filter(({ text }) => text === name);
  }

  /** Whether a name is imported or declared at the top level. */
  binds(name: string): boolean {
    const { imported, values, types } = this.file;
    return imported.has(name) || values.has(name) || types.has(name);
  }
}

/** A node and its descendants, without the subtrees for which `skips` holds. */
export function nodesIn(root: TypeScript.Node, skips?: (node: TypeScript.Node) => boolean): TypeScript.Node[] {
  const nodes = [root];
  for (const node of nodes) ts.forEachChild(node, (child) => void (skips?.(child) || nodes.push(child)));
  return nodes;
}

import type { SourceFile as ParsedFile, ts as TypeScript } from "ts-morph";
import { parseForEditing, ts } from "../facts/compiler.js";
import type { SourceFile } from "../interpreter/files/source-file.js";
import { position, siteIn, type Site } from "../base/site.js";

/** A file that may be edited: its text, its syntax tree, and the style that new text must follow. */
export class Document {
  readonly source: ParsedFile;
  readonly tree: TypeScript.SourceFile;
  readonly imports: TypeScript.ImportDeclaration[];

  constructor(
    readonly file: SourceFile,
    readonly text: string,
  ) {
    this.source = parseForEditing(file.path, text);
    this.tree = this.source.compilerNode;
    this.imports = this.source.getImportDeclarations().map(({ compilerNode }) => compilerNode);
  }

  get newline(): string {
    return /\r\n|\r|\n/.exec(this.text)?.[0] ?? "\n";
  }

  get semicolon(): string {
    return this.imports[0] && !this.imports[0].getText().endsWith(";") ? "" : ";";
  }

  quoted(value: string): string {
    const quote = this.imports[0] ? this.imports[0].moduleSpecifier.getText().charAt(0) : '"';
    return quote + JSON.stringify(value).slice(1, -1).replaceAll("'", "\\'") + quote;
  }

  siteAt(start: number, end = start): Required<Site> {
    const from = this.tree.getLineAndCharacterOfPosition(start);
    const to = this.tree.getLineAndCharacterOfPosition(Math.max(start, end));
    return siteIn(this.file.path, position(from.line + 1, from.character + 1, to.line + 1, to.character + 1));
  }

  /** The nodes that hold an offset, innermost first. */
  nodesAt(offset: number): TypeScript.Node[] {
    const innermost = this.source.getDescendantAtPos(offset) ?? this.source;
    return [innermost, ...innermost.getAncestors()]
      .map(({ compilerNode }) => compilerNode)
      .filter((node) => node === this.tree || (node.getStart() <= offset && !isPunctuation(node)));
  }

  /** The innermost node of a kind that holds an offset. */
  enclosing<T extends TypeScript.Node>(offset: number, isOfKind: (node: TypeScript.Node) => node is T): T | undefined {
    return this.nodesAt(offset).find(isOfKind);
  }

  /** The line break and indentation before a node, if it begins a line. */
  breakBefore(node: TypeScript.Node): string | undefined {
    return /(?:\r\n|\r|\n)[ \t]*$/.exec(this.text.slice(node.pos, node.getStart()))?.[0];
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
    return this.source
      .getDescendantsOfKind(ts.SyntaxKind.Identifier)
      .map(({ compilerNode }) => compilerNode)
      .filter((node) => node.text === name && !ts.findAncestor(node, ts.isImportDeclaration));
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

function isPunctuation({ kind }: TypeScript.Node): boolean {
  return kind >= ts.SyntaxKind.FirstPunctuation && kind <= ts.SyntaxKind.LastPunctuation;
}

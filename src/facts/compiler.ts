import { posix } from "node:path";
import type { SourceFile, ts as TypeScript } from "ts-morph";
import { lazyLibrary } from "../base/lazy-library.js";
import { columnOf, FILE_START, lineOf, position, type Position } from "../base/site.js";

/** ts-morph's compiler. Loading it takes longer than a cached check does, so it is unset until a text is parsed. */
export let ts: typeof TypeScript;

/**
 * The compiler gives out syntax errors only through a program. A program with no files of its own serves every text.
 */
let emptyProgram: TypeScript.Program;

const loadTsMorph = lazyLibrary<typeof import("ts-morph")>("ts-morph");

function loadCompiler(): void {
  const tsMorph = loadTsMorph();
  // The exports are getters, which are slow to call for every node.
  ts = { ...tsMorph.ts };
  const compilerOptions = { experimentalDecorators: true };
  const project = new tsMorph.Project({ compilerOptions, useInMemoryFileSystem: true, skipLoadingLibFiles: true });
  emptyProgram = project.getProgram().compilerObject;
}

/** Parses a file into ts-morph's own nodes, which know their parents. They cost more, and serve the few files that are edited. */
export function parseForEditing(fileName: string, text: string): SourceFile {
  if (!emptyProgram) loadCompiler();
  const project = new (loadTsMorph().Project)({ useInMemoryFileSystem: true, skipLoadingLibFiles: true });
  return project.createSourceFile(`file${posix.extname(fileName)}`, text);
}

const NEARBY_LINES = 12;

export interface SyntaxFault {
  message: string;
  at: Position;
  offset: number;
}

/** A syntax tree, and the places of its nodes. The nodes have no `parent`. */
export class ParsedText {
  readonly source: TypeScript.SourceFile;
  readonly #lineStarts: readonly number[];
  /** The line of the last place that was asked for, counted from 0. */
  #line = 0;

  /** Parses `text`, which begins at `origin` in the user's file. */
  constructor(
    fileName: string,
    text: string,
    private readonly origin = FILE_START,
  ) {
    if (!emptyProgram) loadCompiler();
    const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
    this.source = ts.createSourceFile(fileName, text, options);
    this.#lineStarts = this.source.getLineStarts();
  }

  firstSyntaxError(): SyntaxFault | undefined {
    const [first] = emptyProgram.getSyntacticDiagnostics(this.source);
    if (!first) return undefined;
    const { messageText, start, length } = first;
    const message = ts.flattenDiagnosticMessageText(messageText, " ");
    return { message, at: this.rangeOf(start, start + length), offset: start };
  }

  /** Where the node stands in the user's file. With `end`, only its head is meant, up to that offset. */
  at(node: TypeScript.Node, end = node.end): Position {
    return this.rangeOf(this.startOf(node), end);
  }

  rangeOf(start: number, end: number): Position {
    const last = Math.max(start, end);
    const line = this.#lineAt(start);
    const endLine = this.#lineAt(last);
    const firstLine = lineOf(this.origin);
    return position(firstLine + line, this.#columnOf(start, line), firstLine + endLine, this.#columnOf(last, endLine));
  }

  positionOf(offset: number): Position {
    return this.rangeOf(offset, offset);
  }

  startOf(node: TypeScript.Node): number {
    return node.getStart(this.source);
  }

  textOf(node: TypeScript.Node): string {
    return node.getText(this.source);
  }

  /** Gives the line of an offset. Most are within a few lines of the one before, which spares the search. */
  #lineAt(offset: number): number {
    const starts = this.#lineStarts;
    for (let line = this.#line, steps = 0; steps < NEARBY_LINES; steps++) {
      if (offset < starts[line]!) line--;
      else if (line + 1 < starts.length && offset >= starts[line + 1]!) line++;
      else return (this.#line = line);
    }
    return (this.#line = this.source.getLineAndCharacterOfPosition(offset).line);
  }

  #columnOf(offset: number, line: number): number {
    return offset - this.#lineStarts[line]! + (line === 0 ? columnOf(this.origin) : 1);
  }
}

export function hasModifier(node: TypeScript.Node, kind: TypeScript.SyntaxKind): boolean {
  const { modifiers } = node as TypeScript.HasModifiers;
  if (modifiers) for (const modifier of modifiers) if (modifier.kind === kind) return true;
  return false;
}

export function isDecorated(node: TypeScript.Node): boolean {
  return hasModifier(node, ts.SyntaxKind.Decorator);
}

export function decoratorsOf(node: TypeScript.Node): TypeScript.Decorator[] {
  const modifiers: readonly TypeScript.ModifierLike[] | undefined = (node as TypeScript.HasDecorators).modifiers;
  return modifiers?.filter(ts.isDecorator) ?? [];
}

export function isVar(list: TypeScript.VariableDeclarationList): boolean {
  return (list.flags & ts.NodeFlags.BlockScoped) === 0;
}

export type AliasDeclaration = TypeScript.ImportEqualsDeclaration & { moduleReference: TypeScript.EntityName };

/** `import X = ns.X`, as against `import x = require("x")`. */
export function isAlias(node: TypeScript.Node): node is AliasDeclaration {
  return ts.isImportEqualsDeclaration(node) && !ts.isExternalModuleReference(node.moduleReference);
}

/** The form and specifier of `import("x")` or `require("x")`. */
export function lateImportOf(
  node: TypeScript.CallExpression,
): { kind: "import" | "require"; specifier: string } | undefined {
  const argument = node.arguments[0];
  const isImport = node.expression.kind === ts.SyntaxKind.ImportKeyword;
  if (!argument || !loadsFile(node)) return undefined;
  const specifier = ts.isStringLiteralLike(argument) ? argument.text : pathFromOwnFolder(argument);
  return specifier === undefined ? undefined : { kind: isImport ? "import" : "require", specifier };
}

/** Whether a call is `import(…)` or `require(…)`. */
export function loadsFile({ expression, arguments: args }: TypeScript.CallExpression): boolean {
  return args.length > 0 && (expression.kind === ts.SyntaxKind.ImportKeyword || isName(expression, "require"));
}

/** The text with which a computed path surely begins. */
export function writtenStartOf(path: TypeScript.Expression): string {
  let first = path;
  while (ts.isBinaryExpression(first) && first.operatorToken.kind === ts.SyntaxKind.PlusToken) first = first.left;
  return ts.isTemplateExpression(first) ? first.head.text : ts.isStringLiteralLike(first) ? first.text : "";
}

/** The relative specifier for `path.join(__dirname, "x")`, `__dirname + "/x"` or a template of that form. */
function pathFromOwnFolder(node: TypeScript.Expression): string | undefined {
  if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken) {
    return isName(node.left, "__dirname") && ts.isStringLiteralLike(node.right) ? `.${node.right.text}` : undefined;
  }
  if (ts.isTemplateExpression(node)) {
    const [span, ...others] = node.templateSpans;
    const isOwn = node.head.text === "" && others.length === 0 && span && isName(span.expression, "__dirname");
    return isOwn ? `.${span.literal.text}` : undefined;
  }
  if (!ts.isCallExpression(node)) return undefined;
  const callee = ts.isPropertyAccessExpression(node.expression) ? node.expression.name : node.expression;
  const [first, ...segments] = node.arguments;
  const isJoined = (isName(callee, "join") || isName(callee, "resolve")) && first && isName(first, "__dirname");
  return isJoined && segments.every(ts.isStringLiteralLike)
    ? `./${posix.join(".", ...segments.map(({ text }) => text))}`
    : undefined;
}

function isName(node: TypeScript.Node, name: string): boolean {
  return ts.isIdentifier(node) && node.text === name;
}

/** Facts leave out what is false, which keeps them small. */
export function flag(condition: unknown): true | undefined {
  return condition ? true : undefined;
}

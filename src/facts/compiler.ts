import { createRequire } from "node:module";
import type { ts as TypeScript } from "ts-morph";
import type { CacheFolder } from "../workspace/cache-folder.js";
import { loadScript, type LoadedScript } from "../workspace/load-script.js";
import { columnOf, FILE_START, lineOf, position, type Position } from "../base/site.js";
import { NODE_CLASSES } from "./nodes.js";

/** What `bin/bundle-parser.js` cuts out of ts-morph's compiler: each `ts.` name that our source uses. */
type Parser = typeof TypeScript & {
  setObjectAllocator(classes: typeof NODE_CLASSES): void;
  getTokenPosOfNode(node: TypeScript.Node, source: TypeScript.SourceFile): number;
  computeLineStarts(text: string): number[];
  computeLineOfPosition(lineStarts: number[], offset: number): number;
};

/** It stays unset until the first text is parsed. */
export let ts: Parser;

let codeCache: CacheFolder | undefined;
let script: LoadedScript | undefined;

/** If the parser is loaded during `action`, its compiled code comes from the cache or goes there. */
export function withCodeCache<Result>(folder: CacheFolder | undefined, action: () => Result): Result {
  codeCache = folder;
  try {
    return action();
  } finally {
    codeCache = undefined;
    script?.saveCode();
  }
}

export function loadParser(): void {
  if (script) return;
  script = loadScript(createRequire(import.meta.url).resolve("#parser"), codeCache);
  // The exports are getters, which are slow to call for every node.
  ts = { ...(script.exports as Parser) };
  ts.setObjectAllocator(NODE_CLASSES);
}

export class ParsedText {
  readonly source: TypeScript.SourceFile;
  #lineStarts?: number[];

  /** Parses `text`, which begins at `origin` in the user's file. */
  constructor(
    fileName: string,
    text: string,
    private readonly origin = FILE_START,
  ) {
    loadParser();
    const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
    this.source = ts.createSourceFile(fileName, text, options);
  }

  /** Where the node's first token stands in the user's file. */
  at(node: TypeScript.Node): Position {
    return this.positionOf(this.startOf(node));
  }

  positionOf(offset: number): Position {
    const starts = (this.#lineStarts ??= ts.computeLineStarts(this.source.text));
    const line = ts.computeLineOfPosition(starts, offset);
    const column = offset - starts[line]! + (line === 0 ? columnOf(this.origin) : 1);
    return position(lineOf(this.origin) + line, column);
  }

  startOf(node: TypeScript.Node): number {
    return ts.getTokenPosOfNode(node, this.source);
  }

  textOf(node: TypeScript.Node): string {
    return this.source.text.slice(this.startOf(node), node.end);
  }
}

export function hasModifier(node: TypeScript.Node, kind: TypeScript.SyntaxKind): boolean {
  return (node as TypeScript.HasModifiers).modifiers?.some((modifier) => modifier.kind === kind) ?? false;
}

export function isDecorated(node: TypeScript.Node): boolean {
  return hasModifier(node, ts.SyntaxKind.Decorator);
}

export function decoratorsOf(node: TypeScript.Node): TypeScript.Decorator[] {
  const modifiers: readonly TypeScript.ModifierLike[] | undefined = (node as TypeScript.HasDecorators).modifiers;
  return modifiers?.filter(ts.isDecorator) ?? [];
}

/** Facts leave out what is false, which keeps them small. */
export function flag(condition: unknown): true | undefined {
  return condition ? true : undefined;
}

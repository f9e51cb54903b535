import { createRequire } from "node:module";
import type { ts as TypeScript } from "ts-morph";
import type { Position } from "./syntax.js";

/** ts-morph's compiler. It is slow to load, so it stays unset until the first `parse`. */
export let ts: typeof TypeScript;

export interface ParsedText {
  source: TypeScript.SourceFile;
  /** Where the node's first token stands in the user's file. */
  at(node: TypeScript.Node): Position;
  positionOf(offset: number): Position;
}

/** Parses `text`, which begins at `origin` in the user's file. */
export function parse(fileName: string, text: string, origin: Position = [1, 1]): ParsedText {
  ts ??= (createRequire(import.meta.url)("ts-morph") as { ts: typeof TypeScript }).ts;
  const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
  const source = ts.createSourceFile(fileName, text, options);
  const positionOf = (offset: number): Position => {
    const { line, character } = source.getLineAndCharacterOfPosition(offset);
    return [origin[0] + line, character + (line === 0 ? origin[1] : 1)];
  };
  return { source, positionOf, at: (node) => positionOf(node.getStart(source)) };
}

export function hasModifier(node: TypeScript.Node, kind: TypeScript.SyntaxKind): boolean {
  return (node as TypeScript.HasModifiers).modifiers?.some((modifier) => modifier.kind === kind) ?? false;
}

export function decoratorsOf(node: TypeScript.Node): TypeScript.Decorator[] {
  const modifiers: readonly TypeScript.ModifierLike[] | undefined = (node as TypeScript.HasDecorators).modifiers;
  return modifiers?.filter(ts.isDecorator) ?? [];
}

/** Facts leave out what is false, which keeps them small. */
export function flag(condition: unknown): true | undefined {
  return condition ? true : undefined;
}

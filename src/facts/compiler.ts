import { createRequire } from "node:module";
import type { ts as TypeScript } from "ts-morph";
import type { CacheFolder } from "../workspace/cache-folder.js";
import { loadScript, type LoadedScript } from "../workspace/load-script.js";
import type { Position } from "./syntax.js";

/** ts-morph's compiler. It is slow to load, so it stays unset until the first `parse`. */
export let ts: typeof TypeScript;

let codeCache: CacheFolder | undefined;
let script: LoadedScript | undefined;

/** If the compiler is loaded during `action`, its compiled code comes from the cache or goes there. */
export function withCodeCache<Result>(folder: CacheFolder | undefined, action: () => Result): Result {
  codeCache = folder;
  try {
    return action();
  } finally {
    codeCache = undefined;
    script?.saveCode();
  }
}

/** Takes the compiler from within ts-morph, whose wrappers and library files we would load for nothing. */
function loadCompiler(): typeof TypeScript {
  const require = createRequire(import.meta.url);
  let file: string;
  try {
    file = createRequire(require.resolve("ts-morph")).resolve("@ts-morph/common/dist/typescript.js");
  } catch {
    // That path is not ts-morph's public interface.
    return (require("ts-morph") as { ts: typeof TypeScript }).ts;
  }
  script = loadScript(file, codeCache);
  // The compiler's exports are getters, which are slow to call for every node.
  return { ...(script.exports as typeof TypeScript) };
}

export interface ParsedText {
  source: TypeScript.SourceFile;
  /** Where the node's first token stands in the user's file. */
  at(node: TypeScript.Node): Position;
  positionOf(offset: number): Position;
}

/** Parses `text`, which begins at `origin` in the user's file. */
export function parse(fileName: string, text: string, origin: Position = [1, 1]): ParsedText {
  ts ??= loadCompiler();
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

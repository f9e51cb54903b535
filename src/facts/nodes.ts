/**
 * The objects of a syntax tree. TypeScript's own come with its language service, which is not loaded.
 * These have no methods and no `parent`: `ParsedText` says where a node is and what its text is.
 */
import type { ts as TypeScript } from "ts-morph";

class Node {
  flags = 0;
  transformFlags = 0;

  constructor(
    public kind: TypeScript.SyntaxKind,
    public pos: number,
    public end: number,
  ) {}
}

/** Not a subclass of `Node`: V8 sizes the objects of each class by the fields that its first ones were given. */
class Name {
  flags = 0;
  transformFlags = 0;
  escapedText = "";

  constructor(
    public kind: TypeScript.SyntaxKind,
    public pos: number,
    public end: number,
  ) {}

  /** The parser puts a third underscore before a name that begins with two. */
  get text(): string {
    return this.escapedText.startsWith("___") ? this.escapedText.slice(1) : this.escapedText;
  }
}

export const NODE_CLASSES = {
  getNodeConstructor: (): typeof Node => Node,
  getSourceFileConstructor: (): typeof Node => Node,
  getTokenConstructor: (): typeof Node => Node,
  getIdentifierConstructor: (): typeof Name => Name,
  getPrivateIdentifierConstructor: (): typeof Name => Name,
};

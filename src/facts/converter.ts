import type { ts as TypeScript } from "ts-morph";
import type { Position } from "../base/site.js";
import { ParsedText } from "./compiler.js";
import { convertExpression } from "./convert-expression.js";
import { scanNames, type NameScan } from "./scan-names.js";
import type { Expression, OpaqueSyntax, RecordedNames } from "./syntax.js";

/** A parsed text on its way to facts. Expressions, functions and classes hold each other, and recurse through this. */
export class Converter extends ParsedText {
  /** By the offset of its opening brace, the names in each body that was blanked out for a syntax error. */
  unparsedBodies?: ReadonlyMap<number, RecordedNames>;
  #scan?: NameScan;

  /** The one walk over the whole text. */
  scan(): NameScan {
    return (this.#scan ??= scanNames(this.source));
  }

  namesOf(node: TypeScript.Node): RecordedNames {
    return this.#scan?.bodies.get(node) ?? scanNames(node).names;
  }

  expression(node: TypeScript.Expression): Expression {
    return convertExpression(node, this);
  }

  /** Stands for code that is not evaluated. Its names are kept, so that what it may reach is still known. */
  opaque(node: TypeScript.Node, at: Position): OpaqueSyntax {
    return { kind: "opaque", names: this.namesOf(node), at };
  }
}

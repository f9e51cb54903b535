import { statementsOf } from "./function-body.js";
import type { Expression, FunctionSyntax, Statement } from "./syntax.js";

export type SyntaxNode = Expression | Statement;

/** Visits every node under `root`, with function bodies. A visitor that returns false skips that node's children. */
export function walk(root: SyntaxNode, fileName: string, visit: (node: SyntaxNode) => boolean): void {
  const pending: object[] = [root];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { kind } = next as Partial<SyntaxNode>;
    if (kind && !visit(next as SyntaxNode)) continue;
    const children: unknown[] =
      kind === "function"
        ? statementsOf(next as FunctionSyntax, fileName)
        : Array.isArray(next)
          ? next
          : Object.values(next);
    for (let index = children.length - 1; index >= 0; index--) {
      const child = children[index];
      if (typeof child === "object" && child !== null) pending.push(child);
    }
  }
}

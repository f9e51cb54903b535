import { statementsOf } from "./function-body.js";
import type { Expression, FunctionSyntax, Statement } from "./syntax.js";

export type SyntaxNode = Expression | Statement;

/** Visits every node under `root`, with function bodies. A visitor that returns false skips that node's children. */
export function walk(root: SyntaxNode, fileName: string, visit: (node: SyntaxNode) => boolean): void {
  const pending: unknown[] = [root];
  while (pending.length > 0) {
    const next = pending.pop();
    if (typeof next !== "object" || next === null) continue;
    if ("kind" in next && !visit(next as SyntaxNode)) continue;
    const isFunction = "kind" in next && next.kind === "function";
    const children: unknown[] = isFunction ? statementsOf(next as FunctionSyntax, fileName) : Object.values(next);
    for (const child of children.toReversed()) pending.push(child);
  }
}

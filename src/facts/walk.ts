import { statementsOf } from "./function-body.js";
import type { ClassMemberSyntax, Expression, FunctionSyntax, Statement } from "./syntax.js";

export type SyntaxNode = Expression | Statement;

/** Visits every node under `root`, with function bodies. A visitor that returns false skips that node's children. */
export function walk(root: SyntaxNode, fileName: string, visit: (node: SyntaxNode) => boolean): void {
  const pending: unknown[] = [root];
  while (pending.length > 0) {
    const next = pending.pop();
    if (typeof next !== "object" || next === null) continue;
    if ("kind" in next && !visit(next as SyntaxNode)) continue;
    for (const child of childrenOf(next, fileName).toReversed()) pending.push(child);
  }
}

function childrenOf(node: object, fileName: string): unknown[] {
  if ("kind" in node && node.kind === "function") return statementsOf(node as FunctionSyntax, fileName);
  if (!("role" in node)) return Object.values(node);
  // A member that comes from the cache has these as getters.
  const { value, type, decorators } = node as ClassMemberSyntax;
  return [value, type, decorators];
}

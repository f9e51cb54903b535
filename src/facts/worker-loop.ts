import type { Expression, Statement } from "./syntax.js";
import { walk, type SyntaxNode } from "./walk.js";

type Loop = Extract<Statement, { kind: "loop" }>;

const CATCHES_BREAK = ["switch", "loop", "for-each"];

/** Whether a loop awaits, and has no way to end by itself: no jump leaves it, and it tests at most a flag that it does not set. */
export function isWorkerLoop(loop: Loop, fileName: string): boolean {
  const holds = (isWanted: (node: SyntaxNode) => boolean, skipped: string[] = []): boolean => {
    let isFound = false;
    walk(loop, fileName, (node) => node === loop || !((isFound ||= isWanted(node)) || skipped.includes(node.kind)));
    return isFound;
  };
  const flag = loop.test && flagOf(loop.test);
  if (loop.test && loop.test.kind !== "literal" && flag === undefined) return false;
  const mayEnd =
    holds(({ kind }) => kind === "return", ["function"]) ||
    holds(({ kind }) => kind === "break", ["function", ...CATCHES_BREAK]) ||
    holds((node) => node.kind === "assign" && flag !== undefined && flagOf(node.target) === flag);
  return !mayEnd && holds(({ kind }) => kind === "await", ["function"]);
}

/** The last name in `running` or `!this.stopped`. The size of a collection is no flag. */
function flagOf(test: Expression): string | undefined {
  if (test.kind === "unary" && test.operator === "!") return flagOf(test.operand);
  if (test.kind === "name") return test.name;
  const key = test.kind === "member" ? test.key : undefined;
  return typeof key === "string" && key !== "length" && key !== "size" ? key : undefined;
}

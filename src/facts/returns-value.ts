import type { FunctionSyntax } from "./syntax.js";
import { walk } from "./walk.js";

const known = new WeakMap<FunctionSyntax, boolean>();

/** Whether a function has a `return` with a value. */
export function returnsValue(syntax: FunctionSyntax, fileName: string): boolean {
  let isFound = known.get(syntax);
  if (isFound !== undefined) return isFound;
  isFound = false;
  walk(syntax, fileName, (node) => {
    isFound ||= node.kind === "return" && node.value !== undefined;
    return !isFound && (node === syntax || !["function", "evaluate", "declare"].includes(node.kind));
  });
  known.set(syntax, isFound);
  return isFound;
}

import type { Expression } from "./syntax.js";

/** `a.b.c` as its names. Undefined for any other expression. */
export function namePath(node: Expression): string[] | undefined {
  const keys: string[] = [];
  let root = node;
  for (; root.kind === "member" && typeof root.key === "string"; root = root.object) keys.unshift(root.key);
  return root.kind === "name" ? [root.name, ...keys] : undefined;
}

/** The name of the function or method that is called, unless it is computed. */
export function calleeName(callee: Expression): string | undefined {
  if (callee.kind === "name") return callee.name;
  return callee.kind === "member" && typeof callee.key === "string" ? callee.key : undefined;
}

import type { Expression } from "./syntax.js";

/** The targets within the left side of a destructuring assignment. */
export function destructuredTargets(target: Expression): Expression[] {
  if (target.kind === "array") return target.items;
  if (target.kind === "object") return target.properties.map(({ value }) => value);
  if (target.kind === "spread") return [target.value];
  return target.kind === "assign" ? [target.target] : [];
}

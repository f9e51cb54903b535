import type { Expression } from "./syntax.js";
import { walk } from "./walk.js";

/** The names that some code refers to, with the functions and classes inside it. Comments and strings add none. */
export interface NamesInCode {
  /** Variables, imports and globals. A name that the code declares itself may be among them. */
  free: ReadonlySet<string>;
  /** The properties that it reads, writes, calls or destructures by name. */
  members: ReadonlySet<string>;
}

const known = new WeakMap<Expression, NamesInCode>();

/** Tells what a function or another expression in `fileName` can refer to, without evaluating it. */
export function namesIn(code: Expression, fileName: string): NamesInCode {
  const earlier = known.get(code);
  if (earlier) return earlier;
  const names = { free: new Set<string>(), members: new Set<string>() };
  walk(code, fileName, (node) => {
    if (node.kind === "name") names.free.add(node.name);
    if (node.kind === "member" && typeof node.key === "string") names.members.add(node.key);
    return true;
  });
  known.set(code, names);
  return names;
}

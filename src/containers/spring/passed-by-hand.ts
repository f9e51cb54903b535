import { CONVENTIONS } from "../../base/conventions.js";
import { calleeName } from "../../facts/expression-names.js";
import { namesIn } from "../../facts/function-names.js";
import type { CallSyntax, Expression } from "../../facts/syntax.js";
import { walk } from "../../facts/walk.js";
import { is, type ClassValue, type LoadedFile, type Program } from "../../interpreter/index.js";

/** For each of the classes that the code gives constructor arguments to, how many it gives at most. */
export function argumentsPassedByHand(program: Program, classes: Set<ClassValue>): Map<ClassValue, number> {
  const counts = new Map<ClassValue, number>();
  for (const file of classes.size > 0 ? program.files : []) {
    const byName = localNames(program, file, classes);
    const { path, facts } = file.source;
    for (const statement of byName.size > 0 ? facts.statements : []) {
      walk(statement, path, (node) => {
        if (node.kind === "function") return [...namesIn(node, path).free].some((name) => byName.has(name));
        if (node.kind !== "call" && node.kind !== "new") return true;
        const [named, count] = creationIn(node);
        const owner = named?.kind === "name" ? byName.get(named.name) : undefined;
        if (owner && count > (counts.get(owner) ?? 0)) counts.set(owner, count);
        return true;
      });
    }
  }
  return counts;
}

function localNames(
  program: Program,
  { source, scope }: LoadedFile,
  classes: Set<ClassValue>,
): Map<string, ClassValue> {
  const byName = new Map<string, ClassValue>();
  for (const name of [...source.imported.keys(), ...source.values.keys()]) {
    const value = program.peek(name, scope);
    if (is(value, "class") && classes.has(value)) byName.set(name, value);
  }
  return byName;
}

/** The class that a call creates, and the number of arguments. */
function creationIn({ kind, callee, args }: CallSyntax): [Expression | undefined, number] {
  if (kind === "new") return [callee, countOf(args)];
  const method = calleeName(callee);
  const [named, ...rest] = args;
  const [list] = rest;
  if (method === undefined || !list) return [named, 0];
  if (CONVENTIONS.createsWithArguments.pattern.test(method))
    return [named, Math.max(countOf(rest), list.kind === "array" ? countOf(list.items) : 0)];
  return [named, CONVENTIONS.createsWithList.pattern.test(method) && list.kind === "array" ? countOf(list.items) : 0];
}

function countOf(args: Expression[]): number {
  return args.some(({ kind }) => kind === "spread") ? Infinity : args.length;
}

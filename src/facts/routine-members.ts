import type { ClassMemberSyntax, ClassSyntax, DecoratorSyntax, Expression } from "./syntax.js";
import { typeNameOf } from "./type-name.js";

/** Marks the members whose decorators are given only constants, and lists the names that decorating them reads. */
export function markRoutine(members: ClassMemberSyntax[]): ClassSyntax["routineReads"] {
  const reads = { decorators: new Set<string>(), types: new Set<string>() };
  for (const member of members) {
    if (member.static || member.role === "constructor") continue;
    const parameters = member.role !== "field" && member.value?.kind === "function" ? member.value.parameters : [];
    const parts = [member, ...parameters];
    if (parts.some(({ decorators }) => decorators)) {
      const decorators = parts.flatMap((part) => part.decorators ?? []).map(plainNameOf);
      const types = parts.map(({ type }) => typeNameOf(type)).filter((name) => name !== undefined);
      if (!decorators.every((name) => name !== undefined) || types.some((name) => name.includes("."))) continue;
      for (const name of decorators) reads.decorators.add(name);
      for (const name of types) reads.types.add(name);
    }
    member.isRoutine = true;
  }
  return reads.decorators.size > 0 ? { decorators: [...reads.decorators], types: [...reads.types] } : undefined;
}

/** The name in `@Name` or `@Name(constants)`. */
function plainNameOf({ expression }: DecoratorSyntax): string | undefined {
  const callee = expression.kind === "call" && expression.args.every(isConstant) ? expression.callee : expression;
  return callee.kind === "name" ? callee.name : undefined;
}

function isConstant(node: Expression): boolean {
  if (node.kind === "array") return node.items.every(isConstant);
  if (node.kind === "object")
    return node.properties.every(({ key, value }) => typeof key === "string" && isConstant(value));
  return node.kind === "literal" || node.kind === "function";
}

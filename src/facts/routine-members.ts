import type { ClassMemberSyntax, ClassSyntax, DecoratorSyntax, Expression, TypeSyntax } from "./syntax.js";

/** Marks the members whose decorators are given nothing but constants, and lists the names that defining them reads. */
export function markRoutine(members: ClassMemberSyntax[]): ClassSyntax["routineReads"] {
  const [decoratorNames, typeNames] = [new Set<string>(), new Set<string>()];
  for (const member of members) {
    if (member.static || member.role === "constructor") continue;
    const parameters = member.role !== "field" && member.value?.kind === "function" ? member.value.parameters : [];
    const parts = [member, ...parameters];
    const decorators = parts.flatMap((part) => part.decorators ?? []).map(plainNameOf);
    const types = decorators.length > 0 ? parts.flatMap(({ type }) => nameIn(type) ?? []) : [];
    if (!decorators.every((name) => name !== undefined) || types.some((name) => name.includes("."))) continue;
    member.isRoutine = true;
    for (const name of decorators) decoratorNames.add(name);
    for (const name of types) typeNames.add(name);
  }
  return decoratorNames.size > 0 ? { decorators: [...decoratorNames], types: [...typeNames] } : undefined;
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

function nameIn(type: TypeSyntax | undefined): string | undefined {
  if (type?.kind === "nullable-type") return nameIn(type.type);
  return type?.kind === "type-reference" ? type.name.join(".") : undefined;
}

import type { TypeSyntax } from "./syntax.js";

/** The name of a type as it is written, apart from `| null`. */
export function typeNameOf(type: TypeSyntax | undefined): string | undefined {
  if (type?.kind === "nullable-type") return typeNameOf(type.type);
  return type?.kind === "type-reference" ? type.name.join(".") : undefined;
}

import { isEmptyFunction } from "../facts/function-body.js";
import type { ClassMemberSyntax } from "../facts/syntax.js";
import { functionOf } from "../interpreter/values/classes.js";
import type { ClassValue } from "../interpreter/values/value.js";

/** Whether `new` may do more than store its arguments and some constants. Most constructors do not, and need no replay. */
export function runsCodeWhenConstructed({ syntax }: ClassValue): boolean {
  return !!syntax.base || syntax.members.some(runsCode);
}

function runsCode(member: ClassMemberSyntax): boolean {
  if (member.role === "field") return !member.static && !!member.value && member.value.kind !== "literal";
  const constructor = member.role === "constructor" && functionOf(member);
  if (!constructor) return false;
  const isPlain = constructor.parameters.every(({ target, fallback }) => typeof target === "string" && !fallback);
  return !isPlain || !isEmptyFunction(constructor);
}

import { isOpaque, truthOf } from "./choices.js";
import { identityOf } from "./identity.js";
import { is, isCompound, type Value } from "./value.js";

/** Whether two values are equal, or undefined if that cannot be told. */
export function equals(left: Value, right: Value, isLoose = false): boolean | undefined {
  const a = is(left, "unloaded") ? undefined : left;
  const b = is(right, "unloaded") ? undefined : right;
  if (!isCompound(a) && !isCompound(b)) return isLoose ? a == b : a === b;
  if (is(a, "either") || is(b, "either")) return undefined;
  // `==` converts an object to compare it with any primitive but `null` and `undefined`.
  if (isLoose && [a, b].some((side) => !isCompound(side) && side != null)) return undefined;
  // An object that is otherwise unknown still differs from every primitive.
  if (!isCompound(a) || !isCompound(b)) return truthOf(a) === undefined || truthOf(b) === undefined ? undefined : false;
  if (a.kind === "unknown" || b.kind === "unknown") return undefined;
  // An entry point is analysed as the file that was started.
  if (is(a, "external") && is(b, "external") && [a.name, b.name].sort().join() === "module,require.main") return true;
  if (a.kind === b.kind && identityOf(a) === identityOf(b)) return true;
  return isOpaque(a) || isOpaque(b) ? undefined : false;
}

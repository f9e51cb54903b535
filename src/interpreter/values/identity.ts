import { CONVENTIONS } from "../../base/conventions.js";
import { is, isCompound, type Compound, type ExternalValue, type Value } from "./value.js";

const identities = new WeakMap<Compound, string>();
let nextIdentity = 0;

/** A key that is equal for two values when a container would take them for one token. It is never shown. */
export function identityOf(value: Value): string {
  if (!isCompound(value)) return `${typeof value}:${value}`;
  if (value.kind === "class") return value.identity;
  if (value.kind === "external" && !value.parent && !value.isInstance && !value.isUnique)
    return `${value.package}#${value.name}`;
  let identity = identities.get(value);
  if (identity === undefined) {
    identity = structuralIdentity(value) ?? newIdentity();
    identities.set(value, identity);
  }
  return identity;
}

/** Whether a value is a call of a package's function that is handed no class or text from which to derive a token. */
export function isPlainCall(value: Value): value is ExternalValue {
  if (!is(value, "external") || !value.args || value.isInstance || value.storedAs !== undefined) return false;
  return value.args.every((arg) => typeof arg.value === "number");
}

/** Such a call may give a new token each time, as in `const A = generate(), B = generate()`, so its name tells it apart. */
export function storedAs(name: string, value: Value): Value {
  return isPlainCall(value) ? { ...value, storedAs: name } : value;
}

export function newIdentity(): string {
  return `#${nextIdentity++}`;
}

/** A property whose key is a symbol is stored under that symbol's identity. */
export function isKeyOfSymbol(key: string): boolean {
  return /^(?:#\d+$|symbol:)/.test(key);
}

/** The same call of a package's function, such as `tokenFor(User)`, is taken to give the same token. */
function structuralIdentity(value: Compound): string | undefined {
  if (value.kind === "symbol" && value.isRegistered) return `symbol:${value.description}`;
  if (value.kind !== "external" || value.isInstance || !value.parent) return undefined;
  if (value.args && CONVENTIONS.differsEachTime.pattern.test(`${value.package}#${value.parent.name}`)) return undefined;
  const step = value.args
    ? `(${value.args.map((arg) => identityOf(arg.value)).join()})${value.storedAs ?? ""}`
    : value.name.slice(value.parent.name.length);
  return value.parent.name === "" ? `${value.package}#${step}` : identityOf(value.parent) + step;
}

/** The name by which a user knows a token. */
export function nameOf(value: Value): string {
  if (!isCompound(value)) return String(value);
  switch (value.kind) {
    case "class":
      return value.name;
    case "symbol":
      return value.description;
    case "function":
      return value.syntax.name ?? "function";
    case "external":
      return externalName(value);
    case "unloaded":
      return value.read.name;
    case "either":
      return value.options.map(nameOf).join(" or ");
    default:
      return `(${value.kind})`;
  }
}

function externalName(value: ExternalValue): string {
  const [first] = value.args ?? [];
  if (!value.parent || !first) return value.name || value.package;
  if (value.isInstance && typeof first.value === "string") return first.value;
  return is(first.value, "class") || typeof first.value === "string"
    ? `${value.parent.name}(${nameOf(first.value)})`
    : value.name;
}

/** The result of a global such as `JSON.parse` is no package's wiring, but the user's own, unread. */
export function isUnreadable(value: Value): boolean {
  return is(value, "unknown") || (is(value, "external") && value.package === "");
}

/** Why a value cannot be used as wiring, to follow the words "could not be followed:". */
export function whyUnknown(value: Value): string {
  if (is(value, "unknown")) return value.reason;
  if (is(value, "external")) return `it comes from ${value.package ? `the package \`${value.package}\`` : "a global"}`;
  if (is(value, "either")) return "it depends on a condition";
  return isCompound(value) ? `it is not the kind of value expected here` : `it evaluates to ${String(value)}`;
}

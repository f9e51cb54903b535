import { memoize } from "../../base/memoize.js";
import { isOpaque, optionsOf } from "../values/choices.js";
import { identityOf } from "../values/identity.js";
import type { Variable } from "../values/scope.js";
import { externalMember, is, isCompound, type ExternalValue, type Value } from "../values/value.js";

const GLOBAL_OBJECT = /^(?:globalThis|global|window|self)$/;

/** The user's own values that code has stored on the global object, or on an object of a package. */
export class ExternalWrites {
  /** By property name, and then by the identity of the holder. */
  readonly #stored = new Map<string, Map<string, Variable>>();

  /** `onAccess` is told of each property name that is looked for. */
  constructor(private readonly onAccess: (key: string) => void) {}

  hasAny(keys: ReadonlySet<string>): boolean {
    for (const key of this.#stored.keys()) if (keys.has(key)) return true;
    return false;
  }

  /** With no holder, the name is that of a global. */
  read(holder: ExternalValue | undefined, key: string): Value {
    this.onAccess(key);
    return this.#stored.get(key)?.get(holderKey(holder))?.value;
  }

  /**
   * The place of a property. A primitive gets none of its own, since code that is not read may change it. `isModelled`
   * says that the value replaces a function of the container's.
   */
  placeFor(holder: ExternalValue, key: string, value: Value, isModelled: boolean): Variable | undefined {
    this.onAccess(key);
    const known = this.#stored.get(key)?.get(holderKey(holder));
    if (known || !(isModelled || optionsOf(value).some((each) => isOwn(each, isGlobalObject(holder))))) return known;
    const variable = { value: externalMember(holder, key) };
    memoize(this.#stored, key, () => new Map()).set(holderKey(holder), variable);
    return variable;
  }
}

function isOwn(value: Value, isGlobal: boolean): boolean {
  return is(value, "array") || is(value, "object") || (isGlobal && isCompound(value) && !isOpaque(value));
}

function isGlobalObject({ package: from, name }: ExternalValue): boolean {
  return from === "" && GLOBAL_OBJECT.test(name);
}

function holderKey(holder: ExternalValue | undefined): string {
  return !holder || isGlobalObject(holder) ? "" : identityOf(holder);
}

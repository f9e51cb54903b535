import type { Assumption } from "../../base/caveat.js";
import { foreignBaseOf, lineageOf, membersNamed } from "./classes.js";
import { is, type ClassValue, type Entry, type ObjectValue, type Value } from "./value.js";

/** Undefined where it cannot be told. */
type Answer = boolean | undefined;

const OF_EVERY_CLASS = new Set(["length", "name", "prototype"]);

/** What `Object.hasOwn(holder, key)` gives. */
export function hasOwnProperty(holder: Value, key: Value): Answer {
  if (typeof key !== "string") return undefined;
  if (is(holder, "class")) return classHasOwn(holder, key);
  return is(holder, "object") ? objectHasOwn(holder, key) : undefined;
}

/** What `key in holder` gives. */
export function hasProperty(holder: Value, key: Value): Answer {
  if (typeof key !== "string") return undefined;
  if (is(holder, "object")) return key in Object.prototype || objectHasOwn(holder, key);
  if (!is(holder, "class")) return undefined;
  const answers = lineageOf(holder).map((owner) => classHasOwn(owner, key));
  if (answers.includes(true) || key in Function.prototype) return true;
  return answers.includes(undefined) || foreignBaseOf(holder) !== undefined ? undefined : false;
}

/** What `base.isPrototypeOf(value)` gives. */
export function isPrototypeOf(base: ClassValue, value: Value): Answer {
  if (!is(value, "class")) return undefined;
  if (lineageOf(value).includes(base)) return value !== base;
  // A package's own class extends none of the user's, but what a package's function makes may.
  const foreign = foreignBaseOf(value);
  return foreign === undefined || (is(foreign, "external") && !foreign.args) ? false : undefined;
}

/** What `object instanceof base` gives. */
export function isInstanceOf({ instanceOf, prototypeOf, rest }: ObjectValue, base: ClassValue): Answer {
  if (membersNamed(base.syntax, "[Symbol.hasInstance]").length > 0) return undefined;
  if (instanceOf) return instanceOf === base || isPrototypeOf(base, instanceOf);
  if (prototypeOf) return isPrototypeOf(base, prototypeOf);
  return rest === undefined ? false : undefined;
}

function objectHasOwn(object: ObjectValue, key: string): Answer {
  const entry = object.properties.get(key);
  if (entry) return isSurelySet(entry);
  if (object.getters?.has(key) || object.setters?.has(key)) return true;
  const { rest, instanceOf, prototypeOf, items, onMissing } = object;
  return rest !== undefined || instanceOf || prototypeOf || items || onMissing ? undefined : false;
}

function classHasOwn({ properties, syntax }: ClassValue, key: string): Answer {
  const entry = properties.get(key);
  if (entry) return isSurelySet(entry);
  const declared = membersNamed(syntax, key).find((member) => member.static);
  // Whether a field with no initialiser is defined depends on the build.
  return declared?.role === "field" ? undefined : declared !== undefined || OF_EVERY_CLASS.has(key);
}

function isSurelySet(entry: Entry): Answer {
  return entry.value === undefined || mayBeAbsent(entry) ? undefined : true;
}

/**
 * The condition on which a property rests. A property that is set or deleted under a condition is kept as a choice with
 * `undefined`.
 */
export function mayBeAbsent({ value, assumption }: Entry): Assumption | undefined {
  return assumption ?? (is(value, "either") && value.options.includes(undefined) ? value.assumption : undefined);
}

import { assume } from "../../base/assumptions.js";
import type { Site } from "../../base/site.js";
import type { ClassMemberSyntax } from "../../facts/syntax.js";
import { misused } from "../load/early-read.js";
import { readExport } from "../load/read-import.js";
import { either, intendedValue, mapOptions } from "../values/choices.js";
import { foreignBaseOf, functionOf, lineageOf, membersNamed, prototypeOf } from "../values/classes.js";
import { identityOf } from "../values/identity.js";
import type { LoadedFile } from "../values/loaded-file.js";
import { hasOwnProperty, isPrototypeOf } from "../values/presence.js";
import type { Frame } from "../values/scope.js";
import {
  external,
  is,
  isCompound,
  native,
  NOT_KNOWN,
  unknown,
  type ClassValue,
  type ExternalValue,
  type ObjectValue,
  type UnloadedValue,
  type Value,
} from "../values/value.js";
import { arrayMember } from "./array-methods.js";
import { functionMember, stringMember } from "./builtin-members.js";
import { PROMISE_METHODS, promiseMethod } from "./promises.js";
import type { InterpreterState } from "./state.js";

interface Access {
  site: Site;
  reader?: LoadedFile;
  isOptional?: boolean;
}

const CALLING_METHODS = new Set(["call", "apply", "bind"]);

/** What every object or function inherits, such as `toString`. */
const BUILT_IN_METHOD = native(() => unknown("it comes from a built-in method that is not evaluated"));

/** The property name that a value stands for, if it is known. */
export function keyOf(value: Value): string | undefined {
  if (typeof value === "string") return value;
  if (!isCompound(value)) return String(value);
  return value.kind === "symbol" ? identityOf(value) : undefined;
}

export function memberOf(state: InterpreterState, holder: Value, key: Value, access: Access): Value {
  const kind = isCompound(holder) ? holder.kind : undefined;
  if (kind === "either" || is(key, "either")) return memberOfChoice(state, holder, key, access);
  if (is(holder, "unloaded")) return memberOfUnloaded(state, holder, key, access);
  const name = keyOf(key);
  if (name === undefined) return anyMember(state, holder, access.site);
  if (name === "hasOwnProperty" && (kind === "object" || kind === "class")) return hasOwnPropertyOf(holder);
  const found = namedMember(state, holder, name, access);
  const isMissing = found === undefined || (is(found, "unknown") && !found.onCall);
  return isMissing && PROMISE_METHODS.has(name) ? promiseMethod(state, holder, name) : found;
}

function memberOfChoice(state: InterpreterState, holder: Value, key: Value, access: Access): Value {
  const assumption = is(holder, "either") ? holder.assumption : undefined;
  // Code that handles a choice usually tests it first, as in `x && x.name`, and such tests do not narrow it here.
  const usable = (option: Value): Value =>
    assumption && is(option, "unloaded") ? unknown("it may be undefined") : option;
  return state.assuming(assumption, () =>
    mapOptions(holder, (each) => mapOptions(key, (name) => memberOf(state, usable(each), name, access))),
  );
}

function memberOfUnloaded(state: InterpreterState, holder: UnloadedValue, key: Value, access: Access): Value {
  return misused(state, holder, "member", (intended) => memberOf(state, intended, key, access));
}

function hasOwnPropertyOf(holder: Value): Value {
  return native(({ args }) => hasOwnProperty(holder, args[0]) ?? unknown("it asks for a property that may be there"));
}

/** A table indexed by something unknown may give any of its values. */
function anyMember(state: InterpreterState, holder: Value, site: Site): Value {
  if (!is(holder, "object") || holder.rest !== undefined || holder.instanceOf || holder.properties.size === 0) {
    return is(holder, "external") ? externalMember(holder, "[]") : unknown("it is a property whose name is computed");
  }
  const values = [...Array.from(holder.properties.values(), (entry) => entry.value), undefined];
  const arm = state.chooseArm(site, values.length);
  return arm === undefined ? either(values, assume("computed-key", site)) : values[arm];
}

function namedMember(state: InterpreterState, holder: Value, key: string, access: Access): Value {
  if (typeof holder === "string") return stringMember(holder, key);
  if (!isCompound(holder)) return unknown(`it is a property of ${String(holder)}`);
  switch (holder.kind) {
    case "object":
      return objectMember(state, holder, key, access.site);
    case "class":
      return staticMember(state, holder, key, access.site);
    case "array":
      return arrayMember(state, holder, key);
    case "function":
    case "native":
      return functionMember(state, holder, key);
    case "namespace":
      return readExport(state, holder.file.source, key, { reader: access.reader ?? holder.file, site: access.site });
    case "external": {
      const modelled = CALLING_METHODS.has(key) && holder.package !== "" && state.api.intrinsics?.(holder);
      // A container may have a method called `bind` too, which is modelled under that name.
      const member = externalMember(holder, key);
      return modelled && !state.api.intrinsics?.(member) ? functionMember(state, modelled, key) : member;
    }
    case "symbol":
      return (
        holder.properties?.get(key)?.value ??
        (key === "description" ? holder.description : unknown("it is a property of a symbol"))
      );
    case "unknown":
      return holder.onMember
        ? holder.onMember(key, access.site, !!access.isOptional)
        : { kind: "unknown", reason: holder.reason, member: key };
    default:
      return undefined;
  }
}

function externalMember(parent: ExternalValue, key: string): ExternalValue {
  if (parent.name === "" && key === "default") return parent;
  return { kind: "external", package: parent.package, name: parent.name ? `${parent.name}.${key}` : key, parent };
}

function objectMember(state: InterpreterState, object: ObjectValue, key: string, site: Site): Value {
  const own = object.properties.get(key);
  if (own) return own.assumption ? either([own.value, undefined], own.assumption) : own.value;
  const getter = object.getters?.get(key);
  if (getter) return state.call(getter, [], site, object);
  const owner = object.instanceOf ?? object.prototypeOf;
  if (owner && key === "constructor") return owner;
  const method = owner && classMember(state, owner, key, object, site);
  if (method) return method.value;
  if (object.onMissing) return object.onMissing(key, site);
  if (object.rest !== undefined) return memberOf(state, object.rest, key, { site });
  if (key in Object.prototype) return key === "constructor" ? external("", "Object") : BUILT_IN_METHOD;
  if (owner && state.fresh?.has(object) && isPlainField(owner, key)) return undefined;
  // An instance's field may be set by code that was not evaluated.
  return owner ? unknown(`\`${owner.name}\`.\`${key}\` is not set where it could be seen`) : undefined;
}

/** A field that the class declares, and that no decorator could set. */
function isPlainField(start: ClassValue, key: string): boolean {
  const declared = lineageOf(start).flatMap(({ syntax }) => membersNamed(syntax, key));
  return declared.length > 0 && declared.every(({ role, decorators }) => role === "field" && !decorators?.length);
}

function staticMember(state: InterpreterState, owner: ClassValue, key: string, site: Site): Value {
  if (key === "prototype") return prototypeOf(owner);
  const found = classMember(state, owner, key, owner, site);
  if (found) return found.value;
  if (key === "name") return owner.name;
  if (key === "isPrototypeOf") return native(({ args }) => isPrototypeOf(owner, args[0]) ?? unknown(NOT_KNOWN));
  const base = foreignBaseOf(owner);
  if (base !== undefined) return memberOf(state, base, key, { site });
  if (key === "length") return unknown(NOT_KNOWN);
  if (key === "constructor") return external("", "Function");
  return key in Function.prototype ? BUILT_IN_METHOD : undefined;
}

/** A method or getter of `start` or above it: a static one, or a static field, if `self` is a class. */
function classMember(
  state: InterpreterState,
  start: ClassValue,
  key: string,
  self: Value,
  site: Site,
): { value: Value } | undefined {
  const isStatic = is(self, "class");
  for (const owner of lineageOf(start)) {
    const set = (isStatic ? owner : owner.prototype)?.properties.get(key);
    if (set) return set;
    const member = membersNamed(owner.syntax, key).find(isStatic ? isReadableOnClass : isReadableOnInstance);
    const syntax = functionOf(member);
    if (!syntax) continue;
    const method: Value = { kind: "function", syntax, scope: owner.scope, home: owner };
    return { value: member?.role === "getter" ? state.call(method, [], site, self) : method };
  }
  return undefined;
}

function isReadableOnClass(member: ClassMemberSyntax): boolean {
  return !!member.static && (member.role === "method" || member.role === "getter");
}

function isReadableOnInstance(member: ClassMemberSyntax): boolean {
  return !member.static && (member.role === "method" || member.role === "getter");
}

export function superMember(state: InterpreterState, { home, self }: Frame, key: string, site: Site): Value {
  const base = intendedValue(home?.base);
  const found = is(base, "class") ? classMember(state, base, key, self, site) : undefined;
  return found ? found.value : memberOf(state, home && foreignBaseOf(home), key, { site });
}

import { assume } from "../../base/assumptions.js";
import { LIMITS } from "../../base/limits.js";
import type { Site } from "../../base/site.js";
import { misused } from "../load/early-read.js";
import { readExport } from "../load/read-import.js";
import { either, intendedValue, mapOptions } from "../values/choices.js";
import { foreignBaseOf, lineageOf, membersNamed, prototypeOf } from "../values/classes.js";
import type { LoadedFile } from "../values/loaded-file.js";
import { hasOwnProperty, isPrototypeOf } from "../values/presence.js";
import { findProperty, inheritedProperty, keyOf, type Property } from "../values/properties.js";
import type { Frame } from "../values/scope.js";
import {
  COMPUTED_KEY,
  external,
  externalMember,
  is,
  isCompound,
  native,
  NOT_KNOWN,
  unknown,
  unknownWithin,
  type ClassValue,
  type ExternalValue,
  type NativeFunction,
  type ObjectValue,
  type UnloadedValue,
  type Value,
} from "../values/value.js";
import { arrayMember } from "./array-methods.js";
import { functionMember, stringMember } from "./builtin-members.js";
import { modelOf } from "./modelled-calls.js";
import { partsOf } from "./open-places.js";
import { PROMISE_METHODS, promiseMethod } from "./promises.js";
import type { InterpreterState } from "./state.js";
import { allowForTraps } from "./unfollowed.js";
import { unreadDecoratorOn } from "./unread-decorators.js";

interface Access {
  site: Site;
  reader?: LoadedFile;
  isOptional?: boolean;
}

const COLLECTION_PROTOTYPE = /^(?:Array|Set|Map)\.prototype$/;
const CALLING_METHODS = new Set(["call", "apply", "bind"]);

/** A method that every object or function inherits, such as `toString`. */
const BUILT_IN_METHOD = native(() => unknown("it comes from a built-in method that is not evaluated"));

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
  if (is(holder, "external")) return externalMember(holder, "[]");
  const isTable = is(holder, "object") && holder.rest === undefined && !holder.instanceOf && !holder.getters;
  const parts = partsOf(holder);
  if (!(isTable || is(holder, "array")) || parts.length === 0 || parts.length >= LIMITS.choices.most) {
    const statics = is(holder, "class") ? Array.from(holder.properties.values(), ({ value }) => value) : [];
    return unknownWithin([holder, ...statics], COMPUTED_KEY);
  }
  const values = [...parts, undefined];
  const arm = state.chooseArm(site, values.length);
  return arm === undefined ? either(values, assume("computed-key", site)) : values[arm];
}

function namedMember(state: InterpreterState, holder: Value, key: string, access: Access): Value {
  if (typeof holder === "string") return stringMember(state, holder, key);
  if (!isCompound(holder)) return (state.mayThrow(), unknown(`it is a property of ${String(holder)}`));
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
      const stored = state.externalWrites.read(holder, key);
      if (stored !== undefined) return stored;
      if (holder.package === "" && COLLECTION_PROTOTYPE.test(holder.name))
        return native(({ self, entries, site }) =>
          state.call(memberOf(state, self, key, { site }), entries, site, self),
        );
      // A property of a value that is not known may be read from `undefined`.
      state.mayThrow();
      const isBorrowed = CALLING_METHODS.has(key);
      const modelled = isBorrowed && (holder.package === "" ? forwarder(state, holder) : modelOf(state, holder));
      // A container may have a method called `bind` too, which is modelled under that name.
      const member = externalMember(holder, key);
      return modelled && !modelOf(state, member) ? functionMember(state, modelled, key) : member;
    }
    case "symbol":
      return (
        holder.properties?.get(key)?.value ??
        (key === "description" ? holder.description : unknown("it is a property of a symbol"))
      );
    case "unknown":
      state.mayThrow();
      allowForTraps(state, holder, [], access.site);
      return holder.onMember
        ? holder.onMember(key, access.site, !!access.isOptional)
        : { kind: "unknown", reason: holder.reason, member: key, within: holder.within };
    default:
      return undefined;
  }
}

/** A global function as one of ours, so that `Object.assign.apply(…)` is a call of `Object.assign`. */
function forwarder(state: InterpreterState, callee: ExternalValue): NativeFunction | undefined {
  if (!/^(?:Object|Reflect|Array|Promise)\.\w+$/.test(callee.name)) return undefined;
  return native(({ entries, site, self }) => state.call(callee, entries, site, self));
}

function objectMember(state: InterpreterState, object: ObjectValue, key: string, site: Site): Value {
  const own = object.properties.get(key);
  if (own && !own.assumption) return own.value;
  const owner = object.instanceOf ?? object.prototypeOf;
  if (owner && key === "constructor") return owner;
  const property = findProperty(object, key);
  if (property) return readProperty(state, property, key, object, site);
  if (object.onMissing) return object.onMissing(key, site);
  if (object.rest !== undefined) return state.nested(site, () => memberOf(state, object.rest, key, { site }));
  if (key in Object.prototype) return key === "constructor" ? external("", "Object") : BUILT_IN_METHOD;
  if (owner && state.unescapedInstances?.has(object) && isPlainField(owner, key)) return undefined;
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
  const property = findProperty(owner, key);
  if (property) return readProperty(state, property, key, owner, site);
  if (key === "name") return owner.name;
  if (owner.overwrittenUnder) return unknown(COMPUTED_KEY);
  if (key === "isPrototypeOf") return native(({ args }) => isPrototypeOf(owner, args[0]) ?? unknown(NOT_KNOWN));
  const base = foreignBaseOf(owner);
  if (base !== undefined) return memberOf(state, base, key, { site });
  if (key === "length") return unknown(NOT_KNOWN);
  if (key === "constructor") return external("", "Function");
  return key in Function.prototype ? BUILT_IN_METHOD : undefined;
}

function readProperty(state: InterpreterState, property: Property, key: string, self: Value, site: Site): Value {
  const { value, getter, decoratedIn } = property;
  const mayBeReplaced = property.overwrittenUnder ?? (decoratedIn && unreadDecoratorOn(state, decoratedIn, key));
  const doubted = (member: Value): Value =>
    mayBeReplaced && is(member, "function") ? { ...member, mayBeReplaced } : member;
  return getter ? state.call(doubted(getter), [], site, self) : doubted(value);
}

export function superMember(state: InterpreterState, { home, self }: Frame, key: string, site: Site): Value {
  const base = intendedValue(home?.base);
  const property = is(base, "class") ? inheritedProperty(base, key, is(self, "class")) : undefined;
  if (property) return readProperty(state, property, key, self, site);
  return memberOf(state, home && foreignBaseOf(home), key, { site });
}

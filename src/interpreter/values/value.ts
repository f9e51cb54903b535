import type { Assumption } from "../../base/caveat.js";
import { describeLimit, LIMITS, type LimitName } from "../../base/limits.js";
import type { Site } from "../../base/site.js";
import type { ClassSyntax, FunctionSyntax } from "../../facts/syntax.js";
import type { Origin } from "../../workspace/resolve/resolver.js";
import type { InterpreterState } from "../evaluate/state.js";
import type { EarlyRead } from "./early-read.js";
import type { LoadedFile } from "./loaded-file.js";
import type { Scope } from "./scope.js";

/** The value of an expression, as far as it can be known without running anything. */
export type Value = Primitive | Compound;

export type Primitive = string | number | boolean | null | undefined;

export type Compound =
  | ArrayValue
  | ObjectValue
  | FunctionValue
  | NativeFunction
  | ClassValue
  | SymbolValue
  | NamespaceValue
  | ExternalValue
  | EitherValue
  | UnloadedValue
  | UnknownValue;

/** A value in a list, an object or an argument list, with the place where it was written. */
export interface Entry {
  value: Value;
  site: Site;
  /** Set if the entry is there only under a condition. */
  assumption?: Assumption;
  /** Set if the entry stands for a list that is not known, and so for any number of items. */
  isSpread?: boolean;
  /** Set on a property that a callback may write at any time. */
  changesUnseen?: Assumption;
}

export interface ArrayValue {
  kind: "array";
  entries: Entry[];
  /** A `Set` is a list that drops repeats. */
  isSet?: boolean;
  /** An iterator is a list that can be read once. */
  isIterator?: boolean;
  madeUnder?: Assumption;
}

export interface ObjectValue {
  kind: "object";
  properties: Map<string, Entry>;
  getters?: Map<string, Value>;
  setters?: Map<string, Value>;
  /** The properties that are not enumerable. */
  hidden?: Set<string>;
  /** Set once a property has been written under a key that is not known. */
  overwrittenUnder?: Assumption;
  /** Stands for the properties that were spread into it from something that is not known. */
  rest?: Value;
  instanceOf?: ClassValue;
  /** The items of a `Map`, by the identity of each key. */
  items?: Map<string, Entry & { key: Value }>;
  /** An enum, or the result of `Object.freeze`. */
  isFrozen?: boolean;
  /** Set if the object was surely frozen, so that a write has no effect. */
  isReadOnly?: boolean;
  /** Set on `SomeClass.prototype`. */
  prototypeOf?: ClassValue;
  /** Answers for a property that the object and its class lack. */
  onMissing?: (key: string, site: Site) => Value;
  /** Told of each assignment to a property. */
  onSet?: (key: string, site: Site) => void;
  madeUnder?: Assumption;
}

export interface FunctionValue {
  kind: "function";
  syntax: FunctionSyntax;
  scope: Scope;
  /** The class whose method this is, for `super`. */
  home?: ClassValue;
  properties?: Map<string, Entry>;
  /** Set on a method that a decorator which could not be read may have replaced. */
  mayBeReplaced?: Assumption;
}

export interface NativeCall {
  args: Value[];
  /** The same arguments, each with its place. */
  entries: Entry[];
  self: Value;
  site: Site;
}

/** A function whose behaviour we supply: a JavaScript built-in, or part of a container's API. */
export interface NativeFunction {
  kind: "native";
  /** `state` is that of the calling program, which a shared function need not have been made in. */
  call: (call: NativeCall, state: InterpreterState) => Value;
  /** Set if it may be shared between programs: it holds these values, and nothing of the program that made it. */
  holds?: Value[];
  /** Set on a container's model that neither reads nor changes what the container has noted. */
  isStateless?: true;
  /** Set on the result of `bind`. */
  wraps?: { callee: Value; self: Value };
  /** On a method that changes a list: its name. */
  changes?: string;
}

/** One use of a decorator, whether written with `@` or applied by a wrapper of the user's own. */
export interface Annotation {
  /** The name under which its package exports it, or the user's own name for it. */
  name: string;
  /** Undefined for a decorator of the user's own. */
  package?: string;
  /** A package's decorator, as the expression that gave it. */
  decorator?: ExternalValue;
  /** The decorator of an installed package whose code left this annotation. */
  writtenAs?: Annotation;
  args: Entry[];
  /** Undefined on the class itself and on its constructor's parameters. */
  member?: string;
  parameter?: number;
  site: Site;
  assumption?: Assumption;
}

export interface ClassValue {
  kind: "class";
  name: string;
  /** See `identityOf`. */
  identity: string;
  syntax: ClassSyntax;
  scope: Scope;
  site: Site;
  base: Value;
  /** Static members that have been set. */
  properties: Map<string, Entry>;
  /** Static accessors that code has defined. */
  getters?: Map<string, Value>;
  setters?: Map<string, Value>;
  /** Set once a static member has been written under a key that is not known. */
  overwrittenUnder?: Assumption;
  /** Set if a decorator has put something in the class's place that was not followed. */
  mayBeReplaced?: Assumption;
  prototype?: ObjectValue;
  /** In the order in which they were applied. */
  annotations: Annotation[];
  /** Decorators that could not be followed. Any of them may be wiring. */
  opaqueDecorators: (Entry & Pick<Annotation, "member" | "parameter">)[];
  /** `design:paramtypes` by method or under "constructor", and `design:type` by field. `NO_CLASS` names no class. */
  emittedTypes: ReadonlyMap<string, Entry[]>;
  /** Answers `new` for a class that a container's decorator has replaced. With no answer, the class is constructed. */
  onNew?: (args: Entry[], site: Site) => Value;
  madeUnder?: Assumption;
}

interface SymbolValue {
  kind: "symbol";
  description: string;
  /** Made by `Symbol.for`, so equal to any other with this description. */
  isRegistered: boolean;
  /** `Object.assign(Symbol(), {…})` makes a token with members. */
  properties?: Map<string, Entry>;
}

export interface NamespaceValue {
  kind: "namespace";
  file: LoadedFile;
}

/** Something from a package that we do not read, or a global, kept as the expression that produced it. */
export interface ExternalValue {
  kind: "external";
  /** Empty for a global. */
  package: string;
  /** The way from the package's export to here, such as `Builder().build().token`. */
  name: string;
  /** The import that names the export, on a value with no `parent`. */
  origin?: Origin;
  /** On the result of a static method that a class of the user's inherits: that class. */
  self?: ClassValue;
  /** The value of which this value is a member or a call. */
  parent?: ExternalValue;
  /** Set if this is a call's result. */
  args?: Entry[];
  /** The properties that the code has since set on the result of a call, by name. */
  written?: Map<string, Entry>;
  /** On `__dirname` and its like: the file in which the name is read. */
  file?: string;
  /** Made by `new`, so equal to nothing else. */
  isInstance?: boolean;
  /** Set if the way to the value was dropped, so that it equals no other value. */
  isUnique?: boolean;
  /** See `storedAs`. */
  storedAs?: string;
  /** How many members and calls it is made of, with those of its arguments. */
  size?: number;
}

/** One of several values, by a condition that is not known. */
export interface EitherValue {
  kind: "either";
  options: Value[];
  assumption: Assumption;
}

/** The `undefined` that a name holds when it is read before its declaration has run. */
export interface UnloadedValue {
  kind: "unloaded";
  read: EarlyRead;
  /**
   * The value that the read would have given later. Analysis goes on with that value, so that one fault does not hide
   * the next.
   */
  intended: () => Value;
}

export interface UnknownValue {
  kind: "unknown";
  reason: string;
  /** The name by which it was read from another value, which may tell what calling it does. */
  member?: string;
  /** Lets a caller watch what is done with the value. */
  onMember?: (key: string, site: Site, isOptional: boolean) => Value;
  onCall?: (args: Entry[], site: Site, isOptional?: boolean) => Value;
  onSet?: (key: string, site: Site) => void;
  /** Set if it is imported from a file that is not there. */
  isAbsent?: boolean;
  /** Set if it is at least known to be an object. */
  isObject?: boolean;
  isPromise?: boolean;
  /** On a `Proxy`: its handler. */
  traps?: Value;
  /** The values that this one may be, or be a part of. A write through it may change any of them. */
  within?: Value[];
}

export function is<Kind extends Compound["kind"]>(
  value: Value,
  kind: Kind,
): value is Extract<Compound, { kind: Kind }> {
  return typeof value === "object" && value !== null && value.kind === kind;
}

export function isCompound(value: Value): value is Compound {
  return typeof value === "object" && value !== null;
}

export const NOT_KNOWN = "it is computed from a value that is not known";

export const COMPUTED_KEY = "it is a property whose name is computed";

export function unknown(reason: string): UnknownValue {
  return { kind: "unknown", reason };
}

/** An unknown value that may be one of `holders`, or any part of them. */
export function unknownWithin(holders: Value[], reason: string): UnknownValue {
  const within = holders.filter((holder) => isCompound(holder) && (holder.kind !== "unknown" || holder.within));
  return within.length > 0 ? { kind: "unknown", reason, within } : unknown(reason);
}

export function native(call: NativeFunction["call"]): NativeFunction {
  return { kind: "native", call };
}

/** A container's model whose calls need not be repeated for each program that shares a file. */
export function statelessNative(call: NativeFunction["call"]): NativeFunction {
  return { kind: "native", call, isStateless: true };
}

export function external(packageName: string, name: string, origin?: Origin): ExternalValue {
  return { kind: "external", package: packageName, name, origin };
}

export function arrayOf(entries: Entry[], madeUnder?: Assumption): ArrayValue {
  return { kind: "array", entries, madeUnder };
}

export function iteratorOf(entries: Entry[], madeUnder?: Assumption): ArrayValue {
  return { kind: "array", entries, madeUnder, isIterator: true };
}

export function objectOf(written: Record<string, Value>, site: Site): ObjectValue {
  const properties = new Map<string, Entry>();
  for (const key in written) properties.set(key, { value: written[key], site });
  return { kind: "object", properties };
}

/** The entry, under `assumption` unless it has one of its own. */
export function entryUnder(entry: Entry, assumption: Assumption | undefined): Entry {
  return { value: entry.value, site: entry.site, assumption: entry.assumption ?? assumption, isSpread: entry.isSpread };
}

/** The entry with another value, at the same place and under the same assumption. */
export function entryWith({ site, assumption, isSpread }: Entry, value: Value): Entry {
  return { value, site, assumption, isSpread };
}

/** The emitted type of an interface, a primitive or anything else that is no class at run time. */
export const NO_CLASS = external("", "Object");

/** The emitted type of a class that was imported with `import type`. */
export const ERASED_CLASS = external("", "Function");

export function externalMember(parent: ExternalValue, key: string): ExternalValue {
  if (parent.name === "" && key === "default") return parent;
  return derivedFrom(parent, parent.name ? `${parent.name}.${key}` : key);
}

export function resultOfExternal(callee: ExternalValue, args: Entry[]): ExternalValue {
  return derivedFrom(callee, `${callee.name}()`, args);
}

/** A loop can build an expression without end. Its history is then dropped, so that no walk through it is long. */
function derivedFrom(parent: ExternalValue, name: string, args?: Entry[]): ExternalValue {
  let size = 1 + (parent.size ?? 0);
  if (args) for (const { value } of args) size += sizeOf(value);
  return size > LIMITS.packageExpression.most
    ? { kind: "external", package: parent.package, name: "(…)", isUnique: true }
    : { kind: "external", package: parent.package, name, parent, args, size };
}

function sizeOf(value: Value): number {
  if (is(value, "either")) return value.options.reduce((sum: number, option) => sum + sizeOf(option), 0);
  return is(value, "external") ? (value.size ?? 0) : 0;
}

/** Plain values as a list's entries or a call's arguments, all at one place. */
export function entriesAt(site: Site, values: Value[]): Entry[] {
  return values.map((value) => ({ value, site }));
}

export function valuesOf(entries: Iterable<Entry>): Value[] {
  const values: Value[] = [];
  for (const { value } of entries) values.push(value);
  return values;
}

/** The unknown result of stopping at a limit. */
export function pastLimit(name: LimitName): UnknownValue {
  return unknown(`it lies past ${describeLimit(name)}`);
}

import { position, type Site } from "../../../base/site.js";
import type { ClassMemberSyntax } from "../../../facts/syntax.js";
import {
  arrayOf,
  flattenedEntries,
  identityOf,
  is,
  isCompound,
  native,
  newClass,
  objectOf,
  type ClassValue,
  type Entry,
  type NativeFunction,
  type ObjectValue,
  type Program,
  type Value,
} from "../../../interpreter/index.js";
import { INERT } from "./running-spec.js";

/** A class that a testing library makes. It has no decorators yet, and its constructor has these parameters. */
export function madeUpClass(program: Program, name: string, site: Site, parameters: string[] = []): ClassValue {
  const at = position(site.line, site.column, site.endLine, site.endColumn);
  const body = { kind: "literal", value: null } as const;
  const value = { kind: "function", parameters: parameters.map((target) => ({ target, at })), body, at } as const;
  const members: ClassMemberSyntax[] =
    parameters.length > 0 ? [{ role: "constructor", name: "constructor", value, at }] : [];
  return newClass({
    name,
    syntax: { kind: "class", name, supertypes: [], members, decorators: [], at },
    scope: program.scopeOf(program.files[0]!.source),
    site,
  });
}

/** An object of a testing library, with the methods that bear on wiring. Its other members are inert. */
export function handleWith(
  methods: Record<string, NativeFunction["call"]>,
  site: Site,
  fields: Record<string, Value> = {},
): ObjectValue {
  const natives = Object.entries(methods).map(([name, call]) => [name, native(call)] as const);
  return {
    ...objectOf({ ...fields, ...Object.fromEntries(natives) }, site),
    onMissing: (key) => INERT.onMember!(key, site, false),
  };
}

/** A copy of a module's metadata that later changes to the spec's lists leave alone. */
export function frozenLists(metadata: Value): Value {
  if (!is(metadata, "object")) return metadata;
  const copy = (list: Entry): Entry =>
    is(list.value, "array") ? { ...list, value: arrayOf([...list.value.entries]) } : list;
  return { ...metadata, properties: new Map([...metadata.properties].map(([key, list]) => [key, copy(list)])) };
}

/** The items of some lists, through the lists within them. */
export function itemsOfLists(lists: (Entry | undefined)[]): Entry[] {
  return lists.flatMap((list) => flattenedEntries(list));
}

/**
 * A key that is equal for two values which give the same wiring. A hook makes its lists and mocks anew for each test,
 * and the testing module is read only once.
 */
export function shapeOf(value: Value, around: Value[] = []): string {
  if (!isCompound(value)) return identityOf(value);
  if (around.includes(value)) return "^";
  const inner = (entry: Entry): string => `${entry.assumption ? "?" : ""}${shapeOf(entry.value, [...around, value])}`;
  switch (value.kind) {
    case "array":
      return `[${value.entries.map(inner).join()}]`;
    case "either":
      return `(${value.options.map((option) => shapeOf(option, [...around, value])).join("|")})`;
    case "object": {
      const properties = value.instanceOf ? [] : [...value.properties];
      const parts = properties.map(([key, entry]) => (key === "useValue" ? key : `${key}:${inner(entry)}`));
      return `{${parts.join()}${value.rest === undefined ? "" : "…"}}`;
    }
    case "function":
      return `${value.scope.file.source.path}@${String(value.syntax.at)}`;
    case "external":
      return value.args && !value.isInstance
        ? `${value.package}#${value.name}${value.args.map(inner).join()}`
        : identityOf(value);
    case "unknown":
    case "native":
      return value.kind;
    default:
      return identityOf(value);
  }
}

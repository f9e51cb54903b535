import {
  arrayOf,
  intendedValue,
  is,
  propertyEntry,
  type Annotation,
  type ClassValue,
  type Entry,
  type ObjectValue,
  type Program,
} from "../../../interpreter/index.js";
import { shapeOf } from "../../kit/index.js";
import { DECLARABLES, decoratorOf, itemsOf } from "../metadata.js";

/** Runs an action while the classes have the metadata that the overrides give them, as they do during a test. */
export function withMetadata<Result>(program: Program, overrides: Entry[], action: () => Result): Result {
  const originals = new Map<ClassValue, Annotation[]>();
  for (const { value } of overrides) {
    const [owner, override] = is(value, "array") ? value.entries.map((each) => intendedValue(each.value)) : [];
    const decorator = decoratorOf(owner, "NgModule", ...DECLARABLES);
    const options = decorator?.args[0];
    if (!is(owner, "class") || !decorator || !options || !is(options.value, "object")) continue;
    program.willChange(owner);
    if (!originals.has(owner)) originals.set(owner, owner.annotations);
    const changed = { ...options, value: overridden(program, options.value, override as ObjectValue) };
    owner.annotations = owner.annotations.map((each) => (each === decorator ? { ...each, args: [changed] } : each));
  }
  const result = action();
  for (const [owner, annotations] of originals) owner.annotations = annotations;
  return result;
}

/** The first override that could not be read in full, if there is one. */
export function unreadOverride(program: Program, overrides: Entry[]): Entry | undefined {
  return overrides.find(({ value }) => {
    const [owner, override] = is(value, "array") ? value.entries.map((each) => intendedValue(each.value)) : [];
    const parts = is(override, "object") ? [...override.properties.values()].map((each) => each.value) : [override];
    const removed = propertyEntry(override, "remove")?.value;
    const items = is(removed, "object")
      ? [...removed.properties.values()].flatMap((list) => itemsOf(program, list))
      : [];
    return (
      is(owner, "unknown") ||
      parts.some((part) => !is(part, "object") || part.rest !== undefined) ||
      items.some((item) => is(item.value, "unknown"))
    );
  });
}

function overridden(program: Program, options: ObjectValue, override: ObjectValue): ObjectValue {
  const properties = new Map(options.properties);
  const changes = (key: string): [string, Entry][] => {
    const part = propertyEntry(override, key)?.value;
    return is(part, "object") ? [...part.properties] : [];
  };
  for (const [key, entry] of changes("set")) properties.set(key, entry);
  for (const [key, entry] of changes("remove")) {
    const removed = new Set(itemsOf(program, entry).map(({ value }) => shapeOf(value)));
    const kept = itemsOf(program, properties.get(key)).filter(({ value }) => !removed.has(shapeOf(value)));
    if (is(entry.value, "array")) properties.set(key, { ...entry, value: arrayOf(kept) });
    else properties.delete(key);
  }
  for (const [key, entry] of changes("add")) {
    const before = properties.get(key);
    properties.set(key, before && is(entry.value, "array") ? { ...entry, value: arrayOf([before, entry]) } : entry);
  }
  const setsTemplate = [...changes("set"), ...changes("add")].some(([key]) => key === "template");
  if (setsTemplate) properties.delete("templateUrl");
  return { ...options, properties };
}

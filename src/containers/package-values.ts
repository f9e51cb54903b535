import { alternativesOf, listedEntries, propertyEntry } from "../interpreter/values/choices.js";
import { external, is, type Entry, type ExternalValue } from "../interpreter/values/value.js";

/** The value of a token as a package's model writes it: `Name`, `other#Name` or `'text'`. */
export function modelledToken(packageName: string, token: string): ExternalValue | string {
  if (token.startsWith("'")) return token.slice(1, -1);
  const [first = "", name] = token.split("#");
  return name === undefined ? external(packageName, first) : external(first, name);
}

/** What a model's path, such as `0.loader` or `0.*`, leads to in a call's arguments. An unknown value ends the walk. */
export function entriesAtPath(args: Entry[], path: string): Entry[] {
  const [first, ...steps] = path.split(".");
  const start = first === "*" ? args : args.slice(Number(first), Number(first) + 1);
  return steps.reduce((entries, step) => entries.flatMap(alternativesOf).flatMap((each) => follow(each, step)), start);
}

function follow(entry: Entry, step: string): Entry[] {
  if (is(entry.value, "unknown")) return [entry];
  if (step === "*") return listedEntries(entry);
  const found = propertyEntry(entry.value, step);
  return found ? [{ ...found, assumption: found.assumption ?? entry.assumption }] : [];
}

import {
  alternativesOf,
  external,
  identityOf,
  intendedValue,
  is,
  lineageOf,
  listedEntries,
  NOT_KNOWN,
  propertyEntry,
  unknown,
  type ClassValue,
  type Entry,
  type ExternalValue,
  type Value,
} from "../../../interpreter/index.js";
import { providersOf, type ActiveModel, type PackageModels } from "../../../packages/models.js";
import type { ProviderFact } from "../../../packages/schema.js";

/** The value of a token as a package's model writes it: `Name`, `other#Name` or `'text'`. */
export function modelledToken(packageName: string, token: string): ExternalValue | string {
  if (token.startsWith("'")) return token.slice(1, -1);
  const [first = "", name] = token.split("#");
  return name === undefined ? external(packageName, first) : external(first, name);
}

/**
 * The values that a model's path, such as `0.loader` or `0.*`, leads to in a call's arguments. An unknown value ends
 * the walk.
 */
export function entriesAtPath(args: Entry[], path: string): Entry[] {
  const ways = path.split("|").map((way) => entriesAlong(args, way));
  return ways.find((entries) => entries.some(({ value }) => value !== undefined)) ?? ways.at(-1) ?? [];
}

function entriesAlong(args: Entry[], way: string): Entry[] {
  const [first, ...steps] = way.split(".");
  const start = first === "*" ? args : args.slice(Number(first), Number(first) + 1);
  return steps.reduce((entries, step) => entries.flatMap(alternativesOf).flatMap((each) => follow(each, step)), start);
}

function follow(entry: Entry, step: string): Entry[] {
  const { value } = entry;
  if (is(value, "unknown")) return [entry];
  if (step === "*") return listedEntries(entry);
  if (is(value, "external"))
    return [
      { ...entry, value: { kind: "external", package: value.package, name: `${value.name}.${step}`, parent: value } },
    ];
  const found = is(value, "array") ? value.entries[Number(step)] : propertyEntry(value, step);
  if (found) return [{ ...found, assumption: found.assumption ?? entry.assumption }];
  return is(value, "object") && value.rest ? [{ ...entry, value: unknown(NOT_KNOWN) }] : [];
}

/**
 * The token that a package's function, decorator or constant really gives, so that two ways of writing one token are
 * equal. Any other value, and a call whose arguments are not known, is returned as it is.
 */
export function canonicalToken(packages: PackageModels, token: Value): Value {
  if (!is(token, "external") || !packages.of(token.package)?.tokens.length) return token;
  // The token may be a member of a call's result, as in `registerAs("db").KEY`.
  const args = (token.args ?? token.parent?.args ?? []).map(({ value }) => value);
  return computedToken(packages, token.package, token.name.replace(/\(\)$/, ""), args) ?? token;
}

/** Undefined if the model has no such function, or the name of an argument is not known. */
export function computedToken(packages: PackageModels, packageName: string, name: string, args: Value[]): Value {
  const fact = packages.of(packageName)?.tokens.find(({ names }) => names.includes(name));
  if (!fact) return undefined;
  const given = args.map(namePart).map((arg) => (arg === fact.defaultName ? undefined : arg));
  const form = fact.forms.find((each) => indexesIn(each).every((index) => given[index] !== undefined));
  if (!form || indexesIn(form).some((index) => textOf(given[index]) === undefined)) return undefined;
  // A class that extends one of a package's, such as a custom repository, may be its own token.
  if (fact.keepsSubclassesOf && extendsOneOf(given[0], packageName, fact.keepsSubclassesOf)) return given[0];
  const filled = form.replace(PLACEHOLDER, (_, index: string) => textOf(given[Number(index)]) ?? "");
  return modelledToken(packageName, filled);
}

const PLACEHOLDER = /\{(\d)\}/g;

function indexesIn(form: string): number[] {
  return form.match(PLACEHOLDER)?.map((placeholder) => Number(placeholder[1])) ?? [];
}

/** An object of options stands for its `name`. */
function namePart(argument: Value): Value {
  const value = intendedValue(argument);
  return is(value, "object") ? intendedValue(value.properties.get("name")?.value ?? value.rest) : value;
}

function textOf(value: Value): string | undefined {
  return is(value, "class") ? value.name : typeof value === "string" ? value : undefined;
}

function extendsOneOf(value: Value, packageName: string, bases: string[]): boolean {
  const base = is(value, "class") ? lineageOf(value).at(-1)?.base : undefined;
  return bases.some((each) => identityOf(modelledToken(packageName, each)) === identityOf(base));
}

/** The fields that a package assigns once the container has handed out the instance. */
export function lateFieldsOf(packages: PackageModels, owner: ClassValue): string[] {
  return lineageOf(owner)
    .flatMap(({ annotations }) => annotations)
    .filter(({ package: from, name }) => from && packages.of(from)?.lateFields.some((each) => each.decorator === name))
    .flatMap(({ member }) => member ?? []);
}

/** The model's modules that provide a token, such as `TypeOrmModule.forFeature`. */
export function modulesProviding(packages: PackageModels, token: Value): string[] {
  return packages
    .all()
    .flatMap((model) =>
      model.modules
        .filter((fact) => providersOf(fact).some((each) => !each.isPrivate && mayGive(model, each.token, token)))
        .flatMap(({ names }) => names),
    );
}

/** Whether some arguments make this entry of a model give the token. */
export function mayGive(model: ActiveModel, use: ProviderFact["token"], token: Value): boolean {
  if (typeof use !== "string" && "at" in use) return false;
  const fact = model.tokens.find(({ names }) => names.includes(typeof use === "string" ? use : use.call));
  if (extendsOneOf(token, model.name, fact?.keepsSubclassesOf ?? [])) return true;
  return [...(typeof use === "string" ? [use] : []), ...(fact?.forms ?? [])].some((form) => {
    const value = modelledToken(model.name, form);
    if (typeof value !== "string" || typeof token !== "string") return identityOf(value) === identityOf(token);
    const fixedParts = value.split(/\{\d\}/).map((part) => part.replace(/\W/g, "\\$&"));
    return fixedParts.some(Boolean) && new RegExp(`^${fixedParts.join(".+")}$`).test(token);
  });
}

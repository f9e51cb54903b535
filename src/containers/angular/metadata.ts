import type { Site } from "../../base/site.js";
import {
  alternativesOf,
  intendedValue,
  is,
  isCompound,
  listedEntries,
  mapOptions,
  nameOf,
  propertyEntry,
  type Annotation,
  type ClassValue,
  type Compound,
  type Entry,
  type ExternalValue,
  type Program,
  type Value,
} from "../../interpreter/index.js";
import { isOnClass } from "../kit/index.js";

export const CORE = "@angular/core";
/** Entry points such as `@angular/common/http` count as their package. */
export const COMMON = "@angular/common";
export const DECLARABLES = ["Component", "Directive", "Pipe"];
export const INJECTABLES = ["Injectable", "Service"];

export type ClassEntry = Entry & { value: ClassValue };

/** As in Angular, `forwardRef` marks the function that it is given. */
export type ForwardRef = Compound & { isForwardRef?: true };

/** The result of `new InjectionToken(…)`, with what was written there. */
export interface InjectionToken extends ExternalValue {
  definition?: { name: string; options: Value; site: Site };
}

export function definitionOf(token: Value): InjectionToken["definition"] {
  return is(token, "external") ? (token as InjectionToken).definition : undefined;
}

function isForwardRef(value: Value): boolean {
  return isCompound(value) && "isForwardRef" in value;
}

/** The class's own decorator of one of these names. Angular inherits none of them. */
export function decoratorOf(value: Value, ...names: string[]): Annotation | undefined {
  if (!is(value, "class")) return undefined;
  return value.annotations.find((each) => each.package === CORE && isOnClass(each) && names.includes(each.name));
}

/** Whether Angular's compiler rewrites the class, and so writes a factory for it. */
export function isCompiled(owner: ClassValue): boolean {
  return !!decoratorOf(owner, "NgModule", ...INJECTABLES, ...DECLARABLES);
}

/** An option of a component, directive, pipe or NgModule. */
export function optionOf(owner: ClassValue, key: string): Entry | undefined {
  return propertyEntry(decoratorOf(owner, "NgModule", ...DECLARABLES)?.args[0]?.value, key);
}

/** Each thing that an entry may be once all files have loaded, with `forwardRef` opened and installed packages read. */
export function meaningsOf(program: Program, entry: Entry): Entry[] {
  const { installed } = program;
  if (hasOneMeaning(entry.value) && !installed.isRead(entry.value)) return [entry];
  return alternativesOf({ ...entry, value: intendedValue(entry.value) }).flatMap((option) => {
    const value = installed.actual(intendedValue(option.value), option.site);
    return alternativesOf({
      ...option,
      value: isForwardRef(value)
        ? installed.actual(intendedValue(program.call(value, [], option.site)), option.site)
        : value,
    });
  });
}

function hasOneMeaning(value: Value): boolean {
  return !isCompound(value) || (value.kind !== "either" && value.kind !== "unloaded" && !isForwardRef(value));
}

/** All that a list holds, through nested lists and `forwardRef`. */
export function itemsOf(program: Program, list: Entry | undefined): Entry[] {
  const items: Entry[] = [];
  if (list) addItems(program, list, [], items);
  return items;
}

/** `around` holds the lists on the way here, since a list may hold itself. */
function addItems(program: Program, list: Entry, around: Value[], items: Entry[]): void {
  if (program.limits.isOver("nesting", around.length, list.site)) return;
  for (const entry of meaningsOf(program, list)) {
    if (!is(entry.value, "array")) {
      if (isCompound(entry.value)) items.push(entry);
    } else if (!around.includes(entry.value)) {
      const within = [...around, entry.value];
      for (const item of listedEntries(entry)) addItems(program, item, within, items);
    }
  }
}

/** The result of a function that imports something lazily. Angular takes a file's default export. */
export function loadedBy(program: Program, { value: loader, site }: Entry): Value {
  return mapOptions(program.call(loader, [], site), (result) =>
    is(result, "namespace") ? program.member(result, "default", site) : result,
  );
}

export function classesIn(program: Program, list: Entry | undefined): ClassEntry[] {
  return itemsOf(program, list).filter((entry): entry is ClassEntry => is(entry.value, "class"));
}

/** A package's export as `package#name`, and the result of calling one as `package#name()`. */
export function apiName(value: Value): string | undefined {
  return is(value, "external") ? `${value.package}#${value.name}` : undefined;
}

export function tokenName(token: Value): string {
  return definitionOf(token)?.name || nameOf(token);
}

/** Whether the token's declaration was read, so that it is known whether the token provides itself. */
export function isOwnToken(token: Value): boolean {
  return is(token, "class") || !!definitionOf(token);
}

import {
  annotationsOn,
  intendedValue,
  lineageOf,
  nameOf,
  type Annotation,
  type ClassValue,
  type Value,
} from "../../interpreter/index.js";
import { hasForeignDecorator } from "../kit/index.js";
import type { Component } from "../../wiring/model.js";

type Scope = Component["scope"];

/** The decorators of classes that Midway itself asks for, with the scope that each sets. All apply `@Provide`. */
const ROLES = new Map<string, Scope>([
  ...["Controller", "WSController", "Consumer", "Provider", "Queue", "Schedule", "Processor", "Job"].map(
    (name) => [name, "request"] as const,
  ),
  ...["Configuration", "Middleware", "Catch", "Match", "Pipe", "Guard", "Aspect", "Framework", "Mock"].map(
    (name) => [name, "singleton"] as const,
  ),
]);

export const CORE_PACKAGES = ["@midwayjs/core", "@midwayjs/decorator"];

export function isMidwayCore(packageName: string): boolean {
  return CORE_PACKAGES.includes(packageName);
}

function isMidwayPackage(packageName: string): boolean {
  return packageName.startsWith("@midwayjs/");
}

export function isMidwayAnnotation({ package: from, name }: Annotation, ...names: string[]): boolean {
  return !!from && isMidwayPackage(from) && names.includes(name);
}

export function findOnClass(owner: ClassValue, ...names: string[]): Annotation | undefined {
  return annotationsOn(owner).findLast((mark) => isMidwayAnnotation(mark, ...names));
}

export function isProvided(owner: ClassValue): boolean {
  return !!findOnClass(owner, "Provide", "Singleton") || isAskedByFramework(owner);
}

/** Another package's decorator on a class with Midway's injections is taken for a wrapper around `@Controller` or the like. */
export function isAskedByFramework(owner: ClassValue): boolean {
  const isWrapped =
    hasForeignDecorator(owner, isMidwayPackage) &&
    owner.annotations.some((mark) => isMidwayAnnotation(mark, "Provide", "Inject", "LazyInject"));
  return isWrapped || !!findOnClass(owner, "Autoload", ...ROLES.keys());
}

/** The last decorator to set a scope wins. Only version 3 inherits one. */
export function scopeOfClass(owner: ClassValue, version: number): Scope {
  for (const each of version < 4 ? lineageOf(owner) : [owner]) {
    const mark = findOnClass(each, "Scope", "Singleton", ...ROLES.keys());
    if (mark) return mark.name === "Scope" ? scopeNamed(mark.args[0]?.value) : (ROLES.get(mark.name) ?? "singleton");
  }
  return "request";
}

export function scopeNamed(value: Value): Scope {
  const name = nameOf(intendedValue(value));
  return name.endsWith("Singleton") ? "singleton" : name.endsWith("Prototype") ? "prototype" : "request";
}

export function initHookOf(owner: ClassValue): string | undefined {
  return lineageOf(owner)
    .map(({ annotations }) => annotations.findLast((mark) => isMidwayAnnotation(mark, "Init"))?.member)
    .find(Boolean);
}

/** The argument of `@Provide`. */
export function identifierOf(owner: ClassValue): Value {
  return findOnClass(owner, "Provide")?.args[0]?.value;
}

/** The names that a class answers to: its `@Provide` identifier, and its own name in camel case. */
export function namesOfClass(owner: ClassValue): Value[] {
  const identifier = identifierOf(owner);
  return [...(identifier === undefined ? [] : [identifier]), camelCase(owner.name)];
}

/** As Midway does it: `HTTPClient` is `httpClient`, and `S3store` is `s3Store`. */
export function camelCase(name: string): string {
  const words = name.replace(/(\p{Ll})(\p{Lu})/gu, "$1_$2").replace(/(\p{Lu})(\p{Lu}\p{Ll})/gu, "$1_$2");
  return words
    .toLowerCase()
    .replace(/^_+/, "")
    .replace(/_+(.|$)/gu, (_, next: string) => next.toUpperCase())
    .replace(/\d+\p{L}/gu, (digitsAndLetter) => digitsAndLetter.toUpperCase());
}

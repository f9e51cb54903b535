import { capitalised } from "../../base/phrases.js";
import {
  intendedValue,
  is,
  listedEntries,
  nameOf,
  propertyEntry,
  whyUnknown,
  type Annotation,
  type Entry,
  type Value,
} from "../../interpreter/index.js";
import type { Wanted } from "./candidates.js";
import { SPRING_DECORATORS, type SpringSettings } from "./options.js";

/** The decorators whose names the config cannot change. */
const FIXED_NAMES = [
  "Bean",
  "Configuration",
  "DependsOn",
  "LazyInject",
  "Named",
  "Optional",
  "PostConstruct",
  "Primary",
  "Prototype",
  "Qualifier",
  "RequestScope",
  "SessionScope",
  "Value",
];
const CONDITION = /^(?:[Pp]rofile|[Cc]onditional(?:On\w+)?)$/;

export function uncapitalised(name: string): string {
  return name.charAt(0).toLowerCase() + name.slice(1);
}

function isAmong(name: string, names: string[]): boolean {
  return names.includes(name) || names.includes(capitalised(name));
}

export function isKnownDecorator(name: string, { decorators }: SpringSettings): boolean {
  const lists = [FIXED_NAMES, ...Object.values(decorators)];
  return CONDITION.test(name) || lists.some((names) => isAmong(name, names));
}

/** Whether a decorator of this name makes a bean where no config says otherwise. */
export function isBeanDecorator(name: string): boolean {
  return isAmong(name, SPRING_DECORATORS.component);
}

/** `@Profile`, `@Conditional` or `@ConditionalOn…`. */
export function findCondition(annotations: Annotation[]): Annotation | undefined {
  return annotations.find(({ name }) => CONDITION.test(name));
}

/** Decorators are known by name alone, wherever they come from, and with or without a capital. */
export function findAnnotation(annotations: Annotation[], ...names: string[]): Annotation | undefined {
  return annotations.find(({ name }) => isAmong(name, names));
}

/** The decorator that makes a class or a method a bean. */
export function findBeanMarker(annotations: Annotation[], { decorators }: SpringSettings): Annotation | undefined {
  return findAnnotation(annotations, ...decorators.component, "Bean");
}

export function findInjectMarker(annotations: Annotation[], { decorators }: SpringSettings): Annotation | undefined {
  return findAnnotation(annotations, ...decorators.inject, "LazyInject");
}

/** An option written as `@Decorator({ key: value })`. */
export function optionOf(annotation: Annotation | undefined, key: string): Value {
  return propertyEntry(annotation?.args[0]?.value, key)?.value;
}

/**
 * The values that stand for a bean in `@X("a", "b")`, `@X(["a"])` or `@X({ name: "a" })`. Options and switches do not.
 */
export function tokensIn(annotation: Annotation | undefined): Value[] {
  return (annotation?.args ?? [])
    .map((arg) => (isOptions(arg.value) ? tokenOption(arg.value) : arg))
    .flatMap((entry) => (is(entry?.value, "array") ? listedEntries(entry) : (entry ?? [])))
    .map(({ value }) => intendedValue(value))
    .filter((value) => value !== undefined && value !== null && typeof value !== "boolean");
}

function isOptions(value: Value): boolean {
  return is(value, "object") && !value.instanceOf;
}

function tokenOption(options: Value): Entry | undefined {
  return propertyEntry(options, "name") ?? propertyEntry(options, "value") ?? propertyEntry(options, "token");
}

/** The bean name that a token is, if it is one. A class stands for its default name. */
export function beanNameOf(token: Value): string | undefined {
  if (is(token, "class")) return defaultNames(token.name)[0];
  return typeof token === "string" || typeof token === "number" || is(token, "symbol") ? nameOf(token) : undefined;
}

/** Asks for the bean that a token names, or says why it names none. */
export function wantedByName(token: Value): Pick<Wanted, "qualifier" | "unreadable"> {
  const qualifier = beanNameOf(token);
  return { qualifier, unreadable: token !== undefined && qualifier === undefined ? whyUnreadable(token) : undefined };
}

function whyUnreadable(token: Value): string {
  if (is(token, "external")) return `\`${token.name}\` comes from outside the source`;
  return is(token, "object") ? "it is an object, not a name or a class" : whyUnknown(token);
}

export function namesIn(annotation: Annotation | undefined): string[] {
  return tokensIn(annotation).flatMap((token) => beanNameOf(token) ?? []);
}

/** Spring leaves `URLService` as it is. A home-made container may well not, so both forms count. */
export function defaultNames(className: string): string[] {
  const lowered = uncapitalised(className);
  return /^\p{Lu}{2}/u.test(className) ? [className, lowered] : [lowered];
}

/** `@Lazy` and `@Lazy(true)` are on; `@Lazy(false)` is off. */
export function switchOf(annotation: Annotation | undefined): boolean | undefined {
  return annotation && annotation.args[0]?.value !== false;
}

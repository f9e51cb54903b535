import { listedEntries, propertyEntry } from "../../link/values/choices.js";
import { nameOf } from "../../link/values/identity.js";
import { is, type Annotation, type Value } from "../../link/values/value.js";

/** Decorators are known by name alone, wherever they come from, and with or without a capital. */
export function findAnnotation(annotations: Annotation[], ...names: string[]): Annotation | undefined {
  return annotations.find(
    ({ name }) => names.includes(name) || names.includes(name.charAt(0).toUpperCase() + name.slice(1)),
  );
}

/** An option written as `@Decorator({ key: value })`. */
export function optionOf(annotation: Annotation | undefined, key: string): Value {
  return propertyEntry(annotation?.args[0]?.value, key)?.value;
}

/** The bean names in `@X("a", "b")`, `@X(["a"])` or `@X({ name: "a" })`. A class stands for its default name. */
export function namesIn(annotation: Annotation | undefined): string[] {
  return (annotation?.args ?? [])
    .map((arg) => propertyEntry(arg.value, "name") ?? propertyEntry(arg.value, "value") ?? arg)
    .flatMap((entry) => (is(entry.value, "array") ? listedEntries(entry) : [entry]))
    .flatMap(({ value }) => {
      if (is(value, "class")) return defaultName(value.name);
      return typeof value === "string" || is(value, "symbol") ? nameOf(value) : [];
    });
}

export function defaultName(className: string): string {
  return className.charAt(0).toLowerCase() + className.slice(1);
}

/** `@Lazy` and `@Lazy(true)` are on; `@Lazy(false)` is off. */
export function switchOf(annotation: Annotation | undefined): boolean | undefined {
  return annotation && annotation.args[0]?.value !== false;
}

import { annotationsOn, nameOf, type ClassValue, type Value } from "../../../interpreter/index.js";
import type { Component } from "../../../wiring/model.js";
import { isInversifyAnnotation } from "../injection-points.js";

/** The scope that a string such as "Singleton", or a member of Inversify's own list of scopes, names. */
export function scopeNamed(value: Value): Component["scope"] | undefined {
  const name = nameOf(value);
  if (name.endsWith("Singleton")) return "singleton";
  return /(?:Transient|Request)$/.test(name) ? "prototype" : undefined;
}

/** The scope in `@injectable("Singleton")`. */
export function declaredScope(owner: ClassValue): Component["scope"] | undefined {
  return scopeNamed(annotationsOn(owner).find((each) => isInversifyAnnotation(each, "injectable"))?.args[0]?.value);
}

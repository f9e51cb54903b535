import { is, lineageOf, propertyEntry, type ClassValue, type Entry, type Value } from "../../../interpreter/index.js";
import type { Component } from "../../../wiring/model.js";
import { isNestAnnotation } from "../api.js";
import { enhancersOf } from "./enhancers.js";
import { classInjectionPoints, type InjectionPoint } from "./injection-points.js";

/** What a class declares, whichever module provides it. */
export interface Declared {
  points: InjectionPoint[];
  enhancers: Entry[];
  scope: Component["scope"];
}

const known = new WeakMap<ClassValue, { declared: Declared; annotationCount: number }>();

/** A class is often in several applications. It is read again only if a file that loaded since has decorated it by hand. */
export function declaredBy(owner: ClassValue): Declared {
  const [earlier, annotationCount] = [known.get(owner), owner.annotations.length];
  if (earlier?.annotationCount === annotationCount) return earlier.declared;
  const declared = { points: classInjectionPoints(owner), enhancers: enhancersOf(owner), scope: declaredScope(owner) };
  known.set(owner, { declared, annotationCount });
  return declared;
}

function declaredScope(owner: ClassValue): Component["scope"] {
  for (const { annotations } of lineageOf(owner)) {
    const mark = annotations.find((each) => isNestAnnotation(each, ["Injectable", "Controller"]));
    if (mark) return scopeOf(propertyEntry(mark.args[0]?.value, "scope")?.value) ?? "singleton";
  }
  return "singleton";
}

export function scopeOf(value: Value): Component["scope"] | undefined {
  const name = is(value, "external") ? value.name : undefined;
  return name === "Scope.REQUEST" ? "request" : name === "Scope.TRANSIENT" ? "prototype" : undefined;
}

import { is, lineageOf, propertyEntry, type ClassValue, type Entry, type Value } from "../../../interpreter/index.js";
import type { Component } from "../../../wiring/model.js";
import { isNestAnnotation } from "../api.js";
import type { Scan } from "../scan.js";
import { enhancersOf } from "./enhancers.js";
import { classInjectionPoints, type InjectionPoint } from "./injection-points.js";

/** The facts that a class declares, whichever module provides it. */
export interface Declared {
  points: InjectionPoint[];
  enhancers: Entry[];
  scope: Component["scope"];
  /** How many decorators the class had when it was read. */
  annotationCount: number;
}

/** A class is often in several applications. It is read again only if a file that loaded since has decorated it by hand. */
export function declaredBy({ api, program }: Scan, written: ClassValue): Declared {
  const owner = program.installed.linked(written);
  const [earlier, annotationCount] = [api.declared.get(owner), owner.annotations.length];
  if (earlier?.annotationCount === annotationCount) return earlier;
  const [points, enhancers] = [classInjectionPoints(owner), enhancersOf(owner)];
  const declared = { points, enhancers, scope: declaredScope(owner), annotationCount };
  api.declared.set(owner, declared);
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

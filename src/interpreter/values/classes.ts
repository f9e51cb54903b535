import type { ClassMemberSyntax, FunctionSyntax, ParameterSyntax } from "../../facts/syntax.js";
import { siteIn, type Position, type Site } from "../../base/site.js";
import { intendedValue } from "./choices.js";
import { is, unknown, type Annotation, type ClassValue, type Value } from "./value.js";

const LONGEST_LINEAGE = 64;

/** A class and its base classes, as far as they are the user's own. */
export function lineageOf(start: ClassValue): ClassValue[] {
  const lineage: ClassValue[] = [];
  for (
    let next: Value = start;
    is(next, "class") && !lineage.includes(next) && lineage.length < LONGEST_LINEAGE;
    next = intendedValue(next.base)
  )
    lineage.push(next);
  return lineage;
}

/** The base class that ends the lineage without being known: from a package, or not followed. */
export function foreignBaseOf(start: ClassValue): Value {
  const base = intendedValue(lineageOf(start).at(-1)?.base);
  return is(base, "class") ? unknown(`it lies over ${LONGEST_LINEAGE} base classes up`) : base;
}

interface FoundMember {
  owner: ClassValue;
  member: ClassMemberSyntax;
}

/** The nearest member that `matches`, in the class or above it. */
export function findMember(
  start: ClassValue,
  matches: (member: ClassMemberSyntax) => boolean,
): FoundMember | undefined {
  for (const owner of lineageOf(start)) {
    const member = owner.syntax.members.find(matches);
    if (member) return { owner, member };
  }
  return undefined;
}

/** The class's own constructor, if it has one. */
export function constructorOf({ syntax }: ClassValue): ClassMemberSyntax | undefined {
  return syntax.members.find(({ role }) => role === "constructor");
}

export function functionOf(member: ClassMemberSyntax | undefined): FunctionSyntax | undefined {
  return member?.value?.kind === "function" ? member.value : undefined;
}

/** The parameters of one of the class's own methods, or by default of its own constructor. */
export function parametersOf(owner: ClassValue, method = "constructor"): ParameterSyntax[] | undefined {
  return functionOf(owner.syntax.members.find(({ name, role }) => name === method && role !== "field"))?.parameters;
}

export function parameterName(parameter: ParameterSyntax | undefined, index: number): string {
  return typeof parameter?.target === "string" ? parameter.target : `#${index}`;
}

export function siteInClass(owner: ClassValue, part: { at: Position }): Site {
  return siteIn(owner.site.file, part.at);
}

/** The annotations on the class itself, or on one member or parameter of its own. */
export function annotationsOn(owner: ClassValue, member?: string, parameter?: number): Annotation[] {
  return owner.annotations.filter((annotation) => annotation.member === member && annotation.parameter === parameter);
}

import { memoize } from "../../base/memoize.js";
import { siteIn, type Position, type Site } from "../../base/site.js";
import { EMPTY_MAP } from "../../base/sparse-map.js";
import type { ClassMemberSyntax, ClassSyntax, FunctionSyntax, ParameterSyntax } from "../../facts/syntax.js";
import { intendedValue } from "./choices.js";
import { newIdentity } from "./identity.js";
import {
  is,
  unknown,
  type Annotation,
  type ClassValue,
  type FunctionValue,
  type ObjectValue,
  type Value,
} from "./value.js";

type Declaration = Pick<ClassValue, "name" | "syntax" | "scope" | "site" | "madeUnder"> & { base?: Value };

/** A class with no static members and no decorators yet. */
export function newClass({ name, syntax, scope, site, base, madeUnder }: Declaration): ClassValue {
  return {
    kind: "class",
    name,
    identity: newIdentity(),
    syntax,
    scope,
    site,
    base,
    properties: new Map(),
    annotations: [],
    opaqueDecorators: [],
    emittedTypes: EMPTY_MAP,
    madeUnder,
  };
}

/** A class and its base classes, as far as they are the user's own. */
export function lineageOf(start: ClassValue): ClassValue[] {
  const lineage = [start];
  // Only a base that was read too early can lead round in a ring.
  let seen: Set<ClassValue> | undefined;
  for (let { base } = start; base !== undefined;) {
    const next = intendedValue(base);
    if (next !== base) seen ??= new Set(lineage);
    if (!is(next, "class") || seen?.has(next)) break;
    lineage.push(next);
    seen?.add(next);
    base = next.base;
  }
  return lineage;
}

/** The base class that ends the lineage without being known: from a package, or not followed. */
export function foreignBaseOf(start: ClassValue): Value {
  const base = intendedValue(lineageOf(start).at(-1)?.base);
  return is(base, "class") ? unknown("the class extends itself") : base;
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

const memberIndexes = new WeakMap<ClassSyntax, Map<string, ClassMemberSyntax[]>>();
const NO_MEMBERS: ClassMemberSyntax[] = [];

/** A class's own members of one name: a getter and its setter share a name, as a static and an instance member may. */
export function membersNamed(syntax: ClassSyntax, name: string): readonly ClassMemberSyntax[] {
  let index = memberIndexes.get(syntax);
  if (!index) {
    memberIndexes.set(syntax, (index = new Map<string, ClassMemberSyntax[]>()));
    for (const member of syntax.members) memoize(index, member.name, () => []).push(member);
  }
  return index.get(name) ?? NO_MEMBERS;
}

/** The class's own constructor, if it has one. */
export function constructorOf({ syntax }: ClassValue): ClassMemberSyntax | undefined {
  return syntax.members.find(({ role }) => role === "constructor");
}

export function functionOf(member: ClassMemberSyntax | undefined): FunctionSyntax | undefined {
  return member?.value?.kind === "function" ? member.value : undefined;
}

/** The parameters of one of the class's own methods, or by default of its own constructor. */
export function parametersOf(owner: ClassValue): ParameterSyntax[] | undefined {
  return functionOf(owner.syntax.members.find(({ name, role }) => name === "constructor" && role !== "field"))
    ?.parameters;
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

export function prototypeOf(owner: ClassValue): ObjectValue {
  return (owner.prototype ??= {
    kind: "object",
    properties: new Map(),
    prototypeOf: owner,
    madeUnder: owner.madeUnder,
  });
}

/** The class, member or parameter that a decorator is put on. */
export interface Decorated {
  owner: ClassValue;
  member?: string;
  parameter?: number;
}

/** The class, member or parameter that a decorator is put on, read from the arguments that it is called with. */
export function decoratedBy([holder, key, index]: Value[]): Decorated | undefined {
  const owner = is(holder, "class") ? holder : is(holder, "object") ? holder.prototypeOf : undefined;
  return (
    owner && {
      owner,
      member: typeof key === "string" ? key : undefined,
      parameter: typeof index === "number" ? index : undefined,
    }
  );
}

/** The class's own constructor, methods and accessors, static ones too. */
export function methodsOf(home: ClassValue): FunctionValue[] {
  const methods: FunctionValue[] = [];
  for (const member of home.syntax.members) {
    const syntax = member.role === "field" ? undefined : functionOf(member);
    if (syntax) methods.push({ kind: "function", syntax, scope: home.scope, home });
  }
  return methods;
}

export function isStaticMethod(home: ClassValue, syntax: FunctionSyntax): boolean {
  return home.syntax.members.some((member) => member.static && functionOf(member) === syntax);
}

import { walk } from "../facts/walk.js";
import { constructorOf, findMember, foreignBaseOf, functionOf, lineageOf } from "../interpreter/values/classes.js";
import type { ClassValue } from "../interpreter/values/value.js";
import type { Expression, FunctionSyntax } from "../facts/syntax.js";
import { thisUses } from "./this-uses.js";

/** Whether a field is declared, and is undefined even once the constructors have run. Then it says nothing of a half-built object. */
export function isLeftUnset(owner: ClassValue, name: string): boolean {
  return isLeftAs(owner, name, (value) => !value);
}

/** Whether the constructors leave a field undefined or `false`, which a test of the field does not tell apart. */
export function isLeftOff(owner: ClassValue, name: string): boolean {
  return isLeftAs(owner, name, (value) => !value || (value.kind === "literal" && value.value === false));
}

function isLeftAs(owner: ClassValue, name: string, isInitialiser: (value: Expression | undefined) => boolean): boolean {
  const lineage = lineageOf(owner);
  const declarations = lineage.flatMap(({ syntax }) => syntax.members.filter((member) => member.name === name));
  const isBare = declarations.every(
    ({ role, value, decorators }) => role === "field" && isInitialiser(value) && !decorators,
  );
  if (declarations.length === 0 || !isBare || foreignBaseOf(owner) !== undefined) return false;
  return lineage.every((each) =>
    constructionOf(each).every((code) => {
      const { reads, writes } = thisUses(owner, code, each.site.file);
      const methods = [...reads.keys()].flatMap(
        (key) => functionOf(findMember(owner, (member) => member.name === key)?.member) ?? [],
      );
      const isParameter = code.parameters.some(({ isField, target }) => isField && target === name);
      return (
        !isParameter && !writes.has(name) && ![code, ...methods].some((body) => passesThisOn(body, each.site.file))
      );
    }),
  );
}

/** A class's own constructor, and the initialiser of each field as a function. */
function constructionOf(owner: ClassValue): FunctionSyntax[] {
  const initialisers = owner.syntax.members.flatMap(({ role, value, at }): FunctionSyntax[] =>
    role === "field" && value && value.kind !== "function"
      ? [{ kind: "function", parameters: [], body: value, at }]
      : [],
  );
  return [...initialisers, ...[functionOf(constructorOf(owner)) ?? []].flat()];
}

/** Whether `this` is used other than to name one of its members, as in `Object.assign(this, …)`. */
function passesThisOn(code: FunctionSyntax, file: string): boolean {
  let isPassed = false;
  walk(code, file, (node) => {
    isPassed ||= node.kind === "this";
    return !(node.kind === "member" && node.object.kind === "this" && typeof node.key === "string");
  });
  return isPassed;
}

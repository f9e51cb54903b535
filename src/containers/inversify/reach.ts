import type { Expression } from "../../facts/syntax.js";
import type { Scope } from "../../interpreter/evaluate/scope.js";
import { constructorOf, functionOf, lineageOf } from "../../interpreter/values/classes.js";
import { is, isCompound, type ClassValue, type Value } from "../../interpreter/values/value.js";
import { memoize } from "../../base/memoize.js";
import type { Registry } from "./registry.js";

/**
 * Most code cannot get at a container, and replaying all of it would take ten times as long as the rest of a check.
 * These functions tell from the words in a function's text, without parsing it, whether it is worth replaying.
 */

/** How many names away from a function a container is looked for. */
const FARTHEST = 3;

const words = new WeakMap<Expression, Set<string>>();

function wordsOf(node: Expression): Set<string> {
  let found = words.get(node);
  if (!found) {
    const text =
      node.kind === "function" && node.body.kind === "deferred" ? node.body.text : JSON.stringify(node, namesOnly);
    words.set(node, (found = new Set(text.replaceAll("\\n", " ").match(/[#\p{ID_Start}_$][\p{ID_Continue}$]*/gu))));
  }
  return found;
}

function namesOnly(key: string, value: unknown): unknown {
  return key === "kind" || key === "at" ? undefined : value;
}

const codeByName = new WeakMap<ClassValue["syntax"], Map<string, Expression[]>>();

/** A getter and a setter share their name, as may a static member and another. */
function codeOfMembers({ syntax }: ClassValue): Map<string, Expression[]> {
  let byName = codeByName.get(syntax);
  if (!byName) {
    codeByName.set(syntax, (byName = new Map<string, Expression[]>()));
    for (const { name, value } of syntax.members) if (value) memoize(byName, name, () => []).push(value);
  }
  return byName;
}

/** The words in some members of a class, and in the other members that those name. */
export function wordsOfMembers(owner: ClassValue, names: string[]): { all: Set<string>; code: [Expression, Scope][] } {
  const all = new Set(names);
  const code: [Expression, Scope][] = [];
  const lineage = lineageOf(owner).map((each) => ({ scope: each.scope, members: codeOfMembers(each) }));
  for (const name of all) {
    for (const { scope, members } of lineage) {
      for (const value of members.get(name) ?? []) {
        code.push([value, scope]);
        // That word is in much code that never calls the constructor.
        for (const word of wordsOf(value)) if (word !== "constructor") all.add(word);
      }
    }
  }
  return { all, code };
}

/** The members whose code runs when a class is constructed. */
export function constructionMembers(owner: ClassValue): string[] {
  const members = lineageOf(owner).flatMap(({ syntax }) => syntax.members);
  const runs = members.filter((each) =>
    each.role === "setter" ? each.decorators : each.role === "field" && each.value && !each.static && !functionOf(each),
  );
  return ["constructor", ...runs.map(({ name }) => name)];
}

const FIELD_ASSIGNMENT = /this\.([#\w$]+)\s*=\s*(?=([\p{ID_Continue}$]+))/gu;

const fieldsByName = new WeakMap<ClassValue["syntax"], Map<string, string[]>>();

/** For each name, the fields that a class's own constructor assigns it to. */
function assignedFields(owner: ClassValue): Map<string, string[]> {
  const { syntax } = owner;
  let byName = fieldsByName.get(syntax);
  if (!byName) {
    fieldsByName.set(syntax, (byName = new Map<string, string[]>()));
    const body = functionOf(constructorOf(owner))?.body;
    for (const [, field = "", name = ""] of body?.kind === "deferred" ? body.text.matchAll(FIELD_ASSIGNMENT) : [])
      memoize(byName, name, () => []).push(field);
  }
  return byName;
}

/** Whether some words hold a name by which a class knows an injection: its own, or a field that it is assigned to. */
export function namesInjection(found: Set<string>, owner: ClassValue, name: string): boolean {
  const isFound = (field: string): boolean => found.has(field);
  return isFound(name) || lineageOf(owner).some((each) => assignedFields(each).get(name)?.some(isFound));
}

/** Whether some code names a variable or import that leads to a container. */
export function namesContainer(registry: Registry, node: Expression, scope: Scope, distance = FARTHEST): boolean {
  for (const word of wordsOf(node)) if (isWayToContainer(registry, word, scope, distance)) return true;
  return false;
}

function isWayToContainer(registry: Registry, word: string, scope: Scope, distance: number): boolean {
  const { sources, state } = registry.program;
  const { source } = scope.file;
  const imported = source.imported.get(word);
  const target = imported && sources.names.imported(source, imported);
  const isContainerClass = target?.kind === "external" && target.package === "inversify" && target.name === "Container";
  if (isContainerClass && imported?.use === "value") return true;
  const leads = (variable?: { value: Value }): boolean => leadsToContainer(registry, variable?.value, distance - 1);
  const holder = target && "file" in target ? state.files.get(target.file) : undefined;
  if (target?.kind === "declaration") return leads(holder?.scope.variables.get(target.name));
  return holder ? [...holder.scope.variables.values()].some(leads) : leads(scope.find(word));
}

export function leadsToContainer(registry: Registry, value: Value, distance = FARTHEST): boolean {
  if (!isCompound(value)) return false;
  if (registry.containerOf(value)) return true;
  if (distance === 0) return false;
  const holds = (values: Iterable<{ value: Value }>): boolean =>
    [...values].some((each) => leadsToContainer(registry, each.value, distance - 1));
  switch (value.kind) {
    case "function":
      return namesContainer(registry, value.syntax, value.scope, distance);
    case "either":
      return value.options.some((option) => leadsToContainer(registry, option, distance));
    case "object":
      return !registry.moduleOf(value) && holds(value.properties.values());
    case "class":
      return (
        holds(value.properties.values()) ||
        value.syntax.members.some(
          (each) =>
            each.static && each.value && namesContainer(registry, each.value, value.scope, Math.min(distance, 1)),
        )
      );
    default:
      return false;
  }
}

/** Whether a callback may hand its context on: in a function, to a constructor, or as the container itself. */
export function mayKeepContext(callback: Value): boolean {
  if (!is(callback, "function")) return false;
  const { body } = callback.syntax;
  const text = body.kind === "deferred" ? body.text : JSON.stringify(body);
  return body.kind === "name" || body.kind === "member" || /=>|\bfunction\b|\bnew\b|return [\w.]*ontainer;/.test(text);
}

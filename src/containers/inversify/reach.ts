import type { Expression } from "../../facts/syntax.js";
import type { Scope } from "../../link/evaluate/scope.js";
import { functionOf, lineageOf } from "../../link/values/classes.js";
import { is, isCompound, type ClassValue, type Value } from "../../link/values/value.js";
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

/** The words in some members of a class, and in the other members that those name. */
export function wordsOfMembers(owner: ClassValue, names: string[]): { all: Set<string>; code: [Expression, Scope][] } {
  const all = new Set(names);
  const code: [Expression, Scope][] = [];
  const pending = new Set(
    lineageOf(owner).flatMap(({ syntax, scope }) => syntax.members.map((member) => ({ member, scope }))),
  );
  for (let size = 0; size !== pending.size;) {
    size = pending.size;
    for (const each of pending) {
      const { name, value } = each.member;
      if (!value || !all.has(name)) continue;
      pending.delete(each);
      code.push([value, each.scope]);
      for (const word of wordsOf(value)) all.add(word);
      // The word is in much code that never calls the constructor.
      if (!names.includes("constructor")) all.delete("constructor");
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

/** The names by which a class knows an injection: its own, and the fields that a constructor assigns it to. */
export function namesForParameter(owner: ClassValue, name: string): string[] {
  const assignment = new RegExp(`this\\.([#\\w$]+)\\s*=\\s*${name.replaceAll(/\W/g, "\\$&")}\\b`, "g");
  const texts = lineageOf(owner).map(({ syntax }) => {
    const body = functionOf(syntax.members.find(({ role }) => role === "constructor"))?.body;
    return body?.kind === "deferred" ? body.text : "";
  });
  return [name, ...[...texts.join().matchAll(assignment)].map((match) => match[1] ?? name)];
}

/** Whether some code names a variable or import that leads to a container. */
export function namesContainer(registry: Registry, node: Expression, scope: Scope, distance = FARTHEST): boolean {
  const { source } = scope.file;
  for (const word of wordsOf(node)) {
    const imported = source.imported.get(word);
    const target = imported && registry.program.sources.names.imported(source, imported);
    if (
      target?.kind === "outside" &&
      target.package === "inversify" &&
      target.name === "Container" &&
      imported?.use === "value"
    )
      return true;
    const holder = target && "file" in target ? registry.program.run.files.get(target.file) : undefined;
    const variables =
      target?.kind === "declaration"
        ? [holder?.scope.variables.get(target.name)]
        : holder
          ? [...holder.scope.variables.values()]
          : [scope.find(word)];
    if (variables.some((variable) => leadsToContainer(registry, variable?.value, distance - 1))) return true;
  }
  return false;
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

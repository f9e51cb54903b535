import type { ClassSyntax } from "../../facts/syntax.js";
import { misused } from "../load/early-read.js";
import { functionOf, newClass } from "../values/classes.js";
import { storedAs } from "../values/identity.js";
import { newFrame, type Scope } from "../values/scope.js";
import { entryWith, is, type ClassValue } from "../values/value.js";
import { bind } from "./assignment.js";
import { decorateClass } from "./decorators.js";
import type { InterpreterState } from "./state.js";
import { decoratedValue } from "./unread-decorators.js";
import { made } from "./writes.js";

/** Does what a compiled class declaration does. `onDeclared` runs before the decorators, which may name the class. */
export function defineClass(
  state: InterpreterState,
  syntax: ClassSyntax,
  outer: Scope,
  name = syntax.name ?? "(anonymous class)",
  onDeclared?: (declared: ClassValue) => void,
): ClassValue {
  const base = syntax.base && state.evaluate(syntax.base, outer);
  // Within a class, its name means that class. A declaration at the top of a file sees to that by itself.
  const isTopLevel = onDeclared && !outer.parent && outer.file.source.values.get(syntax.name ?? "")?.kind === "class";
  const owner = newClass({
    name,
    syntax,
    scope: isTopLevel ? outer : outer.child(),
    site: outer.site(syntax.at),
    base: is(base, "unloaded") ? misused(state, base, "extends") : base,
    madeUnder: state.assumption,
  });
  made(state, owner.properties);
  state.classGuesses.note(state, owner.site);
  state.classes.push(owner);
  outer.file.classes.push(owner);
  if (syntax.name && !isTopLevel) bind(state, syntax.name, owner, owner.scope);
  onDeclared?.(owner);
  initialiseStatics(state, owner);
  const decorated = decorateClass(state, owner);
  if (syntax.name && !isTopLevel) bind(state, syntax.name, decorated, owner.scope);
  for (const { name: key, role, decorators, static: isStatic } of syntax.members) {
    const entry = isStatic && decorators && role === "field" ? owner.properties.get(key) : undefined;
    if (entry) owner.properties.set(key, entryWith(entry, decoratedValue(state, owner, key, entry.value)));
  }
  return decorated;
}

function initialiseStatics(state: InterpreterState, owner: ClassValue): void {
  if (!owner.syntax.members.some((member) => member.static)) return;
  const scope = owner.scope.child(newFrame(owner, owner));
  for (const member of owner.syntax.members) {
    if (!member.static) continue;
    const site = scope.site(member.at);
    const block = member.role === "static-block" && functionOf(member);
    if (block) state.call({ kind: "function", syntax: block, scope, home: owner }, [], site, owner);
    if (member.role !== "field") continue;
    const value = member.value && state.evaluate(member.value, scope);
    owner.properties.set(member.name, { value: storedAs(`${owner.name}.${member.name}`, value), site });
  }
}

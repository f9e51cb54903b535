import { isBuiltin } from "node:module";
import { memoize } from "../../base/memoize.js";
import { namesIn } from "../../facts/function-names.js";
import type { Expression } from "../../facts/syntax.js";
import { peek } from "../load/read-import.js";
import { functionOf } from "../values/classes.js";
import type { Scope } from "../values/scope.js";
import {
  is,
  isCompound,
  type ClassValue,
  type Compound,
  type Entry,
  type ObjectValue,
  type Value,
} from "../values/value.js";
import type { InterpreterState } from "./state.js";

/**
 * Whether running code from these values may reach a container or a decorated class. It follows free names to what
 * they are bound to now, and a class's members only if some code on the way names them. What it cannot see into counts.
 */
export function mayReachContainer(state: InterpreterState, roots: Value[]): boolean {
  const [callee] = roots;
  const syntax = is(callee, "function") ? callee.syntax : undefined;
  // "May" is the safe answer, so a function that once could reach a container is not searched again.
  if (syntax && state.isKnownAs("reachingFunctions", syntax)) return true;
  const finds = new ReachSearch(state).finds(roots);
  if (finds && syntax) state.markAs("reachingFunctions", syntax);
  return finds;
}

class ReachSearch {
  readonly #values = new Set<Value>();
  readonly #namedMembers = new Set<string>();
  /** By member name: what to visit once some code names that member. */
  readonly #waiting = new Map<string, (() => void)[]>();
  #loadsFiles = false;

  constructor(private readonly state: InterpreterState) {}

  finds(roots: Value[]): boolean {
    this.#add(roots);
    // The set grows as it is read.
    for (const value of this.#values) if (isCompound(value) && (this.#visit(value) || this.#loadsFiles)) return true;
    return false;
  }

  #add(values: Iterable<Value>): void {
    for (const value of values) if (isCompound(value)) this.#values.add(value);
  }

  #addEntries(entries: Iterable<Entry> = []): void {
    for (const { value } of entries) this.#add([value]);
  }

  /** Queues what a value leads to, and says whether the value itself is what is looked for. */
  #visit(value: Compound): boolean {
    switch (value.kind) {
      case "native":
      case "namespace":
        return true;
      case "unknown":
        return !!value.onMember || !!value.onCall;
      case "external":
        this.#add([value.parent]);
        this.#addEntries(value.args);
        return !!this.state.api.isContainerApi?.(value);
      case "class":
        this.#visitClass(value);
        return value.annotations.length > 0;
      case "object":
        this.#visitObject(value);
        return !!value.onMissing;
      case "function":
        this.#visitCode(value.syntax, value.scope);
        this.#add([value.syntax.arrow && value.scope.frame.self]);
        break;
      case "array":
        this.#addEntries(value.entries);
        break;
      case "either":
        this.#add(value.options);
    }
    return false;
  }

  #visitObject({ instanceOf, properties, getters, rest, items }: ObjectValue): void {
    if (items) return this.#addEntries(items.values());
    this.#add([instanceOf, rest, ...(getters?.values() ?? [])]);
    // A plain object may be a table that is indexed by a computed key.
    if (!instanceOf) return this.#addEntries(properties.values());
    for (const [name, { value }] of properties) this.#whenNamed(name, () => this.#add([value]));
  }

  #visitClass({ base, properties, syntax, scope }: ClassValue): void {
    this.#add([base]);
    for (const [name, { value }] of properties) this.#whenNamed(name, () => this.#add([value]));
    for (const member of syntax.members) {
      const visit = (): void => member.value && this.#visitCode(member.value, scope);
      const runsInConstructor = member.role === "constructor" || (member.role === "field" && !functionOf(member));
      if (runsInConstructor) visit();
      else this.#whenNamed(member.name, visit);
    }
  }

  #visitCode(code: Expression, scope: Scope): void {
    const { free, members, imports } = namesIn(code, scope.file.source.path);
    this.#loadsFiles ||= [...imports].some((specifier) => !isBuiltin(specifier));
    for (const name of free) this.#add([peek(this.state, name, scope)]);
    for (const name of members) {
      this.#namedMembers.add(name);
      for (const visit of this.#waiting.get(name)?.splice(0) ?? []) visit();
    }
  }

  #whenNamed(name: string, visit: () => void): void {
    if (this.#namedMembers.has(name)) visit();
    else memoize(this.#waiting, name, () => []).push(visit);
  }
}

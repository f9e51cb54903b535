import type { FunctionSyntax } from "../../../facts/syntax.js";
import { is, type Entry, type FunctionValue, type Value } from "../../../interpreter/index.js";
import type { RequestTiming } from "../injectors/records.js";

/** The user's functions and classes that one application hands to Angular, by the part that each plays. */
export class Roles {
  /** The initializers, and the guards and resolvers of a route that the entry point navigates to. */
  readonly awaitedAtStart = new Set<FunctionValue>();
  readonly interceptors: FunctionSyntax[] = [];
  /** The classes that a route lists as guards or resolvers. */
  readonly guards = new Set<Value>();

  /** Notes the functions whose promise Angular waits for, if it does so at start-up. */
  noteAwaited(functions: Entry[], timing: RequestTiming): void {
    if (timing.when !== "start" || timing.assumption) return;
    for (const { value, assumption } of functions)
      if (is(value, "function") && !assumption) this.awaitedAtStart.add(value);
  }

  addInterceptors(functions: Entry[]): void {
    for (const { value } of functions) if (is(value, "function")) this.interceptors.push(value.syntax);
  }
}

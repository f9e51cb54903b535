import { LIMITS } from "../../../base/limits.js";
import { memoize } from "../../../base/memoize.js";
import { siteKey } from "../../../base/site.js";
import { namesIn } from "../../../facts/function-names.js";
import { identityOf, is, type Value } from "../../../interpreter/index.js";
import type { Component } from "../../../wiring/model.js";

/** Tells which components are built alike. Two that are given other options, or other objects, are meant to be two. */
export class Shapes {
  readonly #known = new Map<Component | Value, number>();
  readonly #numbers = new Map<string, number>();

  /** `sourceOf` gives the value or the function that a component's provider names. */
  constructor(private readonly sourceOf: (component: Component) => Value) {}

  /** Equal for two components of one class or source, whose injections lead to components that are alike in turn. */
  of(component: Component, depth = 0): number {
    return this.#once(component, depth, () => {
      const { class: owner, kind, injections, site } = component;
      const source = owner ?? this.sourceOf(component);
      const targets = injections
        .filter(({ deferral, stage }) => !deferral || stage !== "initialize")
        .map(({ to, token }) => (to ? this.of(to, depth + 1) : token));
      const own = source === undefined ? siteKey(site) : this.#ofValue(source, 0);
      return JSON.stringify([kind, own, targets]);
    });
  }

  #ofValue(value: Value, depth: number): number {
    const inner = (each: Value): number => this.#ofValue(each, depth + 1);
    return this.#once(value, depth, () => {
      if (is(value, "array")) return JSON.stringify(value.entries.map((entry) => inner(entry.value)));
      if (is(value, "either")) return `either ${value.options.map(inner).join()}`;
      if (is(value, "object") && !value.rest && !value.instanceOf && !value.items)
        return JSON.stringify([...value.properties].map(([key, entry]) => [key, inner(entry.value)]).sort());
      if (!is(value, "function") || !value.scope.parent) return identityOf(value);
      const { syntax, scope } = value;
      const captured = [...namesIn(syntax, scope.file.source.path).free].map((name) => inner(scope.find(name)?.value));
      return `${siteKey(scope.site(syntax.at))} ${captured.join()}`;
    });
  }

  /** Within a cycle, and past the limit, all things count as alike. */
  #once(thing: Component | Value, depth: number, describe: () => string): number {
    if (depth > LIMITS.nesting.most) return -1;
    const known = this.#known.get(thing);
    if (known !== undefined) return known;
    this.#known.set(thing, -1);
    const number = memoize(this.#numbers, describe(), () => this.#numbers.size);
    this.#known.set(thing, number);
    return number;
  }
}

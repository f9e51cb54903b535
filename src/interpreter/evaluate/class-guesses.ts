import type { Assumption } from "../../base/caveat.js";
import { siteKey, type Site } from "../../base/site.js";
import type { InterpreterState } from "./state.js";

/**
 * Counts the classes that one statement, or one creation, defines under conditions. Mixins that are applied to a choice, or
 * that derive classes from options which are not known, multiply with each further mixin.
 */
export class ClassGuesses {
  /** Once this is set, calls under a condition are no longer followed. */
  isOverLimit = false;
  #conditions?: Set<Assumption>;
  #costlySearches?: Set<string>;

  /** Past the limit, the many classes lead to the same code, and a search there would run out of steps each time. */
  noteCostlySearch(site: Site): void {
    if (this.isOverLimit) (this.#costlySearches ??= new Set()).add(siteKey(site));
  }

  isSearchCostly(site: Site): boolean {
    return !!this.#costlySearches?.has(siteKey(site));
  }

  note({ assumption, calls, limits }: InterpreterState, site: Site): void {
    if (!assumption || this.isOverLimit) return;
    const depth = calls.filter(({ syntax }) => syntax === calls.at(-1)!.syntax).length;
    this.isOverLimit =
      limits.isOver("classGuesses", (this.#conditions ??= new Set()).add(assumption).size, site) ||
      limits.isOver("guessedClassDepth", depth, site);
  }
}

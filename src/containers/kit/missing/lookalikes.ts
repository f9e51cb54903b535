import { distance } from "fastest-levenshtein";
import type { Site } from "../../../base/site.js";
import { identityOf, is, nameOf, type Value } from "../../../interpreter/index.js";
import type { Diagnosis } from "./misses.js";
import { missingCause } from "./phrases.js";

/** A token that has a provider somewhere in the application. */
export interface Provided {
  token: Value;
  site: Site;
  /** The class that is constructed for the token. */
  type?: Value;
}

/** The provider that the user most likely meant, in place of a token that has none. Earlier candidates win. */
export function lookalike(token: Value, candidates: Provided[], nameFor = nameOf): Diagnosis | undefined {
  const name = nameFor(token);
  const others = candidates.filter((each) => identityOf(each.token) !== identityOf(token));
  // Symbols without a description cannot be told apart by name.
  const namesake = name === "Symbol()" ? undefined : others.find((each) => nameFor(each.token) === name);
  if (namesake) {
    const [what, asked] = [kindOf(namesake.token), kindOf(token)];
    const site = is(namesake.token, "class") ? namesake.token.site : namesake.site;
    return {
      cause: missingCause(what === asked ? "same-name" : "other-kind-of-token", site, { token: name, what, asked }),
      suggestion: `Declare \`${name}\` once, and import that declaration in both places`,
    };
  }
  const isClass = is(token, "class");
  const meant = others.find((each) => (isClass ? each.type === token : isMisspelling(name, nameFor(each.token))));
  if (!meant) return undefined;
  const other = nameFor(meant.token);
  return {
    cause: missingCause(isClass ? "other-token" : "misspelt", meant.site, { token: name, other, meant: other }),
    suggestion: `Ask for the token \`${other}\``,
  };
}

function kindOf(token: Value): string {
  return is(token, "class") || is(token, "symbol") ? token.kind : typeof token === "string" ? "string" : "token";
}

/** Whether two names differ by case alone, by one letter, or by two letters that changed places. */
function isMisspelling(name: string, other: string): boolean {
  const [a, b] = [name.toLowerCase(), other.toLowerCase()];
  if (Math.min(a.length, b.length) < 3 || Math.abs(a.length - b.length) > 1) return false;
  const lettersOf = (text: string): string => [...text].sort().join("");
  const edits = distance(a, b);
  return edits <= 1 || (edits === 2 && lettersOf(a) === lettersOf(b));
}

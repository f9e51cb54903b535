import { distance } from "fastest-levenshtein";
import { caveatMaker } from "../../base/caveat.js";

/** Why a token has no provider, in any container. A container may have further causes among its own phrases. */
export const MISSING_CAUSES = {
  "not-provided": "Nothing provides `{token}`.",
  "same-name":
    "The `{token}` that is provided at {at} is another {what} of the same name, and tokens match by identity.",
  misspelt: "Nothing provides `{token}`, but `{meant}` is provided at {at}.",
  "no-class": "The type `{token}` is no class, so at run time nothing says what to inject.",
  "several-providers": "`{token}` has {count} providers, the last at {at}, and nothing chooses between them.",
};

export const missingCause = caveatMaker<keyof typeof MISSING_CAUSES>();

/** Whether two names differ by case alone, by one letter, or by two letters that changed places. */
export function isMisspelling(name: string, other: string): boolean {
  const [a, b] = [name.toLowerCase(), other.toLowerCase()];
  if (name === other || Math.min(a.length, b.length) < 3) return false;
  const lettersOf = (text: string): string => [...text].sort().join("");
  const edits = distance(a, b);
  return edits <= 1 || (edits === 2 && lettersOf(a) === lettersOf(b));
}

import { distance } from "fastest-levenshtein";

/** The choice that `name` is likely a misspelling of, or else the shortest that it is the start of. Case is ignored. */
export function nearest(name: string, choices: Iterable<string>): string | undefined {
  let best: string | undefined;
  let completion: string | undefined;
  let least = Math.max(2, Math.ceil(name.length / 2)) + 1;
  for (const choice of choices) {
    const edits = distance(name.toLowerCase(), choice.toLowerCase());
    const sharesSomething = edits < Math.max(name.length, choice.length);
    const isCutShort = name.length >= 3 && choice.toLowerCase().startsWith(name.toLowerCase());
    if (edits < least && sharesSomething) [best, least] = [choice, edits];
    if (isCutShort && choice.length < (completion?.length ?? Infinity)) completion = choice;
  }
  return best ?? completion;
}

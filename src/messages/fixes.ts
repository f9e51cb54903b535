import { plural } from "../base/phrases.js";
import type { KeptFix } from "../fix/apply-fixes.js";
import type { AppliedFix, FailedSearch, Lock, NoFix } from "../rules/fix.js";
import { wordsOf } from "./finding.js";

const LOCKS: Record<Lock, string> = {
  "not-own-typescript": "is no TypeScript source file",
  outside: "lies outside the repository",
  excluded: "the config's `exclude` covers",
  ignored: "git ignores",
};

export function describeFailedSearch(search: FailedSearch): NoFix {
  return { reason: search.reason, text: whyNoFix(search), cut: search.cut };
}

function whyNoFix(search: FailedSearch): string {
  if (search.reason === "out-of-budget") {
    const { simulations } = search;
    const stop =
      simulations > 0 ? `stopped after ${plural(simulations, "simulation")}` : "had no simulations left for this error";
    return `The search for a fix ${stop}. That is the limit of a plain check; --fix has a higher one.`;
  }
  const { refused, locked } = search;
  const [first, ...others] = refused?.steps ?? [];
  const more = others.length > 0 ? ` (and make ${others.length} more ${others.length > 1 ? "edits" : "edit"})` : "";
  const why = refused ? ` If you ${first}${more}, then ${wordsOf(refused.harm).message}.` : "";
  const untried = locked ? ` No edit was tried in ${locked.file}, which ${LOCKS[locked.lock]}.` : "";
  return `No edit was found that removes this error safely.${why}${untried}`;
}

export function describeAppliedFix({ finding, steps, risk }: KeptFix): AppliedFix {
  return {
    rule: finding.rule,
    message: wordsOf(finding).message,
    steps,
    ...(risk && { doubt: wordsOf(risk).message }),
  };
}

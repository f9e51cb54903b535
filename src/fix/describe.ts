import type { Fix, FixStep, NoFix } from "../rules/fix.js";
import { compareSites, compareText } from "../base/site.js";
import type { Change } from "../edit/change.js";
import { unifiedDiff } from "./diff.js";
import type { Outcome } from "./search.js";
import type { FixAttempt } from "./sandbox.js";

type Display = (path: string) => string;

export function describeSteps(changes: Change[], display: Display): FixStep[] {
  return changes
    .map(({ document, offset, end, description }) => {
      const site = document.siteAt(offset, end);
      return { text: description, ...site, file: display(site.file) };
    })
    .sort(compareSites);
}

export function describeFix({ changes, files }: FixAttempt, display: Display): Fix {
  const edited = [...files]
    .map(([path, file]) => ({ ...file, path: display(path) }))
    .sort((a, b) => compareText(a.path, b.path));
  return {
    steps: describeSteps(changes, display),
    edits: edited.flatMap(({ path, document, edits }) =>
      edits.map(({ start, end, text }) => ({ ...document.siteAt(start, end), file: path, text })),
    ),
    diff: unifiedDiff(edited.map(({ path, document, text }) => ({ path, before: document.text, after: text }))),
  };
}

export function describeFailure(outcome: Exclude<Outcome, { kind: "fixed" }>): NoFix {
  if (outcome.kind === "out-of-budget") {
    const stop =
      outcome.simulations > 0
        ? `stopped after ${outcome.simulations} simulations`
        : "had no simulations left for this error";
    return {
      reason: outcome.kind,
      text: `The search for a fix ${stop}. That is the limit of a plain check; --fix has a higher one.`,
    };
  }
  const { refused } = outcome;
  const [first, ...others] = refused?.changes ?? [];
  const more = others.length > 0 ? ` (and make ${others.length} more ${others.length > 1 ? "edits" : "edit"})` : "";
  const why = refused && ` If you ${first?.description}${more}, then ${refused.harm.message}.`;
  return { reason: outcome.kind, text: `No edit was found that removes this error safely.${why ?? ""}` };
}

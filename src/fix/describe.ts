import { compareSites, compareText } from "../base/site.js";
import type { Change } from "../edit/change.js";
import type { Fix, FixStep } from "../rules/fix.js";
import { unifiedDiff } from "./diff.js";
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

import type { SharedFinding } from "../analysis/analyse.js";
import type { CheckOptions } from "../analysis/scope/options.js";
import { analyseTargets } from "../analysis/scope/targets.js";
import { inStage } from "../base/debug.js";
import { compareText } from "../base/site.js";
import { applyFixes, type Selection } from "../fix/apply-fixes.js";
import { unifiedDiff } from "../fix/diff.js";
import { combineAnalyses, originalOf } from "../fix/project-analysis.js";
import type { Sources } from "../interpreter/files/sources.js";
import { inReportOrder } from "../messages/finding.js";
import { describeAppliedFix } from "../messages/fixes.js";
import type { AppliedFix } from "../rules/fix.js";
import { triageSince } from "../triage/since/triage-since.js";
import { sift } from "../triage/sift.js";
import { decode, detectEncoding } from "../workspace/fs/decode.js";
import type { Snapshot } from "../workspace/fs/snapshot.js";
import type { BaseReader } from "./read-base.js";

export interface FixPlan {
  applied: AppliedFix[];
  /** How many of the findings that were to be fixed are left. */
  remaining: number;
  /** How many findings would have been taken on, but for the baseline or a `di-cycles-ignore` comment. */
  accepted: { baselined: number; suppressed: number };
  /** Whether the search stopped at its limit before it had tried them all. */
  isCutOff: boolean;
  files: number;
  diff(): string;
  /** Writes every file, or none and throws an `InputError`. */
  write(): void;
}

/** Plans the edits of `--fix`. `sources` must read from `snapshot`, which later guards against changes made meanwhile. */
export function planFixes(
  sources: Sources,
  snapshot: Snapshot,
  options: CheckOptions,
  types: readonly string[],
  readBase?: BaseReader,
): FixPlan {
  const display = (path: string): string => sources.project.workspace.display(path);
  const isWanted = ({ rule, severity }: SharedFinding): boolean =>
    types.includes(rule) || (severity === "error" && rule !== "needless-deferral" && types.includes("error"));
  const analysis = combineAnalyses(sources, analyseTargets(sources, options).analyses);
  const base = readBase?.(sources, analysis.analyses);
  // A finding is left alone if a comment, the config or the baseline accepts it, or the merge base has it too.
  const select: Selection = (analysis, alsoWanted) =>
    inReportOrder(triageSince(analysis.sources, analysis.analyses, options, base).findings)
      .filter((finding) => isWanted(finding) || alsoWanted(finding))
      .flatMap((finding) => originalOf(finding, analysis) ?? [])
      .filter(({ rule, test, evidence }) => rule !== "resolvable-cycle" && !(test && evidence.missing));
  const { applied, texts, remaining, isCutOff } = inStage(
    "apply fixes to a copy",
    () => applyFixes(analysis, options, select, types.includes("needless-deferral")),
    { hidesSteps: true },
  );
  const wantedIn = (each: CheckOptions): number =>
    triageSince(sources, analysis.analyses, each, base).findings.filter(isWanted).length;
  const unsuppressed = wantedIn({ ...options, baseline: false });
  const suppressed = sift(analysis.analyses, { hasBaseline: false }).suppressed.filter(isWanted).length;
  const diffs = [...texts].map(([path, text]) => {
    const bytes = snapshot.read(path);
    const mark = detectEncoding(bytes).byteOrderMark ? "\ufeff" : "";
    return { path: display(path), before: mark + decode(bytes), after: mark + text };
  });
  return {
    applied: applied.map(describeAppliedFix),
    remaining: remaining.length,
    accepted: { baselined: unsuppressed - wantedIn(options), suppressed },
    isCutOff,
    files: texts.size,
    diff: () => unifiedDiff(diffs.sort((a, b) => compareText(a.path, b.path))),
    write: () => snapshot.write(texts, display),
  };
}

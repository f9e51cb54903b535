import type { Analysis, SharedFinding } from "../analysis/analyse.js";
import type { Severity } from "../rules/finding.js";
import { overshadowedIn } from "./fatal-tangles.js";
import type { Reminder } from "./reminder.js";
import { Suppressions } from "./suppressions.js";

export interface Sifted {
  /** These findings still have the severity that their rule gave them. */
  findings: SharedFinding[];
  /**
   * The resolvable rest of each tangle with fatal findings, and those findings. The rest matters only beside a
   * baseline.
   */
  overshadowed: Map<SharedFinding, SharedFinding[]>;
  /** The severity that the config gives a finding, where it gives one. */
  levels: Map<SharedFinding, Severity>;
  suppressed: SharedFinding[];
  reminders: Reminder[];
}

/** Takes out the findings that the config switches off or excludes, and those that comments suppress. */
export function sift(analyses: Analysis[], { hasBaseline }: { hasBaseline: boolean }): Sifted {
  const suppressions = new Suppressions(analyses.flatMap(({ files }) => files));
  const sifted: Omit<Sifted, "reminders"> = {
    findings: [],
    overshadowed: new Map(),
    levels: new Map(),
    suppressed: [],
  };
  for (const { scope, findings } of analyses) {
    const keep = (finding: SharedFinding, onSuppressed?: () => void): SharedFinding | undefined => {
      const level = scope.config.rules?.[finding.rule];
      const places = [finding, ...finding.path, ...finding.evidence.edges];
      if (level === "off" || places.every(({ site }) => scope.isExcluded(site.file))) return undefined;
      const left = suppressions.apply(finding);
      if (!left) onSuppressed?.();
      else if (level) sifted.levels.set(left, level);
      return left;
    };
    const kept = findings.flatMap((finding) => keep(finding, () => sifted.suppressed.push(finding)) ?? []);
    for (const finding of kept) sifted.findings.push(finding);
    for (const [rest, fatal] of hasBaseline ? overshadowedIn(kept) : []) {
      const left = keep(rest);
      if (left) sifted.overshadowed.set(left, fatal);
    }
  }
  // A comment in a file that is only imported may serve an application that this run does not see.
  const checked = new Set(analyses.flatMap(({ scope }) => scope.files));
  return { ...sifted, reminders: suppressions.reminders((file) => checked.has(file)) };
}

import type { Analysis, SharedFinding } from "../analysis/analyse.js";
import type { Severity } from "../rules/finding.js";
import type { Reminder } from "./reminder.js";
import { Suppressions } from "./suppressions.js";

interface Sifted {
  /** They still have the severity that their rule gave them. */
  findings: SharedFinding[];
  /** The severity that the config gives a finding, where it gives one. */
  levels: Map<SharedFinding, Severity>;
  suppressed: number;
  reminders: Reminder[];
}

/** Takes out what the config and the suppression comments say is not to be reported. */
export function sift(analyses: Analysis[]): Sifted {
  const suppressions = new Suppressions(analyses.flatMap(({ files }) => files));
  const sifted: Omit<Sifted, "reminders"> = { findings: [], levels: new Map(), suppressed: 0 };
  for (const { scope, findings } of analyses) {
    for (const finding of findings) {
      const level = scope.config.rules?.[finding.rule];
      const places = [finding, ...finding.path, ...finding.evidence.edges];
      if (level === "off" || places.every(({ site }) => scope.isExcluded(site.file))) continue;
      const left = suppressions.apply(finding);
      if (left) sifted.findings.push(left);
      else sifted.suppressed++;
      if (left && level) sifted.levels.set(left, level);
    }
  }
  // A comment in a file that is only imported may serve an application that this run does not see.
  const checked = new Set(analyses.flatMap(({ scope }) => scope.files));
  return { ...sifted, reminders: suppressions.reminders((file) => checked.has(file)) };
}

import type { SharedFinding } from "../analysis/analyse.js";
import type { Edge } from "../wiring/model.js";
import { cycleFields } from "../rules/finding-fields.js";
import { chainOf } from "../base/phrases.js";
import { suggestion } from "../rules/suggestion.js";

/** The finding, showing only some cycles of its tangle. `why` is a clause that says what sets them apart. */
export function focusOn(finding: SharedFinding, cycles: Edge[][], why: string): SharedFinding {
  const { components, site, path, otherPaths, tangle } = cycleFields(cycles);
  const focused = { ...finding, components, path, otherPaths, tangle, evidence: { ...finding.evidence, cycles } };
  const cycle = cycles[0]!;
  const isResolvable = finding.rule === "resolvable-cycle";
  // The rule's own words are about its first cycle.
  if (cycle === finding.evidence.cycles[0] && !isResolvable) return focused;
  return {
    ...focused,
    site,
    message: `${chainOf(cycle)}: ${why}`,
    explanation: `Of the whole tangle: ${finding.message}.`,
    advice: isResolvable ? undefined : suggestion(cycle, finding.contexts[0].application.wording),
  };
}

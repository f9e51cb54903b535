import type { SharedFinding } from "../analysis/analyse.js";
import type { DetailsOf } from "../rules/details.js";
import { cycleFields } from "../rules/finding-fields.js";
import { suggestion } from "../rules/suggestion.js";
import type { Edge } from "../wiring/model.js";

/** The finding, showing only some cycles of its tangle. */
export function focusOn(
  finding: SharedFinding,
  cycles: Edge[][],
  shownAs: DetailsOf<"focus">["shownAs"],
): SharedFinding {
  const { components, site, path, otherPaths, tangle } = cycleFields(cycles);
  const focused = { ...finding, components, path, otherPaths, tangle, evidence: { ...finding.evidence, cycles } };
  const cycle = cycles[0]!;
  const isResolvable = finding.rule === "resolvable-cycle";
  // The rule's own details are about its first cycle.
  if (cycle === finding.evidence.cycles[0] && !isResolvable) return focused;
  return {
    ...focused,
    site,
    details: { kind: "focus", fault: finding, cycle, shownAs },
    suggestion: isResolvable ? undefined : suggestion(cycle, finding.foundIn.application.wording),
  };
}

import { eventsOf } from "../simulate/trace.js";
import type { Edge } from "../wiring/model.js";
import { fatalCycleDetails } from "./fatal-cycle.js";
import type { Finding } from "./finding.js";
import { importOrderFinding } from "./import-order.js";
import { replacementFinding } from "./raw-injection.js";
import { suggestion } from "./suggestion.js";

/** A finding with the message, advice and place that it would have if it had only one of its cycles. */
export function narrowedTo<Each extends Finding>(finding: Each, cycle: Edge[]): Each {
  const { details, suggestion, site = cycle[0]!.site } = factsOf(finding, cycle);
  return { ...finding, details, suggestion, site, evidence: { ...finding.evidence, cycles: [cycle] } };
}

function factsOf({ details, foundIn }: Finding, cycle: Edge[]): Pick<Finding, "details"> & Partial<Finding> {
  const { policy, wording } = foundIn.application;
  if ("fault" in details) {
    const fault = narrowedTo(details.fault, cycle);
    return { ...fault, details: { ...details, fault } };
  }
  switch (details.kind) {
    case "fatal-cycle": {
      const failures = eventsOf(foundIn.trace, "failure").filter(({ edge }) => cycle.includes(edge));
      const failure = failures.find(({ edge }) => edge === cycle.at(-1)) ?? failures[0]!;
      return { details: fatalCycleDetails(failure, cycle, policy), suggestion: suggestion(cycle, wording) };
    }
    case "timing":
      return { details: { ...details, cycle }, suggestion: suggestion(cycle, wording) };
    case "replaced":
      return replacementFinding(foundIn, details.event, [cycle]);
    case "import-order":
      return importOrderFinding(foundIn, [cycle], details.isPair);
    case "resolvable-cycle": {
      const tangle = { components: cycle.map(({ from }) => from), edges: cycle };
      return { details: { ...details, tangle, cycles: [cycle] } };
    }
    default:
      return { details };
  }
}

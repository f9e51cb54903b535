import type { Edge } from "../wiring/model.js";
import type { Policy } from "../wiring/policy.js";
import type { FatalReason } from "../wiring/wording.js";
import type { FailureEvent } from "../simulate/trace.js";
import type { RuleContext } from "./context.js";
import type { DetailsOf } from "./details.js";
import { failingTangles } from "./failing-cycles.js";
import { cycleFields } from "./finding-fields.js";
import type { Finding } from "./finding.js";
import { suggestion } from "./suggestion.js";

export function fatalCycle(context: RuleContext): Finding[] {
  const { policy, wording } = context.application;
  return failingTangles(context).map(({ tangle, cycles }) => {
    const { item: failure, cycle } = cycles[0]!;
    const details = fatalCycleDetails(failure, cycle, policy);
    const fields = cycleFields(
      cycles.map((each) => each.cycle),
      tangle,
    );
    return {
      rule: "fatal-cycle",
      severity: "error",
      details,
      foundIn: context,
      suggestion: suggestion(cycle, wording),
      reason: details.reason,
      ...fields,
      assumption: fields.assumption ?? failure.creation.request.assumption,
    };
  });
}

export function fatalCycleDetails(failure: FailureEvent, cycle: Edge[], policy: Policy): DetailsOf<"fatal-cycle"> {
  const failsOnFirstUse =
    failure.creation.request.when === "first-use" && cycle.every(({ from }) => from.scope !== "request");
  return { kind: "fatal-cycle", cycle, reason: reasonOf(failure, cycle, policy), failsOnFirstUse };
}

function reasonOf({ fault, edge: { to } }: FailureEvent, cycle: Edge[], policy: Policy): FatalReason {
  if (fault === "depends-on" || cycle.some(({ via }) => via === "depends-on")) return "depends-on";
  const { via, stage } = cycle[0]!;
  const survivesAsSingleton =
    stage === "construct" ? cycle.some(({ deferral }) => deferral) : policy.exposesEarly({ ...to, scope: "singleton" });
  if (to.scope === "prototype" && survivesAsSingleton) return "scope";
  if (via === "factory" || via === "alias" || (to.kind === "factory" && stage === "construct")) return "factory";
  return via === "constructor" ? "constructor" : "unsupported";
}

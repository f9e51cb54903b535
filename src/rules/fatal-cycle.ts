import type { Edge } from "../wiring/model.js";
import type { Policy } from "../wiring/policy.js";
import type { FatalReason } from "../wiring/wording.js";
import type { FailureEvent } from "../simulate/trace.js";
import type { RuleContext } from "./context.js";
import { failingTangles } from "./failing-cycles.js";
import { cycleFields } from "./finding-fields.js";
import type { Finding } from "./finding.js";
import { suggestion } from "./suggestion.js";

export function fatalCycle(context: RuleContext): Finding[] {
  const { policy, wording } = context.application;
  return failingTangles(context).map(({ tangle, cycles }) => {
    const { item: failure, cycle } = cycles[0]!;
    const reason = reasonOf(failure, cycle, policy);
    const { when, assumption } = failure.creation.request;
    const fields = cycleFields(
      cycles.map((each) => each.cycle),
      tangle,
    );
    const onFirstUse = when === "first-use" && cycle.every(({ from }) => from.scope !== "request");
    return {
      rule: "fatal-cycle",
      severity: "error",
      message: `\`${cycle[0]!.from.name}\` cannot be created: ${headline(cycle, reason, wording.component)}`,
      explanation:
        wording.onFatalCycle(cycle, reason) + (onFirstUse ? " The failure comes on first use, not at start-up." : ""),
      advice: suggestion(cycle, wording),
      reason,
      ...fields,
      assumption: fields.assumption ?? assumption,
    };
  });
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

const NUMBERS = ["two", "three", "four", "five", "six", "seven", "eight", "nine"];

function headline(cycle: Edge[], reason: FatalReason, component: string): string {
  if (cycle.length === 1) return "it needs itself";
  const count = NUMBERS[cycle.length - 2] ?? String(cycle.length);
  const kind = cycle[0]?.via === "import" ? "module" : component;
  if (reason === "scope") return `${count} ${kind}s make new instances of each other without end`;
  if (reason === "depends-on") return `${count} ${kind}s must each be created before the other`;
  if (cycle.every(({ via }) => via === "constructor")) return `${count} constructors wait for each other`;
  return reason === "constructor"
    ? `its constructor waits for a ${kind} that needs it`
    : `${count} ${kind}s wait for each other`;
}

import { ComponentGraph } from "../graph/graph.js";
import { findTangles } from "../graph/tangles.js";
import { simulate } from "../simulate/simulate.js";
import { severityOf } from "../wiring/doubt.js";
import type { Edge } from "../wiring/model.js";
import type { Application, RuleContext, RuleTools } from "./context.js";
import { duplicateProvider } from "./duplicate-provider.js";
import { earlyUse } from "./early-use.js";
import { fatalCycle } from "./fatal-cycle.js";
import { assumptionOn } from "./finding-fields.js";
import type { Finding } from "./finding.js";
import { injectionContext } from "./injection-context.js";
import { missingProvider } from "./missing-provider.js";
import { orderDependent } from "./order-dependent.js";
import { rawInjection } from "./raw-injection.js";
import { resolvableCycle } from "./resolvable-cycle.js";
import { scopeMismatch } from "./scope-mismatch.js";
import { undefinedToken } from "./undefined-token.js";
import { uninjectedParameter } from "./uninjected-parameter.js";

/** Simulates an application. `check` and `explain` read the same result. */
export function simulateApplication(application: Application, { display, limits }: RuleTools): RuleContext {
  const { components, requests, policy } = application;
  const graph = new ComponentGraph([...components, ...requests.map(({ component }) => component)]);
  const tangles = findTangles(components, () => true, graph);
  return { application, graph, trace: simulate(graph, requests, policy), tangles, display, limits };
}

export function applyRules(context: RuleContext): Finding[] {
  const faults = confirmedWithoutAssumptions(context, faultsOf(context));
  const isFailing = ({ rule, severity, evidence }: Finding): boolean =>
    rule === "fatal-cycle" ||
    (rule === "early-use" && severity === "error") ||
    (rule === "raw-injection" && evidence.cycles.length > 0);
  const failing = new Set(faults.filter(isFailing).flatMap(({ evidence }) => evidence.components));
  const starting = {
    ...context,
    tangles: context.tangles.filter(({ components }) => !components.some((each) => failing.has(each))),
  };
  const findings = [
    ...undefinedToken(context),
    ...missingProvider(context),
    ...faults,
    ...duplicateProvider(context),
    ...scopeMismatch(context),
    ...injectionContext(context),
    ...uninjectedParameter(context),
    ...orderDependent(starting),
    ...resolvableCycle(starting),
  ];
  return findings.map((finding) => withSeverityCapped(finding, context.application));
}

function faultsOf(context: RuleContext): Finding[] {
  const fatal = fatalCycle(context);
  // A fault that a simulation meets in a tangle after a failure is a knock-on effect.
  const failed = new Set(fatal.flatMap(({ evidence }) => evidence.cycles.flat().map(({ from }) => from)));
  const isOwnCause = ({ evidence }: Finding): boolean => !evidence.cycles[0]?.every(({ from }) => failed.has(from));
  return [...fatal, ...rawInjection(context), ...earlyUse(context).filter(isOwnCause)];
}

/** An error stands only if a simulation that leaves out all assumed wiring meets the error too. */
function confirmedWithoutAssumptions(context: RuleContext, findings: Finding[]): Finding[] {
  const { requests, policy, components } = context.application;
  if (!findings.some(({ severity }) => severity === "error")) return findings;
  const guess = [...requests, ...components, ...components.flatMap(({ injections }) => injections)].find(
    ({ assumption }) => assumption,
  )?.assumption;
  if (!guess) return findings;
  const isSure = (edge: Edge): boolean => !assumptionOn([edge]);
  const sureRequests = requests.filter(({ assumption, component }) => !assumption && !component.assumption);
  const sure = faultsOf({
    ...context,
    trace: simulate(context.graph, sureRequests, policy, isSure),
    tangles: findTangles(components, isSure, context.graph),
  });
  const confirmed = findings.flatMap((finding) => {
    if (finding.severity !== "error") return [finding];
    const members = new Set(finding.evidence.components);
    const same = sure.filter(
      ({ rule, severity, evidence }) =>
        rule === finding.rule && severity === "error" && members.has(evidence.components[0]!),
    );
    if (same.length > 0) return same;
    const waysIn = [...context.graph.leadingTo(members)].flatMap((each) => context.graph.edgesTo(each));
    return [
      { ...finding, assumption: finding.assumption ?? assumptionOn([...finding.evidence.edges, ...waysIn]) ?? guess },
    ];
  });
  return [...new Set(confirmed)];
}

/** An error is a promise that the application fails, so a finding that rests on an assumption is a warning. */
function withSeverityCapped(finding: Finding, application: Application): Finding {
  if (finding.severity === "info") return finding;
  const assumption = finding.assumption ?? application.assumption;
  return { ...finding, severity: severityOf(finding.severity === "error", [assumption]), assumption };
}

import type { Tangle } from "../graph/tangles.js";
import { simulate } from "../simulate/simulate.js";
import type { Trace } from "../simulate/trace.js";
import type { Component, Edge, Request } from "../wiring/model.js";
import type { RuleContext } from "./context.js";
import { earlyUse } from "./early-use.js";
import { failingTangles, waitsUnder } from "./failing-cycles.js";
import { fatalCycle } from "./fatal-cycle.js";
import { cycleFields, partsOf } from "./finding-fields.js";
import type { Finding } from "./finding.js";
import { inAnotherImportOrder } from "./import-order.js";
import { rawInjection } from "./raw-injection.js";
import { suggestion } from "./suggestion.js";

/** However large a tangle is, this many other orders are tried. */
const FEWEST_ORDERS = 4;

/** `context.tangles` must leave out the tangles that fail. */
export function orderDependent(context: RuleContext): Finding[] {
  const requests = new Map(context.application.requests.toReversed().map((request) => [request.component, request]));
  return context.tangles.flatMap(
    (tangle) =>
      inAnotherCreationOrder(context, tangle, requests) ??
      atWorstTiming(context, tangle) ??
      inAnotherImportOrder(context, tangle) ??
      [],
  );
}

/** Starts the tangle from each component in turn. Trying every permutation would find nothing more. */
function inAnotherCreationOrder(
  context: RuleContext,
  tangle: Tangle,
  requested: Map<Component, Request>,
): Finding | undefined {
  const { policy } = context.application;
  const watchesUses =
    policy.isSensitiveToOrder === "to-any-request" &&
    tangle.edges.some(({ earlyUses }) => earlyUses?.length) &&
    throwingUses(context, tangle).length === 0;
  if (!policy.isSensitiveToOrder || !(watchesUses || hasFragileSpot(tangle, context))) return undefined;
  // A member that is created only on demand comes first if one of its holders does, so those holders count too.
  const involved = context.graph.leadingTo(tangle.components, ({ to }) => {
    const request = requested.get(to);
    return request?.when !== "start" || !!request.isNeverFirst;
  });
  const requests = [...involved].map(
    (component): Request => requested.get(component) ?? { component, when: "first-use" },
  );
  const { edges } = tangle;
  for (const [index, first] of likeliestStarts(requests, tangle).entries()) {
    if (index >= FEWEST_ORDERS && context.limits.isOver("otherOrders", (index + 1) * edges.length, edges[0]!.site))
      break;
    const all = [first, ...requests];
    const order = policy.isSensitiveToOrder === "to-any-request" ? all : startUpFirst(all);
    const trace = simulate(context.graph, order, policy, ({ to }) => involved.has(to));
    const other = { ...context, trace, tangles: [tangle] };
    const [fault] = [
      ...fatalCycle(other),
      ...rawInjection(other).filter(({ evidence }) => evidence.cycles.length > 0),
      ...(watchesUses ? throwingUses(other, tangle) : []),
    ];
    if (fault) return otherOrderFinding(fault, order[0]!.component, trace);
  }
  return undefined;
}

/** The requests that can come first, those likeliest to fail before the others. */
function likeliestStarts(requests: Request[], { edges }: Tangle): Request[] {
  const fragile = new Set(
    edges.filter(({ stage, from }) => stage !== "populate" || from.wrapper).map(({ from }) => from),
  );
  return requests
    .filter(({ isNeverFirst }) => !isNeverFirst)
    .sort((a, b) => Number(fragile.has(b.component)) - Number(fragile.has(a.component)));
}

function startUpFirst(requests: Request[]): Request[] {
  return [...requests.filter(({ when }) => when === "start"), ...requests.filter(({ when }) => when !== "start")];
}

function otherOrderFinding(fault: Finding, first: Component, otherTrace: Trace): Finding {
  return {
    ...fault,
    rule: "order-dependent",
    severity: "warning",
    reason: undefined,
    evidence: { ...fault.evidence, otherTrace },
    details: { kind: "creation-order", fault, first },
  };
}

/** An undefined token, met in a guessed order of loading, that is defined if `safeFile` loads first. */
export function avoidableByOrder(finding: Finding, safeFile: string): Finding {
  return {
    ...finding,
    rule: "order-dependent",
    mayFailToday: true,
    details: { kind: "loading-order", fault: finding, safeFile },
  };
}

function throwingUses(context: RuleContext, { edges }: Tangle): Finding[] {
  return earlyUse(context).filter(
    ({ severity, evidence }) => severity === "error" && edges.includes(evidence.edges[0]!),
  );
}

/** A tangle whose members are all exposed before they need each other, and stay as they are, survives every order. */
function hasFragileSpot({ edges }: Tangle, { application: { policy } }: RuleContext): boolean {
  const isSafe = ({ from, stage }: Edge): boolean =>
    (stage === "populate" || stage === "initialize") &&
    from.scope !== "prototype" &&
    from.wrapper?.timing !== "late" &&
    policy.exposesEarly(from);
  return !edges.filter(waitsUnder(policy)).every(isSafe);
}

function atWorstTiming(context: RuleContext, tangle: Tangle): Finding | undefined {
  const { policy, wording } = context.application;
  const { worstCase } = policy;
  if (!worstCase) return undefined;
  const members = new Set(tangle.components);
  const trace = simulate(
    context.graph,
    tangle.components.map((component) => ({ component, when: "start" })),
    worstCase.policy,
    ({ to }) => members.has(to),
  );
  const application = { ...context.application, policy: worstCase.policy };
  const failing = failingTangles({ ...context, application, trace, tangles: [tangle] });
  const cycles = failing.flatMap((each) => each.cycles.map(({ cycle }) => cycle));
  // The finding stands for all that waits, so that it has no new parts when a shorter cycle is taken away.
  const edges = failing.flatMap((each) => each.tangle.edges);
  const [cycle] = cycles.sort((a, b) => a.length - b.length);
  if (!cycle) return undefined;
  const fields = cycleFields(cycles);
  return {
    rule: "order-dependent",
    severity: "warning",
    details: { kind: "timing", cycle },
    foundIn: context,
    mayFailToday: true,
    suggestion: suggestion(cycle, wording),
    ...fields,
    parts: partsOf(edges),
    evidence: { ...fields.evidence, edges, otherTrace: trace },
  };
}

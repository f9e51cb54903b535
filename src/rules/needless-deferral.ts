import { isEdge, type Edge, type Injection } from "../wiring/model.js";
import type { Policy } from "../wiring/policy.js";
import type { Sources } from "../interpreter/files/sources.js";
import { simulate } from "../simulate/simulate.js";
import { memoize } from "../base/memoize.js";
import { compareSites, siteKey } from "../base/site.js";
import type { RuleContext } from "./context.js";
import { faultKey, faultOf } from "./fault.js";
import { applyRules } from "./apply-rules.js";
import { DeferredNames } from "./deferred-names.js";
import { namesOf, partsOf, stepOf } from "./finding-fields.js";
import type { Finding } from "./finding.js";

/** One deferral in the source, with the injection that it defers in each application. */
type Deferral = { context: RuleContext; edge: Injection }[];

/** The deferrals that can all be removed together. It looks at every application, since any one may need a deferral. */
export function needlessDeferral(
  contexts: RuleContext[],
  sources: Sources,
  removableIn: (container: string) => string[],
): Map<RuleContext, Finding[]> {
  const names = new DeferredNames(sources);
  const offCycleTests = new Map<RuleContext, (edge: Injection) => boolean>();
  const isOffCycle = ({ context, edge }: Deferral[number]): boolean =>
    memoize(offCycleTests, context, () => offCycleTest(context, removableIn(context.application.container)))(edge);
  const candidates = deferralsOf(contexts).filter(
    (uses) => uses.every(isOffCycle) && names.canBeReadOnLoad(uses[0]!.edge),
  );
  const findings = new Map<RuleContext, Finding[]>();
  for (const { context, edge } of provedNeedless(candidates).flat())
    if (isEdge(edge)) memoize(findings, context, () => []).push(toFinding(context, edge));
  return findings;
}

function deferralsOf(contexts: RuleContext[]): Deferral[] {
  const bySite = new Map<string, Deferral>();
  for (const context of contexts) {
    for (const { injections } of context.application.components)
      for (const edge of injections)
        if (edge.deferral) memoize(bySite, siteKey(edge.deferral.site), () => []).push({ context, edge });
  }
  return [...bySite.values()].sort((a, b) => compareSites(a[0]!.edge.site, b[0]!.edge.site));
}

/** Tells whether an injection is on no cycle, not even one that may run through wiring which was not followed. */
function offCycleTest({ application, graph, tangles }: RuleContext, removable: string[]): (edge: Injection) => boolean {
  const onCycles = new Set(tangles.flatMap(({ edges }) => edges));
  const unfollowed = new Set(application.unresolved.map(({ site }) => siteKey(site)));
  const isUnknown = ({ site, isBroken }: Injection): boolean => isBroken || unfollowed.has(siteKey(site));
  const partlyUnknown = graph.leadingTo(application.components.filter(({ injections }) => injections.some(isUnknown)));
  return (edge) =>
    isEdge(edge) &&
    removable.includes(edge.deferral?.name ?? "") &&
    !onCycles.has(edge) &&
    !partlyUnknown.has(edge.to) &&
    // A value may be registered only after its holder is built, and then the deferral is needed.
    edge.to.kind !== "value" &&
    // A stand-in for a shorter-lived component finds a new instance each time, which is a purpose of its own.
    (edge.to.scope === "singleton" || application.policy.handsOut(edge, false) !== "stand-in");
}

/** Tries all at once, and halves a batch that changes a verdict. Each batch is tried on top of those that passed. */
function provedNeedless(candidates: Deferral[]): Deferral[] {
  const faultsToday = new Map<RuleContext, Set<string>>();
  const isHarmless = (removed: Deferral[], batch: Deferral[]): boolean =>
    [...new Set(batch.flat().map(({ context }) => context))].every((context) => {
      if (context.tangles.length === 0) return true;
      const edges = new Set([...removed, ...batch].flat().map(({ edge }) => edge));
      const today = memoize(faultsToday, context, () => new Set(faultKeysOf(context)));
      return faultKeysOf(simulatedWithout(context, edges)).every((fault) => today.has(fault));
    });
  const proved: Deferral[] = [];
  const batches = [candidates];
  for (let count = 1, batch = batches.pop(); batch?.[0]; batch = batches.pop(), count++) {
    const { context, edge } = batch[0][0]!;
    // A deferral that is not proved needless within the limit is kept.
    if (context.limits.isOver("deferralProofs", count, edge.site)) break;
    if (isHarmless(proved, batch)) for (const deferral of batch) proved.push(deferral);
    else if (batch.length > 1) batches.push(batch.slice(batch.length >> 1), batch.slice(0, batch.length >> 1));
  }
  return proved;
}

function faultKeysOf(context: RuleContext): string[] {
  return applyRules(context)
    .filter(({ severity }) => severity !== "info")
    .map((finding) => `${finding.severity} ${finding.mayFailToday} ${faultKey(faultOf(finding))}`);
}

function simulatedWithout(context: RuleContext, edges: Set<Injection>): RuleContext {
  const { policy: today, requests } = context.application;
  const policy: Policy = today.without?.(edges) ?? {
    ...today,
    handsOut: (edge, isInCreation) =>
      today.handsOut(edges.has(edge) ? { ...edge, deferral: undefined } : edge, isInCreation),
  };
  return {
    ...context,
    application: { ...context.application, policy },
    trace: simulate(context.graph, requests, policy),
  };
}

function toFinding(context: RuleContext, edge: Edge): Finding {
  const { from, to, deferral, site } = edge;
  return {
    rule: "needless-deferral",
    severity: "info",
    details: { kind: "needless-deferral", edge },
    foundIn: context,
    components: namesOf([from, to]),
    site: deferral?.site ?? site,
    path: [stepOf(edge)],
    parts: partsOf([edge]),
    evidence: { cycles: [], edges: [edge], components: [from, to] },
  };
}

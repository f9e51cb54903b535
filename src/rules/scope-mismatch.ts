import { severityOf } from "../wiring/doubt.js";
import { isEdge, type Component, type Edge, type Injection } from "../wiring/model.js";
import { scopeChainOf } from "../wiring/scopes.js";
import type { PerRequest, ShortLived } from "../wiring/wrong-objects.js";
import type { RuleContext } from "./context.js";
import { whenSurelyCreated } from "./creation-timing.js";
import { namesOf } from "./finding-fields.js";
import type { Finding } from "./finding.js";

export function scopeMismatch(context: RuleContext): Finding[] {
  const { perRequest = [], shortLived = [] } = context.application;
  return [
    ...perRequest.flatMap((each) => spreadTooFar(context, each)),
    ...shortLived.flatMap((each) => refused(context, each)),
    ...keptTooLong(context, shortLived),
  ];
}

/** A component is built for each request, and has a duty or a field that needs one lasting instance. */
function spreadTooFar(context: RuleContext, { component, duties, growingField }: PerRequest): Finding[] {
  const duty = duties.find(({ isFatal, assumption }) => isFatal && !assumption) ?? duties[0];
  const need = duty ?? growingField;
  if (!need) return [];
  const chain = scopeChainOf(component);
  const fields = chainFields(context, component, chain);
  const assumption = duty?.assumption ?? fields.assumption;
  return [
    {
      ...fields,
      severity: severityOf(!!duty?.isFatal, [assumption]),
      details: { kind: "request-scope-spread", component, chain, duty, need },
      startsAnyway: !duty?.isFatal,
      site: duty?.kind === "look-up" ? duty.site : (chain[0]?.site ?? need.site),
      assumption,
    },
  ];
}

function refused(context: RuleContext, { refusedAt = [] }: ShortLived): Finding[] {
  return refusedAt.filter(isEdge).map((edge) => {
    const fields = chainFields(context, edge.from, [edge]);
    const isFatal = whenSurelyCreated(context, edge.from) === "start";
    return {
      ...fields,
      severity: severityOf(isFatal, [fields.assumption]),
      details: { kind: "scope-refused", edge },
      startsAnyway: !isFatal,
    };
  });
}

/** A singleton holds what belongs to one child container, directly or through objects that are made for it alone. */
function keptTooLong(context: RuleContext, shortLived: ShortLived[]): Finding[] {
  const children = new Map(
    shortLived.flatMap(({ component, childContainer }) => (childContainer ? [[component, childContainer]] : [])),
  );
  // Code that looks something up chooses its container itself, and may have made the child for that purpose.
  const keeps = ({ via, deferral }: Edge): boolean => via !== "lookup" && via !== "factory" && !deferral;
  const passesOn = (component: Component): boolean => component.scope !== "singleton" && !children.has(component);
  const holders = context.graph.leadingTo(
    children.keys(),
    (edge) => keeps(edge) && (children.has(edge.to) || passesOn(edge.to)),
  );
  return [...holders].flatMap((holder): Finding[] => {
    if (holder.scope !== "singleton" || holder.isPerContainer || children.has(holder)) return [];
    const isOnWay = (edge: Edge): boolean => keeps(edge) && (edge.from === holder || passesOn(edge.from));
    const chain = context.graph.shortestPath(holder, (each) => children.has(each), isOnWay);
    if (!chain) return [];
    const fields = chainFields(context, holder, chain);
    const details = { kind: "kept-too-long", chain, childContainer: children.get(chain.at(-1)!.to)! } as const;
    return [{ ...fields, severity: severityOf(false, [fields.assumption]), details, startsAnyway: true }];
  });
}

function chainFields(
  context: RuleContext,
  victim: Component,
  chain: Injection[],
): Omit<Finding, "severity" | "details"> {
  const components = [victim, ...chain.flatMap(({ to }) => to ?? [])];
  const source = chain.at(-1);
  return {
    rule: "scope-mismatch",
    foundIn: context,
    components: namesOf(components),
    site: chain[0]?.site ?? victim.site,
    path: chain.map(({ from, to, token, via, member, site }) => ({
      from: from.name,
      to: to?.name ?? token,
      via,
      member,
      site,
    })),
    assumption: [victim, ...chain, ...components].find(({ assumption }) => assumption)?.assumption,
    // The way between the two may change, and the fault stay the same.
    parts: [source ? `${victim.name} -> ${source.to?.name ?? source.token}` : victim.name],
    evidence: { cycles: [], edges: [], components: [victim], shown: chain.filter(isEdge) },
  };
}

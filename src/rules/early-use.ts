import { CycleFinder } from "../graph/cycles.js";
import { eventsOf } from "../simulate/trace.js";
import type { Component, EarlyUse, Edge } from "../wiring/model.js";
import type { Wording } from "../wiring/wording.js";
import type { RuleContext } from "./context.js";
import { tangleIndex, waitsUnder } from "./failing-cycles.js";
import { cycleFields, namesOf, partsOf } from "./finding-fields.js";
import type { Finding } from "./finding.js";
import { canDefer, type Suggestion } from "./suggestion.js";

/** An injection that received an unfinished object. */
interface UnfinishedInjection {
  edge: Edge;
  /** Whether a field of the object is unset at that time. */
  isUnset: (field: string) => boolean;
  /** Whether the object is surely unfinished, and not merely in a race with its holder. */
  isSure: () => boolean;
}

export function earlyUse(context: RuleContext): Finding[] {
  const harmed = new Set<Component | Edge>();
  return unfinishedInjections(context).flatMap((injection) => {
    const { edge } = injection;
    // A harm that every holder suffers has one cause, in the target.
    const cause = edge.earlyHarm && edge.via !== "lookup" ? edge.to : edge;
    if (harmed.has(cause)) return [];
    const use = useFinding(context, injection);
    const finding = !edge.earlyHarm || use?.severity === "error" ? use : harmFinding(context, injection);
    if (finding) harmed.add(cause);
    return finding ?? [];
  });
}

function unfinishedInjections({ graph, trace, application }: RuleContext): UnfinishedInjection[] {
  return eventsOf(trace, "early-reference", "placeholder")
    .filter(({ edge }) => edge.earlyHarm ?? edge.earlyUses?.length)
    .map((event) => {
      const { edge } = event;
      if (event.kind !== "early-reference") {
        return {
          edge,
          isUnset: () => true,
          isSure: () => graph.reachableFrom(edge.to, waitsUnder(application.policy)).has(edge.from),
        };
      }
      const { injections, fieldsSetOnInit = [] } = edge.to;
      const pending = injections.slice(injections.indexOf(event.waitingFor)).flatMap(({ assigns = [] }) => assigns);
      return {
        edge,
        isUnset: (field) => pending.includes(field) || fieldsSetOnInit.includes(field),
        isSure: () => true,
      };
    });
}

function edgeFields({ graph, tangles }: RuleContext, edge: Edge): ReturnType<typeof cycleFields> {
  const tangle = tangleIndex(tangles).get(edge.from);
  const cycle = (tangle && new CycleFinder(tangle.edges, graph).through(edge)) ?? [edge];
  const components = [edge.from, edge.to];
  return {
    ...cycleFields([cycle]),
    components: namesOf(components),
    tangle: undefined,
    parts: partsOf([edge]),
    evidence: { cycles: [cycle], edges: [edge], components },
  };
}

function harmFinding(context: RuleContext, { edge, isSure }: UnfinishedInjection): Finding | undefined {
  // A look-up off any cycle usually finds its target built.
  if (edge.via === "lookup" && !isSure()) return undefined;
  return {
    rule: "early-use",
    severity: "warning",
    details: { kind: "early-harm", edge },
    foundIn: context,
    suggestion: suggestionOnHarm(edge, context.application.wording),
    ...edgeFields(context, edge),
  };
}

/** Nothing, where it is enough to move the look-up or to defer the injection itself. */
function suggestionOnHarm(edge: Edge, wording: Wording): Suggestion | undefined {
  const deferred = edge.to.injections.find(({ deferral }) => deferral);
  if (edge.via === "lookup" || (!deferred && canDefer(edge, wording))) return undefined;
  return { kind: "undefer", component: edge.to, site: deferred?.site };
}

function useFinding(context: RuleContext, { edge, isUnset, isSure }: UnfinishedInjection): Finding | undefined {
  const unsetIn = ({ needs }: EarlyUse): EarlyUse["needs"] => needs.filter(({ name }) => isUnset(name));
  const harmful = edge.earlyUses?.filter((use) => unsetIn(use).length > 0) ?? [];
  const use = harmful.find((each) => unsetIn(each).some(({ throws }) => throws)) ?? harmful[0];
  // A look-up off any cycle usually finds its target built.
  if (!use || (edge.via === "lookup" && !isSure())) return undefined;
  const field = unsetIn(use).find(({ throws }) => throws) ?? unsetIn(use)[0]!;
  const isUnfinished = isSure();
  const fields = edgeFields(context, edge);
  return {
    rule: "early-use",
    severity: isUnfinished && field.throws ? "error" : "warning",
    details: { kind: "early-use", edge, use, field, isUnfinished },
    foundIn: context,
    ...fields,
    site: use.site,
    assumption: fields.assumption ?? use.assumption,
  };
}
